# Times `solve` through the package: solve SIZE RUNS. It prints the JSON of the C++ programs.
using Orthant

function main(n::Int, runs::Int)::Nothing
    A = [sin(Float64(i * (i + j) * j + i)) for i in 1:n, j in 1:n]
    b = ones(n)
    x = Orthant.solve(A, b).x
    seconds = @elapsed for _ in 1:runs
        x = Orthant.solve(A, b).x
    end
    error = maximum(abs, A * x - b) / (n * maximum(abs, x))
    println("""{"benchmarks": [{"real_time": $(seconds / runs), "error": $error}]}""")
end

main(parse.(Int, ARGS)...)
