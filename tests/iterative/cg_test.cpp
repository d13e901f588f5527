#include <filesystem>
#include <numbers>
#include <thread>

#include "orthant/core/threads.hpp"
#include "orthant/linear/solve.hpp"
#include "orthant/models/kmeans.hpp"
#include "orthant/sparse/factorization.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/allocations.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using enum SolveMethod;

double energy_norm_of_error(const SparseMatrix& A, ConstVectorView x, ConstVectorView solution) {
  Vector error(x);
  for (Index i = 0; i < error.size(); ++i) error[i] -= solution[i];
  return std::sqrt(times(ConstMatrixView(error.data(), 1, error.size()), times(A, error))[0]);
}

}  // namespace

TEST_CASE("CG ends in k steps on k distinct eigenvalues") {
  for (const Index distinct : {1, 3, 7}) {
    Vector eigenvalues(100);
    for (Index i = 0; i < 100; ++i) eigenvalues[i] = static_cast<double>(1 + i % distinct);
    const auto A = SparseMatrix::from_diagonal(eigenvalues);
    const Vector b = random_vector(100, 1);
    const auto [x, report] = solve(as_operator(A), b, {.method = cg, .tolerance = 1e-12});
    CHECK(report.iterations == distinct);
    CHECK(relative_residual(A, x, b) <= 1e-12);
  }
}

TEST_CASE("CG obeys the bound 2 ((sqrt(kappa) - 1) / (sqrt(kappa) + 1))^k in the energy norm") {
  const SparseMatrix A = gallery::poisson2d(20);
  const double root_of_condition = 1 / std::tan(std::numbers::pi / 42);
  const double rate = (root_of_condition - 1) / (root_of_condition + 1);
  const Vector solution = random_vector(400, 1);
  const double initial = energy_norm_of_error(A, Vector(400), solution);
  const auto monitor = [&](const Progress& state) {
    CHECK(energy_norm_of_error(A, state.x, solution) <= 2 * std::pow(rate, state.iteration) * initial);
    return Action::proceed;
  };
  CHECK(solve(A, times(A, solution), {.method = cg, .monitor = monitor}).report.iterations > 20);
}

TEST_CASE("Jacobi undoes a bad scale, for a matrix and for an operator [threads]") {
  const SparseMatrix A = gallery::jumping3d(32);
  const Vector b = random_vector(A.rows(), 1);
  const auto [x, report] = solve(A, b, {.method = cg, .preconditioner = Preconditioner::jacobi});
  CHECK(relative_residual(A, x, b) <= 1e-8);
  CHECK(report.relative_residual == doctest::Approx(relative_residual(A, x, b)).scale(0).epsilon(1e-3));
  CHECK(report.backward_error == doctest::Approx(backward_error(A, x, b)).scale(0).epsilon(1e-3));
  CHECK_FALSE(
      solve(A, b, {.method = cg, .preconditioner = Preconditioner::none, .max_iterations = 2 * report.iterations})
          .report.converged());

  const LinearOperator matrix_free(A.rows(), A.cols(), [&](ConstVectorView v, VectorView y) { A.apply(v, y); });
  const auto free = solve(matrix_free, b, {.method = cg, .custom_preconditioner = jacobi(A.diagonal())});
  CHECK(relative_residual(A, free.x, b) <= 1e-8);
  CHECK(std::abs(free.report.iterations - report.iterations) < report.iterations / 10);
  CHECK(solve(A, b, {.method = cg, .preconditioner = Preconditioner::jacobi}).x == x);
}

TEST_CASE("an exact factorization as the preconditioner needs one step") {
  const SparseMatrix A = gallery::poisson2d(10);
  const SparseCholesky factor(A);
  const Vector b = random_vector(100, 1);
  const auto [x, report] = solve(A, b, {.method = cg, .custom_preconditioner = inverse_operator(factor)});
  CHECK(report.iterations == 1);
  CHECK(relative_residual(A, x, b) < 1e-13);
}

TEST_CASE("CG says why it cannot work") {
  const Vector b(36, 1);
  const SparseMatrix indefinite = gallery::poisson2d(6) - 3 * SparseMatrix::identity(36);
  const auto [x, report] = solve(indefinite, b, {.method = cg});
  CHECK(report.status == Status::stalled);
  CHECK(report.warnings.at(0).find("not positive definite") != std::string::npos);

  const SparseMatrix unsymmetric = gallery::convection2d(6);
  CHECK_ERROR(solve(unsymmetric, b, {.method = cg}), not_symmetric, "symmetric");
  CHECK(solve(as_operator(unsymmetric), b, {.method = cg}).report.warnings.back().find("not symmetric") !=
        std::string::npos);
  CHECK_ERROR(solve(as_operator(unsymmetric), b, {.preconditioner = Preconditioner::jacobi}), invalid_argument,
              "entries");
  CHECK_ERROR(jacobi(Vector{1, 0}), singular, "A(1, 1) is 0");
}

TEST_CASE("CG holds at most six vectors, and allocates nothing as it iterates") {
  const SparseMatrix A = gallery::poisson3d(30);
  const Vector b = random_vector(A.rows(), 1);
  const auto heap = [&](Index iterations, Workspace* workspace) {
    const SolveOptions options{
        .method = cg, .preconditioner = Preconditioner::jacobi, .max_iterations = iterations, .workspace = workspace};
    return measure_heap([&] { static_cast<void>(solve(A, b, options)); });
  };
  heap(1, nullptr);
  CHECK(heap(40, nullptr).allocations == heap(2, nullptr).allocations);
  CHECK(heap(40, nullptr).peak_bytes <= A.rows() * 8 * 6);

  Workspace workspace;
  heap(2, &workspace);
  CHECK(workspace.bytes() == A.rows() * 8 * 3);
  CHECK(heap(2, &workspace).peak_bytes < A.rows() * 8 * 3);
}

TEST_CASE("with one thread, neither BLAS nor CHOLMOD starts another") {
  const auto live_threads = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), std::filesystem::directory_iterator());
  };
  // A new thread has no OpenMP team yet, so any that is started shows.
  std::thread([&] {
    const auto before = live_threads();
    set_thread_count(1);
    const SparseMatrix A = gallery::poisson3d(40);
    CHECK(solve(A, Vector(A.rows(), 1), {.method = cg, .max_iterations = 3}).report.iterations == 3);
    CHECK(SparseCholesky(SparseMatrix::from_dense(random_positive_definite(200, 1))).size() == 200);
    CHECK(fit_kmeans(random_matrix(20000, 4, 1), {.clusters = 5, .starts = 2}).report.clusters == 5);
    set_thread_count(0);
    CHECK(live_threads() <= before);
  }).join();
}
