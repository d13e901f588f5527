#include <omp.h>

#include <latch>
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

TEST_CASE("far more threads than cores, and than the BLAS was built for, give right answers") {
  const Matrix square = random_matrix(300, 300, 1);
  const Matrix tall = random_matrix(30000, 24, 2);
  const Vector b = random_vector(300, 3);
  const Vector expected = singular_values(tall);
  for (const int threads : {7, 65, 96, 256}) {
    CAPTURE(threads);
    set_thread_count(threads);
    CHECK(backward_error(square, solve(square, b).x, b) < 1e-14);
    CHECK(distance(svd(tall).values, expected) < 1e-13 * expected[0]);
  }
  CHECK(solve_one_of_each(0) <= 1e-6);
  set_thread_count(0);
}

TEST_CASE("more callers than the BLAS has buffers for take turns") {
  const Matrix A = random_matrix(120, 120, 1);
  const Vector b = random_vector(120, 2);
  std::array<double, 200> errors{};
  {
    std::latch ready(errors.size());
    std::array<std::jthread, errors.size()> callers;
    for (std::size_t k = 0; k < callers.size(); ++k) {
      callers[k] = std::jthread([&, k] {
        ready.arrive_and_wait();
        errors[k] = backward_error(A, solve(A, b, {.threads = k % 50 == 0 ? 3 : 1}).x, b);
      });
    }
  }
  CHECK(std::ranges::all_of(errors, [](double error) { return error < 1e-14; }));
}

TEST_CASE("scopes that end out of order, as those of interleaved tasks do, leave the count as it was") {
  const int before = thread_count();
  std::optional<ScopedThreads> first(before + 1);
  std::optional<ScopedThreads> second(before + 2);
  first.reset();
  second.reset();
  CHECK(thread_count() == before);
}
