#include "nonsmooth/split_run.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"

namespace orthant::nonsmooth {
namespace {

Vector start_or_zeros(const char* name, ConstVectorView given, Index size) {
  if (given.empty()) return Vector(size);
  require_match(name, given.size(), "entries", "the problem", size, "of them");
  require_finite(name, given);
  return Vector(given);
}

double relative(double residual, double scale) { return residual == 0 ? 0 : residual / scale; }

}  // namespace

SplitRun::Side::Side(Block& owner, ConstVectorView start)
    : block(owner),
      x(start_or_zeros("start", start, owner.matrix().cols())),
      image(owner.matrix() * x),
      pulled(x.size()) {}

SplitRun::SplitRun(Block& first, Block& second, ConstVectorView c, const SplitOptions& options, IterationLoop& loop)
    : options_(options),
      loop_(loop),
      c_(c),
      y_(first, {}),
      z_(second, options.start),
      u_(start_or_zeros("start_multipliers", options.start_multipliers, c.size())),
      implied_(u_),
      guess_(z_.image),
      residual_(c.size()),
      work_(c.size()),
      penalty_(options.penalty) {}

void SplitRun::minimize(Side& side, ConstVectorView other_image, double penalty) {
  kernels::subtract(other_image, c_, work_);
  kernels::axpby(1, u_, penalty, work_);
  side.block.matrix().apply(work_, side.pulled, Transpose::yes);
  const double accuracy = std::min(accuracy_, 1e-2 * kernels::norm2(side.pulled));
  side.error =
      find_non_finite(side.pulled) < 0 ? side.block.minimize(side.pulled, penalty, accuracy, side.x) : infinity;
  side.block.matrix().apply(side.x, side.image);
}

// z is optimal for the multipliers u + penalty r. y misses them by penalty A^T (B z - guess): the dual residual.
// Each residual is relative to its terms. Where those vanish, a small share of the other space's stands in.
void SplitRun::sweep(double penalty) {
  minimize(y_, guess_, penalty);
  minimize(z_, y_.image, penalty);
  for (Index i = 0; i < c_.size(); ++i) {
    residual_[i] = y_.image[i] + z_.image[i] - c_[i];
    implied_[i] = u_[i] + penalty * residual_[i];
  }
  const auto pulled_norm = [&](ConstVectorView v) {
    y_.block.matrix().apply(v, y_.pulled, Transpose::yes);
    return kernels::norm2(y_.pulled);
  };
  kernels::subtract(z_.image, guess_, work_);
  const double dual_residual = penalty * pulled_norm(work_) + y_.error + z_.error;
  const double primal_size = std::max({kernels::norm2(y_.image), kernels::norm2(z_.image), kernels::norm2(c_)});
  const double dual_size = pulled_norm(implied_) + 1e-4 * penalty_ * pulled_norm(y_.image);
  primal_peak_ = std::max(primal_peak_, primal_size);
  dual_peak_ = std::max(dual_peak_, dual_size);
  primal_ = relative(kernels::norm2(residual_), primal_size + 1e-6 * primal_peak_);
  dual_ = relative(dual_residual, dual_size + 1e-8 * dual_peak_);
  const double wanted = 0.02 * std::max(std::min(primal_, 1.0), loop_.tolerance()) * (dual_size + 1e-8 * dual_peak_);
  accuracy_ = std::min(wanted, 0.1 * std::max(dual_residual, wanted / 100));
}

std::optional<Ending> SplitRun::finish_iteration() {
  const double measure = max_or_nan(primal_, dual_);
  loop_.record(measure, shows_z ? z_.x : y_.x);
  if (measure <= loop_.tolerance()) return Ending{Status::converged};
  if (!std::isfinite(measure)) return Ending{Status::non_finite, "a subproblem has no finite solution"};
  if (const auto limit = loop_.limit_reached()) return Ending{*limit};
  return std::nullopt;
}

void SplitRun::move_multipliers(double step) { kernels::axpy(step, residual_, u_); }

void SplitRun::balance_penalty() {
  const double factor = std::clamp(std::sqrt((primal_ + 1e-16) / (dual_ + 1e-16)), 0.03, 30.0);
  const double moved = penalty_ * factor / options_.penalty;
  if ((factor > 3 || factor < 1.0 / 3) && moved > 1e-15 && moved < 1e15) penalty_ *= factor;
}

// The penalty changes ever more rarely, which keeps the method convergent and the factorizations few.
Ending SplitRun::admm() {
  for (Index next_balance = 3;;) {
    sweep(penalty_);
    if (const auto ending = finish_iteration()) return *ending;
    kernels::copy(z_.image, guess_);
    move_multipliers(options_.dual_step * penalty_);
    if (!options_.adaptive || loop_.iterations() < next_balance) continue;
    next_balance += 3 + next_balance / 4;
    balance_penalty();
  }
}

// Minimising over y and then z is a proximal gradient step in z, so the joint minimisation can use momentum.
Ending SplitRun::method_of_multipliers() {
  constexpr Index most_sweeps = 1000;
  Vector earlier = z_.image;
  for (double last_primal = infinity;;) {
    Index sweeps = 0;
    for (double run = 0; ++sweeps < most_sweeps; ++run) {
      sweep(penalty_);
      if (!(dual_ > std::max(0.01 * std::min(primal_, 1.0), loop_.tolerance() / 2)) || loop_.limit_reached()) break;
      double overlap = 0;
      for (Index i = 0; i < c_.size(); ++i) overlap += (guess_[i] - z_.image[i]) * (z_.image[i] - earlier[i]);
      if (overlap > 0) run = 0;
      for (Index i = 0; i < c_.size(); ++i)
        guess_[i] = z_.image[i] + run / (run + 3) * (z_.image[i] - std::exchange(earlier[i], z_.image[i]));
    }
    if (const auto ending = finish_iteration()) return *ending;
    kernels::copy(z_.image, guess_);
    move_multipliers(options_.dual_step * penalty_);
    const bool is_slow = primal_ > std::exchange(last_primal, primal_) / 4;
    if (options_.adaptive && is_slow && sweeps < 50 && penalty_ < 1e12 * options_.penalty) penalty_ *= 4;
    if (options_.adaptive && sweeps == most_sweeps) penalty_ /= 4;
  }
}

// The residual is the gradient of the dual function. A step is kept if it sees no more curvature than it allows for.
Ending SplitRun::dual_ascent() {
  sweep(0);
  Vector old_u(u_.size());
  Vector old_residual(u_.size());
  while (true) {
    if (const auto ending = finish_iteration()) return *ending;
    if (dual_ > 0.5 && loop_.iterations() > 20)
      return {Status::stalled, "a subproblem has no minimum; dual ascent needs strongly convex terms, unlike admm"};
    kernels::copy(u_, old_u);
    kernels::copy(residual_, old_residual);
    const double squared = kernels::dot(residual_, residual_);
    for (int tries = 0;; ++tries) {
      move_multipliers(penalty_);
      sweep(0);
      const double used = 1 - kernels::dot(residual_, old_residual) / squared;
      if (!options_.adaptive || squared == 0) break;
      if (used <= 1.5) {
        if (used < 0.5 && penalty_ < 1e15 * options_.penalty) penalty_ *= 1.5;
        break;
      }
      if (tries == 40)
        return {Status::stalled, "the dual has a kink; dual ascent needs strongly convex terms, unlike admm"};
      penalty_ *= std::isfinite(used) ? std::clamp(1 / used, 0.01, 0.5) : 0.1;
      kernels::copy(old_u, u_);
      kernels::copy(old_residual, residual_);
    }
  }
}

SplitSolution SplitRun::solution(bool may_evaluate) && {
  SplitReport report;
  const bool has_value = may_evaluate && loop_.iterations() > 0 && std::isfinite(primal_ + dual_);
  report.objective = has_value ? y_.block.value(y_.x) + z_.block.value(z_.x) : std::numeric_limits<double>::quiet_NaN();
  report.primal_residual = primal_;
  report.dual_residual = dual_;
  report.penalty = penalty_;
  report.factorizations = y_.block.factorizations() + z_.block.factorizations();
  report.multipliers = std::move(implied_);
  return {.y = std::move(y_.x), .z = std::move(z_.x), .report = std::move(report)};
}

}  // namespace orthant::nonsmooth
