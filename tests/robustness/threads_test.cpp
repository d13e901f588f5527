#include <omp.h>

#include <thread>

#include "models/samples.hpp"
#include "orthant/orthant.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// A problem of each kind, large enough to start threads of its own. The largest error among their answers.
double solve_one_of_each(std::uint64_t seed) {
  double worst = 0;
  const auto note = [&](double error) { worst = error <= worst ? worst : (error < inf ? error : inf); };
  const SparseMatrix A = gallery::poisson3d(14);
  const Vector b = random_vector(A.rows(), seed);
  for (const SolveMethod method : {SolveMethod::cholesky, SolveMethod::ldlt, SolveMethod::lu, SolveMethod::gmres})
    note(relative_residual(A, solve(A, b, {.method = method, .threads = static_cast<int>(seed % 3)}).x, b));
  note(relative_residual(A, solve(A, b, {.preconditioner = Preconditioner::amg}).x, b));
  note(relative_residual(A, solve(A, b, {.ordering = Ordering::nested_dissection}).x, b));
  note(std::abs(eigs(A, {.count = 1}).values[0] - 6 - 6 * std::cos(std::numbers::pi / 15)));

  const Matrix D = random_matrix(400, 150, seed);
  const Vector planted = random_vector(150, seed);
  const Vector image = times(D, planted);
  note(distance(least_squares(D, image).x, planted));
  note(distance(minimize(least_squares_objective(D, image), Vector(150)).x, planted));
  note(distance(optimize({.c = Vector(150, 1), .A = SparseMatrix::identity(150), .row_lower = planted}).x, planted));
  const Samples data = two_classes(1000, 20, seed);
  note(stationarity_error(data, fit_logistic(data.X, data.y, {.tolerance = 1e-15}).model, 0, 1));
  return worst;
}

}  // namespace

TEST_CASE("eight threads solve at once [threads]") {
  std::array<double, 8> errors{};
  {
    std::array<std::jthread, errors.size()> threads;
    for (std::size_t k = 0; k < threads.size(); ++k)
      threads[k] = std::jthread([&errors, k] { errors[k] = solve_one_of_each(k); });
  }
  for (const double error : errors) CHECK(error <= 1e-6);
}

TEST_CASE("solves work inside the caller's own parallel region, nested or not [threads]") {
  const int levels = omp_get_max_active_levels();
  for (const int allowed : {1, 2}) {
    omp_set_max_active_levels(allowed);
    std::array<double, 3> errors{};
#pragma omp parallel for num_threads(3)
    for (std::size_t k = 0; k < errors.size(); ++k) errors[k] = solve_one_of_each(k);
    for (const double error : errors) CHECK(error <= 1e-6);
    CHECK(omp_get_max_active_levels() == allowed);
  }
  omp_set_max_active_levels(levels);
}
