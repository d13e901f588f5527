// Orthant's iterative methods.
#include "measure.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/iterative/truncated_svd.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant::bench {
namespace {

void iterate(benchmark::State& state, const char* matrix, Index size, SolveMethod method,
             Preconditioner preconditioner) {
  const SparseMatrix A = gallery::generate(matrix, size);
  const Vector b = random_vector(A.rows());
  measure(
      state, [&] { return solve(A, b, {.method = method, .preconditioner = preconditioner, .tolerance = 1e-8}); },
      [&](const Solution& answer) {
        state.counters["steps"] = static_cast<double>(answer.report.iterations);
        return relative_error(times(A, answer.x), b);
      });
}
ORTHANT_BENCHMARK("cg", 1, iterate, "poisson3d", 100, SolveMethod::cg, Preconditioner::jacobi);

ORTHANT_BENCHMARK("amg_poisson", 1, iterate, "poisson3d", 100, SolveMethod::cg, Preconditioner::amg);
ORTHANT_BENCHMARK("amg_large", 1, iterate, "poisson3d", 216, SolveMethod::cg, Preconditioner::amg);
ORTHANT_BENCHMARK("amg_jumping", 1, iterate, "jumping3d", 100, SolveMethod::cg, Preconditioner::amg);
ORTHANT_BENCHMARK("gmres", 1, iterate, "convection3d", 80, SolveMethod::gmres, Preconditioner::ilu0);

void largest_eigenvalues(benchmark::State& state, Index size) {
  const SparseMatrix A = gallery::poisson3d(size);
  measure(
      state, [&] { return eigs(A, {.count = 10}); },
      [&](const Eigenpairs& pairs) {
        state.counters["steps"] = static_cast<double>(pairs.report.products);
        return poisson_eigen_error(size, pairs.values, pairs.vectors);
      });
}
ORTHANT_BENCHMARK("eigs", 1, largest_eigenvalues, 40);

void singular_triplets(benchmark::State& state, const char* name) {
  const SparseMatrix A = read_sparse_matrix(input_file(name));
  const SparseMatrix transposed = transpose(A);
  measure(
      state, [&] { return truncated_svd(A, {.count = 20}); },
      [&](const SingularTriplets& triplets) {
        state.counters["steps"] = static_cast<double>(triplets.report.products);
        double error = relative_error(triplets.values, read_vector(input_file(name) + ".values"));
        const auto check = [&](const SparseMatrix& M, ConstVectorView from, ConstVectorView to, double value) {
          Vector image = times(M, from);
          for (double& entry : image) entry /= value;
          error = std::max(error, relative_error(image, to));
        };
        for (Index j = 0; j < triplets.values.size(); ++j) {
          check(A, triplets.V.column(j), triplets.U.column(j), triplets.values[j]);
          check(transposed, triplets.U.column(j), triplets.V.column(j), triplets.values[j]);
        }
        return error;
      });
}
ORTHANT_BENCHMARK("truncated_svd", 1, singular_triplets, "documents.mtx");

}  // namespace
}  // namespace orthant::bench
