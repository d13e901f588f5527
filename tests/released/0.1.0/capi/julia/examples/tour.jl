using Orthant, SparseArrays

A = sparse([4.0 1; 1 3])
x, report = Orthant.solve(A, [6, 7]; method = :cg)
@assert converged(report) && isapprox(x, [1, 2]; atol = 1e-6)
@assert Orthant.factorize(A, :cholesky) \ [6, 7] ≈ [1, 2]

line, heights = [1 0; 1 1; 1 2], [1, 3, 5]
@assert Orthant.least_squares(line, heights).x ≈ [1, 2]

@assert Orthant.symmetric_eigen(A).values ≈ [7 - sqrt(5), 7 + sqrt(5)] / 2

rosenbrock(x) = 100 * (x[2] - x[1]^2)^2 + (1 - x[1])^2
@assert isapprox(Orthant.minimize(rosenbrock, [-1.2, 1]).x, [1, 1]; atol = 1e-4)

# The least x'Ax / 2 with x[1] + x[2] >= 5
@assert isapprox(Orthant.optimize([0, 0]; Q = A, A = [1 1], row_lower = [5]).x, [2, 3]; atol = 1e-4)

model, report = Orthant.fit(:linear, line[:, 2:2], heights)
@assert Orthant.predict(model, fill(10, 1, 1)) ≈ [21]
