// Linear regression. QR leaves a small triangular problem, whose SVD gives the standard errors.
#include "orthant/linear/least_squares.hpp"

#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "dense/rank_tolerance.hpp"
#include "models/centred_triangle.hpp"
#include "models/penalized/state.hpp"
#include "models/solvers.hpp"
#include "orthant/dense/svd.hpp"

namespace orthant::models {
namespace {

/// Least squares judges each row of a wide matrix at its own scale, and would take a row of R that holds only rounding
/// errors for an equation.
void clear_rounding_rows(const Task& task, MatrixView R) {
  const double share = rank_tolerance<double>({}, task.X.all_rows(), R.cols());
  for (Index i = 0; i < R.rows() && R.rows() < R.cols(); ++i) {
    bool is_rounding = true;
    for (Index j = 0; j < R.cols() && is_rounding; ++j)
      is_rounding = std::abs(R(i, j)) <= share * std::sqrt(task.squares[j]);
    for (Index j = 0; j < R.cols() && is_rounding; ++j) R(i, j) = 0;
  }
}

/// The variance of a^T w is s^2 |S^-1 V^T a|^2, for the SVD of R with unit columns; or infinite if a is outside V.
void add_standard_errors(const Task& task, Matrix R, Index rank, double residual_squares, FitReport& report) {
  const Index p = R.cols();
  const Index rows = task.team.count(task.weights.size() - std::count(task.weights.begin(), task.weights.end(), 0.0));
  const Index freedom = rows - rank - (task.options.intercept ? 1 : 0);
  if (freedom <= 0) return;
  Vector scales(p);
  for (Index j = 0; j < p; ++j)
    kernels::scale(scales[j] = task.squares[j] > 0 ? 1 / std::sqrt(task.squares[j]) : 1, R.column(j));
  const Svd<double> parts = svd(R);
  const auto variance_of = [&](const auto& coordinate, double squared_length) {
    double variance = 0;
    double explained = 0;
    for (Index k = 0; k < rank; ++k) {
      const double along = coordinate(k);
      explained += along * along;
      variance += std::pow(along / parts.values[k], 2);
    }
    return explained < (1 - 1e-10) * squared_length ? infinity : variance;
  };
  const double s = std::sqrt(residual_squares / static_cast<double>(freedom));
  const auto error_from = [s](double variance) { return variance < infinity ? s * std::sqrt(variance) : infinity; };
  report.standard_errors = Vector(p);
  for (Index j = 0; j < p; ++j)
    report.standard_errors[j] = scales[j] * error_from(variance_of([&](Index k) { return parts.V(j, k); }, 1));
  if (!task.options.intercept) return;
  Vector centre = task.means;
  if (!task.origin.empty()) kernels::axpy(1, task.origin, centre);
  kernels::multiply(scales, centre, centre);
  const double of_slopes =
      variance_of([&](Index k) { return kernels::dot(parts.V.column(k), centre); }, kernels::dot(centre, centre));
  report.intercept_standard_error = error_from(1 / task.total_weight + of_slopes);
}

}  // namespace

Fit fit_least_squares(const Task& task, const Stopwatch& clock) {
  const Index p = task.X.cols();
  IterationLoop loop(Controls::limits_of(task.options), clock);
  State state(task, 0);
  Matrix R;
  Index rank = p;
  const auto factorize = [&] {
    const Matrix whole = centred_triangle(task, state.loss.target(), state.intercept);
    R = copy_of(whole.block(0, 0, whole.rows(), p));
    clear_rounding_rows(task, R);
    auto [w, solved] = least_squares(R, whole.column(p));
    state.w = std::move(w);
    rank = solved.rank.value_or(std::min(R.rows(), p));
  };
  const std::optional<Status> limit = task.interruptibly(loop, factorize, state.w);
  state.intercept -= kernels::dot(task.means, state.w);
  state.refresh();
  state.correlate(state.usable);
  const Certificate certificate = state.certify(state.usable);
  const bool is_accurate = certificate.error() <= task.controls(0).tolerance;
  Fit fit{.model = task.empty_model(),
          .report = state.report(certificate, "qr", {is_accurate ? Status::converged : Status::inaccurate})};
  kernels::copy(state.w, fit.model.coefficients.values());
  fit.model.intercepts[0] = state.intercept;
  if (rank < p)
    fit.report.warnings.emplace_back(
        "the columns are not independent, so these are the shortest of many best coefficients");
  const auto add_errors = [&] { add_standard_errors(task, std::move(R), rank, 2 * state.loss_value, fit.report); };
  if (limit || task.interruptibly(loop, add_errors, state.w)) loop.report_interruption(fit.report);
  return fit;
}

}  // namespace orthant::models
