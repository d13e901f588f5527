#include <stdexcept>

#include "orthant/dense/products.hpp"
#include "orthant/linear/least_squares.hpp"
#include "orthant/linear/solve.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/allocations.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using enum SolveMethod;
constexpr std::initializer_list<SolveMethod> all_methods{cg, minres, gmres, fgmres, bicgstab};
constexpr auto none = Preconditioner::none;

}  // namespace

TEST_CASE("a zero right-hand side, and a multiple of the identity") {
  const Matrix A{{4, 1}, {1, 3}};
  const auto three = 3 * SparseMatrix::identity(4);
  const auto check_zero = [](const auto& answer) {
    CHECK(answer.x == Vector{0, 0});
    CHECK(answer.report.converged());
    CHECK(answer.report.backward_error == 0);
  };
  const auto check_one_step = [](const auto& answer) {
    CHECK(distance(answer.x, Vector{1, 2, 3, 4}) < 1e-14);
    CHECK(answer.report.converged());
    CHECK(answer.report.iterations == 1);
    CHECK(answer.report.warnings.empty());
  };
  for (const SolveMethod method : all_methods) {
    for (const Vector& start : {Vector{0, 0}, Vector{5, 5}})
      check_zero(solve(A, Vector(2), {.method = method, .start = start}));
    check_one_step(solve(three, Vector{3, 6, 9, 12}, {.method = method, .preconditioner = none}));
    CHECK(solve(SparseMatrix(), Vector(), {.method = method}).report.converged());
  }
  for (const auto method : {LeastSquaresMethod::lsqr, LeastSquaresMethod::lsmr}) {
    for (const Vector& start : {Vector{0, 0}, Vector{5, 5}})
      check_zero(least_squares(A, Vector(2), {.method = method, .start = start}));
    check_one_step(least_squares(three, Vector{3, 6, 9, 12}, {.method = method}));
  }
}

TEST_CASE("every method reaches the true residual, at any scale, from any start [threads]") {
  for (const SolveMethod method : all_methods) {
    CAPTURE(static_cast<int>(method));
    const SparseMatrix base = method == cg       ? gallery::poisson2d(16)
                              : method == minres ? gallery::poisson2d(16) - SparseMatrix::identity(256)
                                                 : gallery::convection2d(16);
    for (const double scale : {1.0, 1e-150, 1e150}) {
      const SparseMatrix A = scale * base;
      const Vector b = times(A, random_vector(256, 1));
      for (const Preconditioner preconditioner : {none, Preconditioner::jacobi}) {
        const auto [x, report] = solve(
            A, b, {.method = method, .preconditioner = preconditioner, .tolerance = 1e-11, .start = Vector(256, 3)});
        CHECK(report.converged());
        CHECK(relative_residual(A, x, b) <= 1e-11);
      }
    }
  }
}

TEST_CASE("MINRES and full GMRES take the same steps, and their residuals never rise") {
  const SparseMatrix A = gallery::jumping2d(8, 3) - 2 * SparseMatrix::identity(64);
  const Vector b = random_vector(64, 1);
  double previous = 1;
  for (Index steps = 1; steps <= 12; ++steps) {
    const auto after_steps = [&](SolveMethod method) {
      return solve(A, b, {.method = method, .preconditioner = none, .max_iterations = steps});
    };
    const auto [x, report] = after_steps(minres);
    CHECK(report.status == Status::iteration_limit);
    CHECK(distance(x, after_steps(gmres).x) < 1e-10);
    CHECK(relative_residual(A, x, b) <= std::exchange(previous, report.relative_residual) + 1e-15);
  }
}

TEST_CASE("LSQR is CG, and LSMR is MINRES, on the normal equations") {
  const Matrix A = random_matrix(30, 10, 1);
  const Vector b = random_vector(30, 2);
  Matrix gram = times(transposed(A), A);
  for (Index i = 0; i < 10; ++i) gram(i, i) += 0.5;
  for (const auto& [method, twin] : {std::pair(LeastSquaresMethod::lsqr, cg), {LeastSquaresMethod::lsmr, minres}}) {
    double estimate = 0;
    const auto remember = [&](const Progress& state) {
      estimate = state.measure;
      return Action::proceed;
    };
    const Vector start = random_vector(10, 3);
    const auto [x, report] = least_squares(
        A, b, {.method = method, .lambda = 0.5, .max_iterations = 4, .monitor = remember, .start = start});
    CHECK(distance(x, solve(gram, times(transposed(A), b),
                            {.method = twin, .preconditioner = none, .max_iterations = 4, .start = start})
                          .x) < 1e-12);
    CHECK(estimate == doctest::Approx(report.backward_error).scale(0));
  }
}

TEST_CASE("nearly singular and singular systems get no false claim") {
  const auto stiff = SparseMatrix::from_diagonal(Vector{1, -2, 1e-9});
  const auto [x, report] = solve(stiff, Vector{1, 1, 1}, {.method = minres, .preconditioner = none, .tolerance = 1e-6});
  CHECK(report.converged());
  CHECK(relative_residual(stiff, x, Vector{1, 1, 1}) <= 1e-6);

  const auto singular = SparseMatrix::from_dense(Matrix{{1, 2}, {2, 4}});
  for (const SolveMethod method : {minres, gmres, fgmres, bicgstab}) {
    for (const Preconditioner preconditioner : {none, Preconditioner::automatic}) {
      const auto answer =
          solve(singular, Vector{1, 0}, {.method = method, .preconditioner = preconditioner, .max_iterations = 200});
      CHECK_FALSE(answer.report.converged());
      CHECK(answer.report.relative_residual == doctest::Approx(relative_residual(singular, answer.x, Vector{1, 0})));
      CHECK(answer.report.relative_residual >= 0.8944);
      CHECK(answer.report.relative_residual <= 1);
    }
  }
  const SparseMatrix A = gallery::poisson2d(10);
  CHECK(solve(A, Vector(100, 1), {.method = cg, .tolerance = 1e-30}).report.status == Status::stalled);
}

TEST_CASE("BiCGSTAB recovers from a breakdown in its first step") {
  const Matrix rotation{{0, 1}, {-1, 0}};
  CHECK(distance(solve(rotation, Vector{1, 0}, {.method = bicgstab}).x, Vector{0, 1}) < 1e-8);
}

TEST_CASE("flexible GMRES takes a preconditioner that is itself an iteration") {
  const SparseMatrix A = gallery::convection2d(20);
  const Vector b = random_vector(400, 1);
  const LinearOperator inner(400, 400, [&](ConstVectorView r, VectorView z) {
    const Vector rough = solve(A, r, {.method = gmres, .preconditioner = none, .max_iterations = 6}).x;
    std::copy(rough.begin(), rough.end(), z.begin());
  });
  const auto [x, report] = solve(A, b, {.method = fgmres, .max_iterations = 25, .custom_preconditioner = inner});
  CHECK(relative_residual(A, x, b) <= 1e-8);
  CHECK_FALSE(solve(A, b, {.method = gmres, .max_iterations = 25, .custom_preconditioner = inner}).report.converged());
}

TEST_CASE("an operator that turns to NaN, or throws") {
  const SparseMatrix A = gallery::poisson2d(10);
  int calls = 0;
  const auto failing = [&](ConstVectorView x, VectorView y) {
    A.apply(x, y);
    if (++calls > 4) y[7] = not_a_number;
  };
  const LinearOperator broken(100, 100, failing, failing);
  const auto check = [&](const auto& answer) {
    CHECK(answer.report.status == Status::non_finite);
    CHECK(distance(answer.x, Vector(100)) < inf);
    calls = 0;
  };
  for (const SolveMethod method : all_methods) check(solve(broken, random_vector(100, 1), {.method = method}));
  check(least_squares(broken, random_vector(100, 1)));
  const LinearOperator throwing(2, 2, [](ConstVectorView /*x*/, VectorView /*y*/) { throw std::range_error("mine"); });
  CHECK_THROWS_AS(static_cast<void>(solve(throwing, Vector{1, 2})), std::range_error);
}

TEST_CASE("auto finds the method for an operator, and reports the ones that failed") {
  const SparseMatrix indefinite = gallery::poisson2d(6) - 3 * SparseMatrix::identity(36);
  const SparseMatrix general = gallery::convection2d(6);
  const Vector b(36, 1);
  const auto [x, report] = solve(as_operator(indefinite), b);
  CHECK(report.method == "minres");
  CHECK(report.warnings.at(0).starts_with("cg with"));
  CHECK(relative_residual(indefinite, x, b) <= 1e-8);
  CHECK(solve(as_operator(general), b).report.method == "gmres");
}

TEST_CASE("no method allocates as it iterates, and a workspace holds its vectors") {
  const SparseMatrix A = gallery::poisson2d(60);
  const Vector b = random_vector(A.rows(), 1);
  for (const SolveMethod method : all_methods) {
    Workspace workspace;
    const auto heap = [&](Index steps) {
      return measure_heap([&] {
        static_cast<void>(
            solve(A, b, {.method = method, .preconditioner = none, .max_iterations = steps, .workspace = &workspace}));
      });
    };
    heap(1);
    CHECK(heap(70).allocations == heap(2).allocations);
    CHECK(heap(70).peak_bytes < A.rows() * 8 * 4);
  }
}

TEST_CASE("a compressed basis costs GMRES no steps, and gives way where single precision is too coarse") {
  const SparseMatrix A = gallery::convection3d(52);
  const Vector b = random_vector(A.rows(), 1);
  const auto steps = [&](SolveMethod method, Index restart) {
    const auto [x, report] =
        solve(A, b, {.method = method, .preconditioner = Preconditioner::ilu0, .restart = restart});
    CHECK(relative_residual(A, x, b) <= 1e-8);
    return report.iterations;
  };
  const Index uncompressed = steps(gmres, 28);
  CHECK(steps(gmres, 29) <= uncompressed + 1);
  CHECK(steps(fgmres, 29) <= uncompressed + 1);
  CHECK(solve(3 * SparseMatrix::identity(A.rows()), b, {.method = gmres, .preconditioner = none}).report.iterations ==
        1);

  Vector graded(A.rows());
  for (Index i = 0; i < graded.size(); ++i) graded[i] = std::pow(10.0, static_cast<double>(i % 11));
  Vector with_outliers(A.rows());
  for (Index i = 0; i < graded.size(); ++i) with_outliers[i] = i % 2 == 0 ? 1e10 : static_cast<double>(1 + i % 19);
  for (const Vector& diagonal : {graded, with_outliers}) {
    const auto stiff = SparseMatrix::from_diagonal(diagonal);
    const auto [x, report] = solve(stiff, b, {.method = gmres, .preconditioner = none, .max_iterations = 120});
    CHECK(report.converged());
    CHECK(relative_residual(stiff, x, b) <= 1e-8);
  }
}

TEST_CASE("penalty rows hide no others from a named method") {
  const SparseMatrix plain = gallery::poisson3d(30);
  Vector penalties(plain.rows());
  Vector b(plain.rows(), 0.01);
  for (Index i = 0; i < 900; ++i) penalties[i] = b[i] = 1e30;
  const SparseMatrix A = plain + SparseMatrix::from_diagonal(penalties);
  const Vector expected = solve(A, b, {.method = cholesky}).x;
  for (const SolveOptions& options : {SolveOptions{.method = cg}, SolveOptions{.method = gmres},
                                      SolveOptions{.preconditioner = Preconditioner::amg}}) {
    const auto [x, report] = solve(A, b, options);
    CHECK(report.converged());
    CHECK(distance(x, expected) < 1e-5);
  }
}
