shaped_like(b::AbstractVector, report) = solution_of(report)
shaped_like(b::AbstractMatrix, report) = (x = matrix_in(report, "x"), report = report)

function solved_by(f::F, A, b, options) where {F}
    rows, cols = size(b, 1), size(b, 2)
    return shaped_like(b, report_of(f, matrix_of(A), reals(b), rows, cols, max(rows, 1), options_of(options)))
end

"`x, report = solve(A, b; options...)` for a square A."
solve(A::AbstractMatrix, b::AbstractVecOrMat; options...) = solved_by(Raw.orthant_solve, A, b, options)

"`x, report = least_squares(A, b; options...)` gives the shortest x that minimises |A x - b|."
least_squares(A::AbstractMatrix, b::AbstractVecOrMat; options...) = solved_by(Raw.orthant_least_squares, A, b, options)

"`values, vectors, report = eigs(A; count, which, ...)`. They are complex only if they must be."
function eigs(A::AbstractMatrix; options...)
    report = report_of(Raw.orthant_eigs, matrix_of(A), options_of(options))
    values, vectors = report.values, matrix_in(report, "vectors")
    all(iszero, report.imaginary_parts) && return (values = values, vectors = vectors, report = report)
    return (values = complex.(values, report.imaginary_parts),
            vectors = complex.(vectors, matrix_in(report, "imaginary_vectors")), report = report)
end

"`values, vectors = symmetric_eigen(A)` gives all of them, rising."
function symmetric_eigen(A::AbstractMatrix; options...)
    report = report_of(Raw.orthant_symmetric_eigen, matrix_of(A), C_NULL, options_of(options))
    return (values = report.values, vectors = hasproperty(report, :vectors) ? matrix_in(report, "vectors") : nothing)
end

"What `factorize` gives. `F \\ b` solves with it."
struct Factorization
    handle::Handle
    size::Tuple{Int,Int}
end

"`method` is `:lu`, `:cholesky`, `:ldlt`, `:qr`, `:banded_lu`, `:banded_cholesky` or `:tridiagonal`."
function factorize(A::AbstractMatrix, method::Union{Symbol,AbstractString} = :lu; options...)
    handle = create(Raw.orthant_factorization_create, matrix_of(A), String(method), options_of(options);
                    destroy = Raw.orthant_factorization_destroy)
    return Factorization(handle, size(A))
end

Base.size(F::Factorization) = F.size

"Frees the factors now. The garbage collector does not know their size, and may leave many of them waiting."
Base.close(F::Factorization) = release!(F.handle)

"Takes new values of the same size. A sparse matrix must have the same pattern, whose analysis is kept."
function refactor!(F::Factorization, A::AbstractMatrix)
    size(A) == size(F) || throw(DimensionMismatch("A has the size $(size(A)), but the factorization $(size(F))"))
    call(Raw.orthant_factorization_refactor, F.handle, matrix_of(A))
    return F
end

function LinearAlgebra.ldiv!(F::Factorization, b::VecOrMat{Float64})
    call(Raw.orthant_factorization_solve, F.handle, Raw.ORTHANT_NO_TRANSPOSE, b, size(b, 1), size(b, 2),
         max(size(b, 1), 1))
    return b
end

function Base.:\(F::Factorization, b::AbstractVecOrMat{<:Real})
    F.size[1] == F.size[2] && return LinearAlgebra.ldiv!(F, Array{Float64,ndims(b)}(b))
    report = report_of(Raw.orthant_factorization_solve_least_squares, F.handle, Raw.ORTHANT_NO_TRANSPOSE, reals(b),
                       size(b, 1), size(b, 2), max(size(b, 1), 1))
    return shaped_like(b, report).x
end
