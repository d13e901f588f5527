// With S^T S = X^T X + diag(l2) from QR, the objective is above its least by exactly |S^-T gradient|^2 / 2. That is the
// certificate, and S^-1 S^-T gradient the step of refinement (Bjorck's corrected seminormal equations).
#include "models/penalized/ridge_by_qr.hpp"

#include "core/kernels.hpp"
#include "core/stall_detector.hpp"
#include "dense/entries.hpp"
#include "models/centred_triangle.hpp"
#include "models/solvers.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/qr.hpp"

namespace orthant::models {

bool RidgeByQr::is_needed(double lambda) {
  constexpr double least_visible_share = 1000 * epsilon;  // Newton's method on X^T X needs three digits of the penalty
  if (!state_.loss.is_quadratic() || state_.task.l1_share() > 0 || state_.w.size() > most_features_for_qr) return false;
  state_.set_lambda(lambda);
  double curvature = 0;
  for (const Index j : state_.usable) {
    if (state_.l2[j] == 0) return false;
    curvature += state_.task.squares[j] / state_.l2[j];
  }
  return least_visible_share * curvature > 1;
}

Matrix RidgeByQr::penalized_triangle() {
  const Task& task = state_.task;
  const Index p = state_.w.size();
  if (triangle_.empty()) {
    const ConstVectorView y = state_.loss.target();
    const double y_mean = task.options.intercept ? task.team.sum(kernels::dot(y, task.weights)) / task.total_weight : 0;
    triangle_ = centred_triangle(task, y, y_mean);
  }
  Matrix stacked(triangle_.rows() + p, p + 1);
  copy_entries(triangle_, stacked.block(0, 0, triangle_.rows(), p + 1));
  for (Index j = 0; j < p; ++j) stacked(triangle_.rows() + j, j) = task.squares[j] > 0 ? std::sqrt(state_.l2[j]) : 1;
  return DenseQr<double>(std::move(stacked)).r();
}

FitReport RidgeByQr::solve(double lambda, IterationLoop& loop) {
  const Index p = state_.w.size();
  const Index before = loop.iterations();
  state_.set_lambda(lambda);
  Matrix S;
  const auto start_report = [&](Status status) {
    state_.correlate(state_.usable);
    return state_.report(state_.certify(state_.usable), "qr", {status});
  };
  if (const auto limit = loop.limit_reached()) return start_report(*limit);
  if (const auto limit = state_.task.interruptibly(loop, [&] { S = penalized_triangle(); }, state_.w))
    return start_report(*limit);
  const ConstMatrixView factor = S.block(0, 0, p, p);
  // What a perfect fit leaves of the objective is the rounding error of y.
  const double least_objective = epsilon * kernels::dot(S.column(p), S.column(p));
  Vector step(S.column(p).segment(0, p));
  kernels::fill(state_.w, 0);
  StallDetector progress(2, notable_progress);
  while (true) {
    blas::trsv<double>(factor, step, Triangle::upper);
    kernels::axpy(1, step, state_.w);
    state_.refresh();
    state_.correlate(state_.usable);
    for (const Index j : state_.usable) step[j] = state_.correlations[j] - state_.l2[j] * state_.w[j];
    blas::trsv<double>(factor, step, Triangle::upper, Transpose::yes);
    const double objective = state_.loss_value + state_.penalty(state_.w);
    const double gap = kernels::dot(step, step) / 2;
    const Certificate certificate{.objective = objective,
                                  .gap = gap * (objective / std::max(objective, least_objective))};
    loop.record(certificate.error(), state_.w, objective);
    progress.observe(certificate.error());
    std::optional<Status> status = certificate.error() <= loop.tolerance() ? Status::converged : loop.limit_reached();
    if (!status && progress.has_stalled()) status = Status::inaccurate;
    if (!status) continue;
    FitReport report = state_.report(certificate, "qr", {*status});
    report.iterations = loop.iterations() - before;
    return report;
  }
}

}  // namespace orthant::models
