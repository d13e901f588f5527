// The infeasible primal-dual interior-point method for semidefinite programs, with Mehrotra's predictor and corrector
// on the HKM direction. S and Y are positive definite by their Cholesky factors, so the residuals of the two linear
// equations and the gap are all that is left to check.
#include "conic/sdp/interior_point.hpp"

#include "conic/measures.hpp"
#include "conic/sdp/check.hpp"
#include "core/kernels.hpp"
#include "core/stall_detector.hpp"

namespace orthant::sdp {
namespace {

/// Y in the caller's units.
void unbalance(const BlockData& block, Matrix& Y) {
  for (Index q = 0; q < Y.cols(); ++q) {
    for (Index p = 0; p < Y.rows(); ++p) Y(p, q) *= block.scale[p] * block.scale[block.is_diagonal ? p : q];
  }
}

class InteriorPoint {
 public:
  InteriorPoint(const std::vector<BlockData>& blocks, ConstVectorView c, IterationLoop& loop)
      : c_(c),
        loop_(loop),
        blocks_(blocks),
        sizes_(blocks_, c_),
        yardsticks_(blocks_, c_, sizes_),
        cones_(blocks_, c_, sizes_),
        schur_(cones_.cones(), sizes_.matrices),
        x_(c_.size()),
        dx_(c_.size()),
        traces_(c_.size()),
        dual_residual_(c_.size()),
        leftover_(c_.size()),
        amendment_(c_.size()) {}

  SdpSolution run() {
    const Ending ending = iterate();
    for (std::size_t b = 0; b < blocks_.size(); ++b) unbalance(blocks_[b], best_.report.dual_blocks[b]);
    conclude(best_.report, ending, loop_);
    best_.report.method = "interior_point";
    return std::move(best_);
  }

 private:
  Ending iterate() {
    evaluate();
    while (true) {
      const bool gained = error_ < best_error_ / 2;
      if (error_ < best_error_ || best_.report.dual_blocks.empty()) keep_point();
      if (best_error_ <= loop_.tolerance() * (gained ? aimed_share : 1)) return {Status::converged};
      if (const auto proof = examine_rays(certificate_tolerance)) return *proof;
      if (const auto limit = loop_.limit_reached()) return {is_solved() ? Status::converged : *limit};
      bool has_moved = false;
      const auto advance = [&] {
        has_moved = !is_stuck() && schur_.factorize() && step();
        if (has_moved) evaluate();
      };
      if (const auto limit = loop_.interruptibly(advance, x_)) return {is_solved() ? Status::converged : *limit};
      if (!has_moved) break;
      loop_.record(error_, x_, measures_.objective);
    }
    if (is_solved()) return {Status::converged};
    if (const auto proof = examine_rays(infinity)) return *proof;
    return {Status::inaccurate, "progress ended short of the tolerance; the program may have no interior point"};
  }

  [[nodiscard]] bool is_solved() const { return best_error_ <= loop_.tolerance(); }

  /// Each residual is the worse of a norm, which no choice of units for c, F_0 or an x[i] changes, and its worst entry.
  void evaluate() {
    summary_ = cones_.evaluate(x_);
    kernels::fill(traces_, 0);
    cones_.add_traces(Cone::Operand::dual, traces_);
    kernels::subtract(traces_, c_, dual_residual_);
    const double objective = kernels::dot(c_, x_);
    objective_size_ =
        std::abs(objective) + std::abs(summary_.dual_objective) + std::min(1.0, sizes_.constant * sizes_.dual);
    measures_ = {.objective = objective,
                 .dual_objective = summary_.dual_objective,
                 .primal = std::sqrt(summary_.squared_residual) /
                           (sizes_.constant + cancelled_share * std::sqrt(summary_.squared_slack)),
                 .dual = sizes_.norm_of_traces(dual_residual_) / sizes_.dual,
                 .gap = std::abs(objective - summary_.dual_objective) / objective_size_};
    const double enough = std::max(measures_.worst(), aimed_share * loop_.tolerance());
    measures_.primal = max_or_nan(yardsticks_.primal(cones_.cones(), x_, enough), measures_.primal);
    measures_.dual = max_or_nan(yardsticks_.dual(cones_.cones(), dual_residual_, enough), measures_.dual);
    // The residuals' share of the gap can hide that of trace(Y S).
    error_ = std::max(measures_.worst(), summary_.complementarity / objective_size_);
  }

  void keep_point() {
    best_error_ = error_;
    best_.x = x_;
    measures_.copy_to(best_.report);
    std::vector<Matrix>& duals = best_.report.dual_blocks;
    duals.resize(blocks_.size());
    for (std::size_t b = 0; b < duals.size(); ++b) {
      const Matrix& Y = cones_.cones()[b]->dual();
      if (duals[b].empty()) duals[b] = Matrix::uninitialized(Y.rows(), Y.cols());
      kernels::copy(Y.values(), duals[b].values());
    }
  }

  /// Y nears a certificate when trace(F_0 Y) dwarfs the other traces, and x when -c^T x dwarfs F_0 + R. They are
  /// examined once the ratio is below `closeness`.
  std::optional<Ending> examine_rays(double closeness) {
    const double gain = summary_.dual_objective / sizes_.constant;
    if (gain > 0 && sizes_.norm_of_traces(traces_) < closeness * gain) {
      if (auto proof = prove_infeasible(cones_.cones(), c_.size())) {
        keep_point();
        best_.report.dual_blocks = std::move(*proof);
        return Ending{Status::primal_infeasible};
      }
    }
    const double fall = -measures_.objective / sizes_.dual;
    if (fall > 0 && sizes_.constant + std::sqrt(summary_.squared_residual) < closeness * fall) {
      if (auto proof = prove_unbounded(blocks_, c_, sizes_, x_)) {
        keep_point();
        best_.report.certificate = std::move(*proof);
        const bool has_point = measures_.primal <= loop_.tolerance() || is_feasible(blocks_, x_);
        return Ending{Status::dual_infeasible, has_point ? "" : "no feasible x was found, so there may be none"};
      }
    }
    return std::nullopt;
  }

  /// Progress is a better point; and far from the end also a smaller residual, or a ray that keeps growing.
  bool is_stuck() {
    const bool is_far = best_error_ > far_error;
    const double growth = std::max({summary_.dual_objective, -measures_.objective, 0.0});
    error_progress_.observe(error_);
    residual_progress_.observe(measures_.primal + measures_.dual);
    growth_progress_.observe(1 / growth);
    constexpr int patience_when_near = 6;
    const bool has_stalled =
        is_far ? error_progress_.has_stalled() && residual_progress_.has_stalled() && growth_progress_.has_stalled()
               : error_progress_.idle() >= patience_when_near;
    return has_stalled || !std::isfinite(error_);
  }

  void find_direction(std::optional<double> target) {
    cones_.for_each([&](Cone& cone) { cone.form_right_side(target); });
    kernels::axpby(-1, c_, 0, dx_);
    cones_.add_traces(Cone::Operand::right_side, dx_);
    schur_.solve(dx_);
    cones_.for_each([&](Cone& cone) { cone.find_steps(dx_, target.value_or(0)); });
  }

  /// M is ill-conditioned near the end, so what dY leaves of the dual residual is measured, and removed in turn.
  void refine_direction() {
    double before = infinity;
    for (int round = 0; round < 4; ++round) {
      kernels::copy(dual_residual_, leftover_);
      cones_.add_traces(Cone::Operand::dual_step, leftover_);
      const double left = std::max({sizes_.norm_of_traces(leftover_) / sizes_.dual, yardsticks_.worst_trace(leftover_),
                                    std::abs(kernels::dot(leftover_, x_)) / objective_size_});
      if (left < std::max(1e-2 * loop_.tolerance(), 1e-3 * std::min(error_, 1.0))) return;
      if (!(left < before)) return amend(-1);
      if (left > before / 2) return;
      before = left;
      kernels::copy(leftover_, amendment_);
      schur_.solve(amendment_);
      amend(1);
    }
  }

  void amend(double sign) {
    kernels::scale(sign, amendment_);
    kernels::axpy(1, amendment_, dx_);
    cones_.for_each([&](Cone& cone) { cone.amend_steps(amendment_); });
  }

  StepLengths step_lengths(double share) {
    const StepLengths reach = cones_.reach(1 / share);
    return {.primal = std::min(1.0, share * reach.primal), .dual = std::min(1.0, share * reach.dual)};
  }

  bool step() {
    find_direction(std::nullopt);
    const StepLengths affine = step_lengths(1);
    const double shorter = std::min(affine.primal, affine.dual);
    const double left = std::clamp(cones_.complementarity_after(affine) / summary_.complementarity, 0.0, 1.0);
    const double centring = std::pow(left, std::max(1.0, 3 * shorter * shorter));
    find_direction(std::max(centring, 1e-3) * summary_.complementarity / std::max(cones_.degree(), 1.0));
    refine_direction();
    StepLengths lengths = step_lengths(0.9 + 0.08 * shorter);
    if (!cones_.move(lengths)) return false;
    kernels::axpy(lengths.primal, dx_, x_);
    return true;
  }

  ConstVectorView c_;
  IterationLoop& loop_;
  const std::vector<BlockData>& blocks_;
  Sizes sizes_;
  Yardsticks yardsticks_;
  ConeProduct cones_;
  SchurSystem schur_;
  Vector x_;
  Vector dx_;
  Vector traces_;
  Vector dual_residual_;
  Vector leftover_;
  Vector amendment_;
  BlockSummary summary_;
  Measures measures_;
  double objective_size_ = 1;
  double error_ = infinity;
  SdpSolution best_;
  double best_error_ = infinity;
  static constexpr int patience_when_far = 16;
  StallDetector error_progress_{patience_when_far, notable_progress};
  StallDetector residual_progress_{patience_when_far, notable_progress};
  StallDetector growth_progress_{patience_when_far, notable_progress};
};

}  // namespace

SdpSolution interior_point(const std::vector<BlockData>& blocks, ConstVectorView c, IterationLoop& loop) {
  return InteriorPoint(blocks, c, loop).run();
}

}  // namespace orthant::sdp
