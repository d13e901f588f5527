// The infeasible primal-dual interior-point method: Mehrotra's predictor and corrector, then Gondzio's centrality
// correctors, all on one factorization. It stops when the original program's measures meet the tolerance, or when the
// iterates have grown into a ray that proves there is no solution.
#include "conic/qp/barrier_system.hpp"
#include "conic/qp/methods.hpp"
#include "core/kernels.hpp"
#include "core/stall_detector.hpp"

namespace orthant::qp {
namespace {

/// How far a positive vector can move along a step, and the entry that stops it.
struct Reach {
  double length = infinity;
  Index blocker = -1;

  Reach(ConstVectorView values, ConstVectorView step) {
    double steepest = 0;
    for (Index b = 0; b < values.size(); ++b) {
      if (-step[b] <= steepest * values[b]) [[likely]]
        continue;
      steepest = -step[b] / values[b];
      blocker = b;
    }
    if (blocker >= 0) length = 1 / steepest;
  }
};

struct Lengths {
  double primal = 0;
  double dual = 0;
};

class InteriorPoint {
 public:
  InteriorPoint(Attempt& attempt, KktSolver& kkt, Pace pace)
      : attempt_(attempt),
        program_(attempt.program()),
        pace_(pace),
        system_(program_, kkt, attempt.least_objective_size()),
        correctors_(std::clamp(std::ilogb(kkt.factorization_cost() + 1), pace == Pace::careful ? 2 : 0, 4)),
        at_(system_.starting_point()),
        step_(system_.zero()),
        trial_(system_.zero()),
        change_(at_.t.size()),
        trial_change_(at_.t.size()),
        best_(Point::zero(program_)) {}

  Ending run() {
    standing_ = system_.evaluate(at_);
    while (true) {
      if (is_finished()) return {Status::converged};
      if (const auto proof = examine_rays()) return end(*proof);
      if (const auto limit = attempt_.limit_reached()) return end(*limit);
      bool has_step = false;
      if (const auto limit = attempt_.loop().interruptibly([&] { has_step = !is_stuck() && find_step(); }))
        return end(*limit);
      if (!has_step) break;
      take_step();
      standing_ = system_.evaluate(at_);
      attempt_.record(standing_.error(), x());
    }
    attempt_.submit(best_, best_error_);
    return gave_up(attempt_);
  }

 private:
  [[nodiscard]] ConstVectorView x() const { return at_.v.segment(0, program_.n()); }

  Ending end(Status status) {
    attempt_.submit(best_, best_error_);
    return {attempt_.is_solved() && attempt_.certificate().empty() ? Status::converged : status};
  }

  bool is_finished() {
    const double error = standing_.error();
    if (error < best_error_ || error <= attempt_.tolerance()) system_.copy_point(at_, best_);
    best_error_ = error <= attempt_.tolerance() ? error : std::min(best_error_, error);
    const double before = attempt_.error();
    if (error <= attempt_.tolerance()) attempt_.submit(best_, error);
    const bool has_arrived = best_error_ <= attempt_.tolerance() && attempt_.is_solved();
    if (has_arrived && attempt_.error() > before / 2) ++vain_iterations_;
    return attempt_.error() <= aimed_share * attempt_.tolerance() || vain_iterations_ == 3;
  }

  /// Whether for some time neither residual nor the gap has reached a new low that matters.
  bool is_stuck() {
    constexpr double negligible = 1e-13;
    const std::array parts{standing_.primal, standing_.dual, standing_.gap};
    for (std::size_t k = 0; k < parts.size(); ++k) progress_[k].observe(std::max(parts[k], negligible));
    return std::ranges::all_of(progress_, &StallDetector::has_stalled) ||
           (idle_iterations() > 0 && standing_.complementarity < 1e-20) || !std::isfinite(standing_.error());
  }

  [[nodiscard]] int idle_iterations() const { return std::ranges::min(progress_, {}, &StallDetector::idle).idle(); }
  [[nodiscard]] StallDetector new_detector() const { return {pace_ == Pace::careful ? 31 : 16, notable_progress}; }

  /// Without a solution the multipliers or x run away, and their steps point along the certificate.
  std::optional<Status> examine_rays() {
    constexpr double runaway = 1e4;
    const ConstVectorView x_step = step_.v.segment(0, program_.n());
    if (standing_.primal > attempt_.tolerance() && kernels::norm_inf(step_.y) > runaway && standing_.gap > 0.1 &&
        attempt_.submit_infeasibility(step_.y, x()))
      return Status::primal_infeasible;
    if (standing_.dual > attempt_.tolerance() && kernels::norm_inf(x_step) > runaway && standing_.gap > 0.1 &&
        kernels::dot(program_.c, x_step) < 0 && attempt_.submit_unboundedness(x_step))
      return Status::dual_infeasible;
    return std::nullopt;
  }

  [[nodiscard]] Lengths longest(const Iterate& step) const {
    return {std::min(1.0, Reach(at_.t, step.t).length), std::min(1.0, Reach(at_.z, step.z).length)};
  }

  [[nodiscard]] double product_after(const Iterate& step, Lengths lengths, Index b) const {
    return (at_.t[b] + lengths.primal * step.t[b]) * (at_.z[b] + lengths.dual * step.z[b]);
  }

  [[nodiscard]] double mu_after(const Iterate& step, Lengths lengths) const {
    const auto [primal, dual] = lengths;
    const double change = primal * kernels::dot(step.t, at_.z) + dual * kernels::dot(at_.t, step.z) +
                          primal * dual * kernels::dot(step.t, step.z);
    return std::max(standing_.mu + change / static_cast<double>(std::max<Index>(at_.t.size(), 1)), 0.0);
  }

  /// A factor that is too poor to refine with is made again with more regularisation.
  bool find_step() {
    for (int tries = 0;; ++tries) {
      if (!system_.factorize(at_, caution_)) return false;
      const KktSolver::Refinement outcome = predict_and_correct();
      needs_refinement_ = outcome.steps > 0;
      if (outcome.error < 1e2) {
        caution_ = std::max(1.0, caution_ / 3);
        return true;
      }
      if (tries == 2) return std::isfinite(outcome.error);
      caution_ = std::min(caution_ * 100, 1e6);
    }
  }

  KktSolver::Refinement predict_and_correct() {
    for (Index b = 0; b < change_.size(); ++b) change_[b] = -at_.t[b] * at_.z[b];
    system_.solve(at_, change_, step_, needs_refinement_);
    const Lengths affine = longest(step_);
    const double left = standing_.mu > 0 ? std::min(mu_after(step_, affine) / standing_.mu, 1.0) : 0;
    const double target = std::max(left * left * left, 1e-6) * standing_.mu;
    // After a short predictor the second-order term would be far too large.
    const double trust = std::min(1.0, 20 * std::min(affine.primal, affine.dual));
    for (Index b = 0; b < change_.size(); ++b) change_[b] += target - trust * step_.t[b] * step_.z[b];
    KktSolver::Refinement outcome = system_.solve(at_, change_, step_, needs_refinement_);
    for (int done = 0; done < correctors_ && improve_centrality(target, outcome);) ++done;
    return needs_refinement_ ? outcome : system_.refine(at_, change_, step_);
  }

  /// Aims at a longer step, and pulls the products that would be outliers there towards the target.
  bool improve_centrality(double target, KktSolver::Refinement& outcome) {
    const Lengths now = longest(step_);
    if (std::min(now.primal, now.dual) > 0.9) return false;
    const auto longer = [](double length) { return std::min(1.0, 1.5 * length + 0.1); };
    const Lengths aim{longer(now.primal), longer(now.dual)};
    for (Index b = 0; b < change_.size(); ++b) {
      const double product = product_after(step_, aim, b);
      trial_change_[b] = change_[b] + std::max(std::clamp(product, 0.1 * target, 10 * target) - product, -10 * target);
    }
    const KktSolver::Refinement trial_outcome = system_.solve(at_, trial_change_, trial_, needs_refinement_);
    const Lengths reached = longest(trial_);
    const double gain = reached.primal * reached.dual / (now.primal * now.dual);
    if (!(gain > 1.01)) return false;
    std::swap(step_, trial_);
    std::swap(change_, trial_change_);
    outcome = trial_outcome;
    return gain > 1.1;
  }

  /// Mehrotra's rule: the blocking entry stops where its product is a small share of the mean.
  void take_step() {
    const Reach primal(at_.t, step_.t);
    const Reach dual(at_.z, step_.z);
    const Lengths full{std::min(1.0, primal.length), std::min(1.0, dual.length)};
    const double kept_product = 0.01 * mu_after(step_, full);
    const auto shortened = [&](const Reach& reach, ConstVectorView own, ConstVectorView other,
                               ConstVectorView other_step, double other_length) {
      const Index b = reach.blocker;
      if (b < 0) return 1.0;
      const double partner = other[b] + other_length * other_step[b];
      const double share = partner > 0 ? 1 - kept_product / (partner * own[b]) : 0;
      return std::min(1.0, reach.length * std::clamp(share, 0.9, pace_ == Pace::careful ? 0.95 : 1 - 1e-6));
    };
    Lengths lengths{shortened(primal, at_.t, at_.z, step_.z, full.dual),
                    shortened(dual, at_.z, at_.t, step_.t, full.primal)};
    // In a QP unequal lengths add to the dual residual. They still save a fifth of the iterations, but may cycle.
    if (!program_.is_linear() && (pace_ == Pace::careful || idle_iterations() > 3))
      lengths.primal = lengths.dual = std::min(lengths.primal, lengths.dual);
    kernels::axpy(lengths.primal, step_.v, at_.v);
    kernels::axpy(lengths.primal, step_.t, at_.t);
    kernels::axpy(lengths.dual, step_.y, at_.y);
    kernels::axpy(lengths.dual, step_.z, at_.z);
  }

  Attempt& attempt_;
  const Program& program_;
  Pace pace_;
  BarrierSystem system_;
  int correctors_;
  Iterate at_;
  Iterate step_;
  Iterate trial_;
  Vector change_;
  Vector trial_change_;
  Standing standing_;
  std::array<StallDetector, 3> progress_{new_detector(), new_detector(), new_detector()};
  int vain_iterations_ = 0;  // since the tolerance was met
  double caution_ = 1;
  bool needs_refinement_ = false;
  Point best_;
  double best_error_ = infinity;
};

}  // namespace

Ending interior_point(Attempt& attempt, KktSolver& kkt, Pace pace) { return InteriorPoint(attempt, kkt, pace).run(); }

}  // namespace orthant::qp
