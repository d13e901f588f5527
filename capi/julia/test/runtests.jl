using LinearAlgebra, Orthant, SparseArrays, Test

const SPD = [4.0 1; 1 3]

@testset "the example" begin
    Base.include(Module(), joinpath(@__DIR__, "..", "examples", "tour.jl"))
end

@testset "linear algebra" begin
    for A in (SPD, sparse(SPD), sparse(SPD)', view([SPD SPD], :, 3:4))
        @test Orthant.solve(A, [6, 7]).x ≈ [1, 2]
        @test Orthant.factorize(A) \ SPD ≈ [1 0; 0 1]
    end
    F = Orthant.factorize(sparse(SPD), :cholesky)
    GC.gc()
    @test Orthant.refactor!(F, sparse(2 * SPD)) \ [6, 7] ≈ [0.5, 1]
    @test Orthant.factorize([1 0; 1 1; 1 2], :qr) \ [1, 3, 5] ≈ [1, 2]
    @test Orthant.eigs(spdiagm(0 => 1.0:20.0); count = 1).values ≈ [20]
end

@testset "structure is kept" begin
    n = 200_000  # too large to become dense
    T = SymTridiagonal(fill(4.0, n), fill(-1.0, n - 1))
    S = sparse(T)
    for A in (T, Tridiagonal(T), Diagonal(T), Hermitian(S), UpperTriangular(S), S', view(S, 1:n, 1:n))
        @test Orthant.solve(A, sparse(A) * ones(n)).x ≈ ones(n)
    end
end

@testset "memory and threads" begin
    A, b = sparse(ones(1000, 1000) + 1000I), fill(2000.0, 1000)
    solved() = Orthant.solve(A, b; method = :cg, preconditioner = :none).x
    @test solved() ≈ ones(1000)
    peak = Sys.maxrss()
    foreach(_ -> solved(), 1:50)  # each call copies 12 MB
    @test Sys.maxrss() - peak < 100e6

    F = Orthant.factorize(A, :cholesky)
    @test all(x -> x ≈ ones(1000), fetch.([Threads.@spawn(F \ b) for _ in 1:8]))
    close(F)
    close(F)
    @test_throws OrthantError F \ b
end

@testset "errors and statuses" begin
    @test_throws OrthantError Orthant.solve(SPD, [1])
    @test_throws OrthantError Orthant.solve(SPD, [6, 7]; tolerence = 1e-3)
    report = Orthant.solve(SPD, [6, 7]; method = :cg, preconditioner = :none, max_iterations = 1).report
    @test report.status == "iteration_limit" && report.iterations == 1 && !converged(report)
    @test report.warnings isa Vector{String} && !hasproperty(report, :ordering)
    @test_throws OrthantError report.ordering
end

@testset "callbacks" begin
    slope!(g, x) = copyto!(g, x - [3, 4])
    bowl(x) = sum(abs2, x - [3, 4]) / 2
    @test isapprox(Orthant.minimize(bowl, slope!, [0, 0]; upper = [1, 9]).x, [1, 4]; atol = 1e-5)
    @test_throws DomainError Orthant.minimize(x -> sqrt(x[1]), [-1.0])
end

@testset "interleaved tasks" begin
    function thread_count()
        count = Ref{Int32}(0)
        Orthant.call(Orthant.Raw.orthant_get_thread_count, count)
        return count[]
    end
    before = thread_count()
    # The task that starts first has the easier problem, so it also ends first.
    function descend(n, threads)
        f(x) = (yield(); sum(abs2, (1:n) .* (x .- 1)))
        return Orthant.minimize(f, zeros(n); threads, time_limit = 100).x
    end
    for tasks in ([@async(descend(n, before + n)) for n in 1:3], [Threads.@spawn(descend(n, 3)) for n in 1:6])
        @test all(x -> isapprox(x, ones(length(x)); atol = 1e-4), fetch.(tasks))
        @test thread_count() == before
    end
end

@testset "models" begin
    points = reshape([0, 1, 10, 11], 4, 1)
    path = tempname()
    Orthant.write_model(path, Orthant.fit(:svm, points, [3, 3, 5, 5]).model)
    model = Orthant.read_model(path)
    @test Orthant.predict(model, points) == [3, 3, 5, 5]
    @test_throws OrthantError Orthant.cut_tree(model)
    @test Orthant.cut_tree(Orthant.fit(:hierarchical, points).model) == [1, 1, 2, 2]
    @test Orthant.transform(Orthant.fit(:pca, points).model, points) ≈ points .- 5.5
    model = Orthant.fit(:recommender, sparse([5 1 5; 4 2 0]); method = :user_user).model
    @test Orthant.recommend(model, 2, 5).items == [3]
    @test Orthant.predict(model, [2, 0], [3, 0]) ≈ [5, 3.4]
end
