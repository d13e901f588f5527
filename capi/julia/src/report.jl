"What a call found. Its values are properties, such as `report.status`, and indices count from 1."
struct Report
    handle::Handle
end

report_of(f::F, arguments::Vararg{Any,N}) where {F,N} =
    Report(create(f, arguments...; destroy = Raw.orthant_result_destroy))

function shape_of(result::Handle, name)
    rows, cols = Ref{Int64}(0), Ref{Int64}(0)
    call(Raw.orthant_result_get_shape, result, name, rows, cols)
    return rows[], cols[]
end

function matrix_in(report::Report, name)
    result = getfield(report, :handle)
    values = Matrix{Float64}(undef, shape_of(result, name))
    call(Raw.orthant_result_get_array, result, name, values, length(values))
    return values
end

function list_in(result::Handle, name)
    rows, cols = shape_of(result, name)
    values = Matrix{Float64}(undef, rows, cols)
    if Raw.orthant_result_get_array(result, name, values, length(values)) == Raw.ORTHANT_OK
        return cols == 1 ? vec(values) : values
    end
    indices = Vector{Int64}(undef, rows)
    Raw.orthant_result_get_indices(result, name, indices, rows, 1) == Raw.ORTHANT_OK && return indices
    texts, text = String[], Ref{Ptr{UInt8}}(C_NULL)
    for position in 1:rows
        call(Raw.orthant_result_get_item, result, name, position - 1, text)
        push!(texts, GC.@preserve(result, unsafe_string(text[])))
    end
    return texts
end

function Base.getproperty(report::Report, key::Symbol)
    result, name = getfield(report, :handle), String(key)
    text, integer, number = Ref{Ptr{UInt8}}(C_NULL), Ref{Int64}(0), Ref{Float64}(0)
    if Raw.orthant_result_get_text(result, name, text) == Raw.ORTHANT_OK
        return GC.@preserve(result, unsafe_string(text[]))
    end
    Raw.orthant_result_get_integer(result, name, integer) == Raw.ORTHANT_OK && return integer[]
    Raw.orthant_result_get_real(result, name, number) == Raw.ORTHANT_OK && return number[]
    return list_in(result, name)
end

function Base.hasproperty(report::Report, key::Symbol)
    present = Ref{Int32}(0)
    call(Raw.orthant_result_has, getfield(report, :handle), String(key), present)
    return present[] != 0
end

"Whether the answer passed its check."
converged(report::Report) = report.status == "converged"

function Base.show(io::IO, report::Report)
    print(io, "Orthant.Report(", hasproperty(report, :status) ? "$(report.method): $(report.status)" : "", ")")
end

solution_of(report::Report) = (x = vec(matrix_in(report, "x")), report = report)
