// Time limits and monitors in work that has no iterations. How promptly they act is measured by bench/limits.cpp.
#include <thread>

#include "orthant/orthant.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// Small to make and to order, but its factors fill in and take many seconds on any machine.
SparseMatrix expander(Index size) {
  const SparseMatrix half = random_sparse(size, size, 3, 1, 10);
  return half + transpose(half);
}

bool was_declined(const Report& report) {
  return std::ranges::any_of(report.warnings,
                             [](const std::string& text) { return text.ends_with("raise time_limit"); });
}

/// A symmetric operator whose products are so slow that the monitor is asked between them.
LinearOperator sluggish(const SparseMatrix& A, int& products) {
  const auto apply = [&](ConstVectorView x, VectorView y) {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    ++products;
    std::ranges::copy(times(A, x), y.begin());
  };
  return {A.rows(), A.cols(), apply, apply};
}

}  // namespace

TEST_CASE("a time limit ends a direct solve with an ordinary report") {
  const ScopedThreads two(2);
  const SparseMatrix A = expander(60000);
  const Vector b(A.rows(), 1);
  for (const SolveMethod method : {SolveMethod::cholesky, SolveMethod::ldlt, SolveMethod::lu, SolveMethod::qr}) {
    CAPTURE(static_cast<int>(method));
    const auto [x, report] = solve(A, b, {.method = method, .time_limit = 0.01, .ordering = Ordering::natural});
    CHECK(to_string(report.status) == "time_limit");
    CHECK(report.relative_residual == doctest::Approx(relative_residual(A, x, b)));
  }
}

TEST_CASE("work that cannot be interrupted is declined with its forecast") {
  const ScopedThreads one(1);
  const Matrix A = random_matrix(4000, 4000, 1);
  const auto [x, report] = least_squares(A, Vector(4000, 1), {.method = LeastSquaresMethod::svd, .time_limit = 1});
  CHECK(to_string(report.status) == "time_limit");
  CHECK(x.size() == 4000);
  CHECK(was_declined(report));
}

TEST_CASE("a limit that is ample changes no answer") {
  const SparseMatrix A = gallery::convection3d(12);
  const Vector b = random_vector(A.rows(), 1);
  for (const SolveMethod method : {SolveMethod::automatic, SolveMethod::lu, SolveMethod::qr, SolveMethod::gmres})
    CHECK(solve(A, b, {.method = method, .time_limit = 1000}).x == solve(A, b, {.method = method}).x);
}

TEST_CASE("a monitor is asked during a factorization, and may stop it or throw") {
  const ScopedThreads two(2);
  const SparseMatrix A = expander(40000);
  const Vector b(A.rows(), 1);
  const Monitor stop = [](const Progress& progress) {
    CHECK((progress.is_interim && progress.iteration == 0 && std::isnan(progress.measure)));
    return Action::stop;
  };
  CHECK(to_string(solve(A, b, {.method = SolveMethod::ldlt, .monitor = stop}).report.status) == "stopped");
  CHECK(to_string(eigs(A, {.shift = 20, .monitor = stop}).report.status) == "stopped");
  const Monitor fail = [](const Progress&) -> Action { throw std::range_error("enough"); };
  CHECK_THROWS_AS(static_cast<void>(solve(A, b, {.method = SolveMethod::ldlt, .monitor = fail})), std::range_error);
}

TEST_CASE("eigs and the truncated SVD stop before their first restart") {
  const SparseMatrix A = gallery::poisson2d(30);
  constexpr Index subspace = 60;
  int products = 0;
  const Monitor stop = [](const Progress&) { return Action::stop; };
  CHECK(to_string(eigs(sluggish(A, products), {.monitor = stop, .subspace = subspace}).report.status) == "stopped");
  CHECK(std::exchange(products, 0) < subspace / 2);
  CHECK(to_string(truncated_svd(sluggish(A, products), {.time_limit = 0.01, .subspace = subspace}).report.status) ==
        "time_limit");
  CHECK(products < subspace / 2);
}

TEST_CASE("a wide band is declined before it is filled in") {
  const ScopedThreads one(1);
  const SparseMatrix A = expander(30000);
  const SolveReport report = solve(A, Vector(A.rows(), 1), {.method = SolveMethod::banded, .time_limit = 10}).report;
  CHECK(to_string(report.status) == "time_limit");
  CHECK(was_declined(report));
}

TEST_CASE("a monitor ends a recommender within its first sweep, and the model predicts") {
  const ScopedThreads two(2);
  const Monitor stop = [](const Progress&) { return Action::stop; };
  const auto [model, report] = fit_recommender(expander(20000), {.components = 300, .monitor = stop});
  CHECK(to_string(report.status) == "stopped");
  CHECK(report.iterations == 0);
  CHECK(std::isfinite(predict(model, IndexVector{0}, IndexVector{1})[0]));
}
