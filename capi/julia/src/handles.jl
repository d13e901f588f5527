"A request that cannot be met. `code` is one of the `ORTHANT_ERROR_` constants of `Orthant.Raw`."
struct OrthantError <: Exception
    code::Int32
    message::String
end

Base.showerror(io::IO, problem::OrthantError) = print(io, "OrthantError: ", problem.message)

"""
An object of the library, which the garbage collector destroys. It keeps alive the array that it borrows. The collector
cannot see how large the object is, so one that is made for a single call goes as soon as that call returns.
"""
mutable struct Handle
    address::Ptr{Cvoid}
    destroy::Function
    borrowed::Any
    is_single_use::Bool

    Handle(address, destroy; borrowed = nothing, is_single_use = false) =
        finalizer(release!, new(address, destroy, borrowed, is_single_use))
end

function release!(handle::Handle)
    handle.address == C_NULL || handle.destroy(handle.address)
    handle.address, handle.borrowed = C_NULL, nothing
    return nothing
end

after_call!(argument) = nothing
after_call!(handle::Handle) = handle.is_single_use ? release!(handle) : nothing

# Without the type parameters, Julia would not specialise on the function and on the arguments.
function call(f::F, arguments::Vararg{Any,N}) where {F,N}
    code = f(arguments...)
    message = code == Raw.ORTHANT_OK ? nothing : unsafe_string(Raw.orthant_last_error())
    map(after_call!, arguments)
    message === nothing || throw(OrthantError(code, message))
    return nothing
end

# A ccall keeps what cconvert returns alive, so a handle cannot be finalized during a call.
Base.cconvert(::Type{Ptr{Cvoid}}, handle::Handle) = handle
Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.address

# A bitwise copy would outlive the object. No shared object is ever changed, but by refactor! and close.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

"Calls a function whose last argument is the place for a new handle."
function create(f::F, arguments::Vararg{Any,N}; destroy, ownership...) where {F,N}
    place = Ref{Ptr{Cvoid}}(C_NULL)
    call(f, arguments..., place)
    return Handle(place[], destroy; ownership...)
end

# Neither copies an array that already has the type.
reals(values::AbstractVecOrMat{<:Real}) = convert(Array{Float64,ndims(values)}, values)
integers(values::AbstractVector{<:Integer}) = convert(Vector{Int64}, values)

const Banded = Union{LinearAlgebra.Diagonal,LinearAlgebra.Bidiagonal,LinearAlgebra.Tridiagonal,
                     LinearAlgebra.SymTridiagonal}

function matrix_of(A::AbstractMatrix{<:Real})
    (A isa Banded || issparse(A)) && return matrix_of(SparseMatrixCSC(sparse(A)))
    values = reals(A)
    rows, cols = size(values)
    return create(Raw.orthant_matrix_borrow_dense, values, rows, cols, max(rows, 1);
                  destroy = Raw.orthant_matrix_destroy, borrowed = values, is_single_use = true)
end

function matrix_of(A::SparseMatrixCSC{<:Real})
    count = A.colptr[end] - 1
    return create(Raw.orthant_matrix_create_csc64, size(A, 1), size(A, 2), integers(A.colptr), integers(A.rowval),
                  reals(A.nzval), count, 1; destroy = Raw.orthant_matrix_destroy, is_single_use = true)
end

set!(options, name, value::Integer) = call(Raw.orthant_options_set_integer, options, name, value)
set!(options, name, value::Real) = call(Raw.orthant_options_set_real, options, name, value)
set!(options, name, value::Union{Symbol,AbstractString}) =
    call(Raw.orthant_options_set_text, options, name, String(value))

function set!(options, name, values::AbstractVecOrMat{<:Real})
    if name == "custom_order"
        return call(Raw.orthant_options_set_indices, options, name, integers(values), length(values), 1)
    end
    return call(Raw.orthant_options_set_array, options, name, reals(values), length(values))
end

function options_of(keywords)
    isempty(keywords) && return C_NULL
    options = create(Raw.orthant_options_create; destroy = Raw.orthant_options_destroy)
    for (name, value) in keywords
        set!(options, String(name), value)
    end
    return options
end
