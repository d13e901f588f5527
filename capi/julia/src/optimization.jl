mutable struct Objective
    f::Any
    gradient!::Any
    thrown::Any
end

# An exception must not unwind through C. It ends the solve, and is thrown again from there.
function evaluate(user::Ptr{Cvoid}, x::Ptr{Float64}, n::Int64, value::Ptr{Float64}, gradient::Ptr{Float64})::Int32
    objective = unsafe_pointer_to_objref(user)::Objective
    try
        # Copies, since the caller may keep or change what it is given.
        point = copy(unsafe_wrap(Array, x, n))
        unsafe_store!(value, objective.f(point))
        if gradient != C_NULL
            slopes = zeros(n)
            objective.gradient!(slopes, point)
            copyto!(unsafe_wrap(Array, gradient, n), slopes)
        end
        return 0
    catch thrown
        objective.thrown = Some(thrown)
        return 1
    end
end

"""
    x, report = minimize(f, [gradient!,] x0; options...)

`gradient!(g, x)` fills in g. Without it, finite differences are taken.
"""
function minimize(f, gradient!, x0::AbstractVector; options...)
    objective = Objective(f, gradient!, nothing)
    callback = @cfunction(evaluate, Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Float64}, Ptr{Float64}))
    handle = create(Raw.orthant_objective_create, callback, gradient! !== nothing, pointer_from_objref(objective);
                    destroy = Raw.orthant_objective_destroy, borrowed = objective)
    # A callback that yields has to come back on the same thread, where the library keeps the state of this call.
    task = current_task()
    was_sticky, task.sticky = task.sticky, true
    try
        return solution_of(report_of(Raw.orthant_minimize, handle, reals(x0), length(x0), options_of(options)))
    finally
        task.sticky = was_sticky
        objective.thrown === nothing || throw(something(objective.thrown))
    end
end

minimize(f, x0::AbstractVector; options...) = minimize(f, nothing, x0; options...)

"""
    x, report = optimize(c; Q, A, row_lower, row_upper, lower, upper, constant, maximize, options...)

Minimises x'Qx / 2 + c'x + constant, subject to row_lower <= Ax <= row_upper and lower <= x <= upper.
"""
function optimize(c::AbstractVector; Q = nothing, A = nothing, row_lower = Float64[], row_upper = Float64[],
                  lower = Float64[], upper = Float64[], constant = 0, maximize = false, options...)
    program = create(Raw.orthant_program_create, reals(c), length(c); destroy = Raw.orthant_program_destroy)
    for (name, matrix) in ("q" => Q, "a" => A)
        matrix === nothing || call(Raw.orthant_program_set_matrix, program, name, matrix_of(matrix))
    end
    for (name, values) in ("row_lower" => row_lower, "row_upper" => row_upper, "lower" => lower, "upper" => upper)
        call(Raw.orthant_program_set_array, program, name, reals(values), length(values))
    end
    call(Raw.orthant_program_set_constant, program, constant)
    call(Raw.orthant_program_set_maximize, program, maximize)
    return solution_of(report_of(Raw.orthant_optimize, program, options_of(options)))
end
