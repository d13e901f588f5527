// The corrected seminormal equations (Bjorck): x += (R^T R)^-1 A^T (b - A x). With the gradient in extended precision
// each step gains a factor of about condition times epsilon, however large the residual, and Q is not needed.
#include "linear/least_squares/refine.hpp"

#include "core/fail.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "dense/rank_tolerance.hpp"
#include "iterative/estimates.hpp"
#include "linear/least_squares/gradient.hpp"
#include "linear/tables.hpp"

namespace orthant::lsq {
namespace {

/// A point with all that is known about it. Norms marked * are those of the problem with its penalty rows.
struct Point {
  Vector x;
  Vector step;
  double step_size = 0;
  double plain_residual = 0;
  double residual = 0;  // *
  double fitted = 0;    // *
  double gradient_norm = 0;
  double data_size = 0;  ///< |A| |x| + |b|
  double backward_error = 0;
};

double ratio(double numerator, double denominator) { return numerator == 0 ? 0 : numerator / denominator; }

class Refiner {
 public:
  Refiner(const Problem& problem, const Reduction& reduction, double lambda)
      : problem_(problem),
        reduction_(reduction),
        lambda_(lambda),
        norm_(std::hypot(reduction.norm, std::sqrt(lambda))) {}

  [[nodiscard]] Point refine(Index column, IterationLoop& loop) const {
    const ConstVectorView b = problem_.right_sides().column(column);
    Point best = evaluate(Vector(reduction_.X.column(column)), b);
    while (std::isfinite(best.step_size) && !is_settled(best, loop.iterations()) && !loop.limit_reached()) {
      Vector x = best.x;
      kernels::axpy(1, best.step, x);
      Point next = evaluate(std::move(x), b);
      const double step_gain = next.step_size / best.step_size;
      const double gain =
          best.backward_error > epsilon ? std::min(step_gain, next.backward_error / best.backward_error) : step_gain;
      const bool better = gain < 1 && next.backward_error <= std::max(best.backward_error, 4 * epsilon);
      if (better) best = std::move(next);
      loop.record(best.backward_error);
      if (!better || gain > 0.5) break;
    }
    return best;
  }

  [[nodiscard]] double norm() const { return norm_; }

 private:
  [[nodiscard]] Point evaluate(Vector x, ConstVectorView b) const {
    Gradient gradient = accurate_gradient(problem_, x, b);
    kernels::axpy(-lambda_, x, gradient.values);
    Point point{.x = std::move(x), .step = gradient.values};
    reduction_.normal_inverse(point.step);
    const double x_norm = kernels::norm2(point.x);
    point.step_size = kernels::norm2(point.step);
    point.plain_residual = gradient.residual_norm;
    point.residual = std::hypot(gradient.residual_norm, std::sqrt(lambda_) * x_norm);
    point.fitted = std::hypot(gradient.fitted_norm, std::sqrt(lambda_) * x_norm);
    point.gradient_norm = kernels::norm2(gradient.values);
    point.data_size = norm_ * x_norm + std::hypot(point.residual, point.fitted);

    // Each of these is the size of a change that makes x exact: removing the residual, removing its part in the range
    // of A, or turning A until the residual is orthogonal to it (Stewart).
    const double in_range = std::sqrt(std::abs(kernels::dot(gradient.values, point.step)));
    const double by_turning = ratio(point.gradient_norm, norm_ * point.residual);
    point.backward_error = std::fmin(ratio(std::fmin(point.residual, in_range), point.data_size), by_turning);
    if (!std::isfinite(point.data_size)) point.backward_error = infinity;
    return point;
  }

  /// A step is always taken first if it changes any entry, which gives small coefficients their digits too.
  static bool is_settled(const Point& point, Index steps) {
    if (point.backward_error > epsilon) return false;
    if (steps > 0) return point.step_size <= epsilon * kernels::norm2(point.x);
    return std::equal(point.x.begin(), point.x.end(), point.step.begin(),
                      [](double x, double step) { return x + step == x; });
  }

  const Problem& problem_;
  const Reduction& reduction_;
  double lambda_;
  double norm_;
};

/// The formulas are those of Trefethen and Bau's lecture on the conditioning of least squares.
void add_sensitivities(LeastSquaresReport& report, const Point& point, double norm, double kappa) {
  const double scaled_x = norm * kernels::norm2(point.x);
  report.angle = std::atan2(point.residual, point.fitted);
  report.condition_estimate = kappa;
  report.condition_a = kappa + kappa * kappa * ratio(point.residual, scaled_x);
  report.condition_b = kappa * ratio(std::hypot(point.residual, point.fitted), scaled_x);
  report.error_bound = std::max(point.backward_error, epsilon) * (*report.condition_a + *report.condition_b);
}

}  // namespace

void merge_into(LeastSquaresReport& total, const LeastSquaresReport& part) {
  if (total.converged()) total.status = part.status;
  total.method = part.method;
  total.ordering = part.ordering;
  total.iterations = std::max(total.iterations, part.iterations);
  total.rank = std::max(total.rank, part.rank);
  using Self = LeastSquaresReport;
  for (const auto measure : {&Self::backward_error, &Self::residual_norm, &Self::angle})
    total.*measure = max_or_nan(total.*measure, part.*measure);
  for (const auto measure : {&Self::condition_estimate, &Self::condition_a, &Self::condition_b, &Self::error_bound}) {
    total.*measure = std::max(total.*measure, part.*measure);
  }
  for (const std::string& warning : part.warnings) {
    if (std::find(total.warnings.begin(), total.warnings.end(), warning) == total.warnings.end())
      total.warnings.push_back(warning);
  }
}

Finished refine_and_check(const Problem& problem, const Reduction& reduction, double lambda,
                          const LeastSquaresOptions& options, Stopwatch clock) {
  const Refiner refiner(problem, reduction, lambda);
  const double inverse_square = estimate_largest_eigenvalue(problem.cols(), [&](ConstVectorView x, VectorView y) {
    kernels::copy(x, y);
    reduction.normal_inverse(y);
  });
  const double kappa = std::max(1.0, refiner.norm() * std::sqrt(inverse_square));

  LeastSquaresReport shared;
  shared.status = Status::converged;
  shared.method = name_of(reduction.method, least_squares_method_names);
  shared.ordering = reduction.ordering;
  shared.rank = reduction.rank;
  if (const Index full = std::min(problem.all_rows(), problem.cols());
      reduction.rank < full && lambda == 0 && !truncates(options)) {
    shared.warnings.push_back(
        fmt::format("A has rank {}, not {}: x is the shortest of many solutions", reduction.rank, full));
  }

  Finished finished{.X = Matrix(problem.cols(), problem.right_sides().cols()), .report = shared};
  for (Index j = 0; j < finished.X.cols(); ++j) {
    IterationLoop loop(Controls::from(options, 1e-14, 30), clock);
    const Point point = refiner.refine(j, loop);
    kernels::copy(point.x, finished.X.column(j));
    problem.unscale_solution(finished.X.column(j), j);
    finished.inconsistency = max_or_nan(finished.inconsistency, ratio(point.plain_residual, point.data_size));

    LeastSquaresReport report = shared;
    report.iterations = loop.iterations();
    report.backward_error = point.backward_error;
    report.residual_norm = problem.unscaled_residual(point.plain_residual, j);
    add_sensitivities(report, point, refiner.norm(), kappa);
    // The backward error trusts the factorization about the range of A. The gradient trusts nothing.
    const double dropped = std::max(loop.tolerance(), 100 * rank_tolerance({}, problem.all_rows(), problem.cols()));
    const bool stationary = truncates(options) || point.gradient_norm <= dropped * refiner.norm() * point.data_size;
    if (!std::isfinite(kernels::norm_inf(finished.X.column(j)))) {
      report.status = Status::non_finite;
    } else if (!(point.backward_error <= loop.tolerance()) || !stationary) {
      report.status = loop.limit_reached().value_or(Status::inaccurate);
    }
    merge_into(finished.report, report);
  }
  return finished;
}

}  // namespace orthant::lsq
