"A request that cannot be met. `code` is one of the `ORTHANT_ERROR_` constants of `Orthant.Raw`."
struct OrthantError <: Exception
    code::Int32
    message::String
end

Base.showerror(io::IO, problem::OrthantError) = print(io, "OrthantError: ", problem.message)

function call(f, arguments...)
    code = f(arguments...)
    code == Raw.ORTHANT_OK || throw(OrthantError(code, unsafe_string(Raw.orthant_last_error())))
    return nothing
end

"An object of the library, which the garbage collector destroys. It keeps alive the array that it borrows."
mutable struct Handle
    address::Ptr{Cvoid}
    borrowed::Any

    function Handle(address, destroy, borrowed)
        return finalizer(new(address, borrowed)) do handle
            destroy(handle.address)
            handle.address = C_NULL
        end
    end
end

# A ccall keeps what cconvert returns alive, so a handle cannot be finalized during a call.
Base.cconvert(::Type{Ptr{Cvoid}}, handle::Handle) = handle
Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.address

# A bitwise copy would outlive the object. No shared object is ever changed, but by refactor!.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

"Calls a function whose last argument is the place for a new handle."
function create(f, arguments...; destroy, borrowed = nothing)
    place = Ref{Ptr{Cvoid}}(C_NULL)
    call(f, arguments..., place)
    return Handle(place[], destroy, borrowed)
end

# Neither copies an array that already has the type.
reals(values::AbstractVecOrMat{<:Real}) = convert(Array{Float64,ndims(values)}, values)
integers(values::AbstractVector{<:Integer}) = convert(Vector{Int64}, values)

function matrix_of(A::AbstractMatrix{<:Real})
    values = reals(A)
    rows, cols = size(values)
    return create(Raw.orthant_matrix_borrow_dense, values, rows, cols, max(rows, 1);
                  destroy = Raw.orthant_matrix_destroy, borrowed = values)
end

function matrix_of(A::SparseMatrixCSC{<:Real})
    count = A.colptr[end] - 1
    return create(Raw.orthant_matrix_create_csc64, size(A, 1), size(A, 2), integers(A.colptr), integers(A.rowval),
                  reals(A.nzval), count, 1; destroy = Raw.orthant_matrix_destroy)
end

# These would otherwise become dense.
const SparseWrapper = Union{LinearAlgebra.Adjoint{<:Real,<:SparseMatrixCSC},
                            LinearAlgebra.Transpose{<:Real,<:SparseMatrixCSC},
                            LinearAlgebra.Symmetric{<:Real,<:SparseMatrixCSC}}
matrix_of(A::SparseWrapper) = matrix_of(SparseMatrixCSC(A))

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
