#include "nonsmooth/split_run.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "smooth/stopping/distance.hpp"
#include "sparse/csr.hpp"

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
      row_peaks_(c.size()),
      penalty_(options.penalty),
      middle_penalty_(options.penalty) {}

void SplitRun::minimize(Side& side, ConstVectorView other_image, double penalty) {
  kernels::subtract(other_image, c_, work_);
  kernels::axpby(1, u_, penalty, work_);
  side.block.matrix().apply(work_, side.pulled, Transpose::yes);
  const double accuracy = std::min(accuracy_, 1e-2 * kernels::norm2(side.pulled));
  side.error =
      find_non_finite(side.pulled) < 0 ? side.block.minimize(side.pulled, penalty, accuracy, side.x) : infinity;
  side.block.matrix().apply(side.x, side.image);
}

void SplitRun::sweep(double penalty) {
  minimize(y_, guess_, penalty);
  minimize(z_, y_.image, penalty);
  for (Index i = 0; i < c_.size(); ++i) {
    residual_[i] = y_.image[i] + z_.image[i] - c_[i];
    implied_[i] = u_[i] + penalty * residual_[i];
    row_peaks_[i] = std::max({row_peaks_[i], std::abs(y_.image[i]), std::abs(z_.image[i])});
  }
  measure(penalty);
}

double SplitRun::pulled_norm(Side& side, ConstVectorView v) {
  side.block.matrix().apply(v, side.pulled, Transpose::yes);
  return kernels::norm2(side.pulled);
}

// z is optimal for the multipliers u + penalty r. y misses them by penalty A^T (B z - guess): the dual residual.
// Each residual is relative to its terms. Where those vanish, a small share of the other space's stands in. The penalty
// converts between the spaces, unless it is far above the terms' curvature and so only keeps y from moving.
void SplitRun::measure(double penalty) {
  const double tolerance = loop_.tolerance();
  const double primal_size = std::max({kernels::norm2(y_.image), kernels::norm2(z_.image), kernels::norm2(c_)});
  const double primal_residual = kernels::norm2(residual_);
  const bool vanishes =
      primal_residual > primal_size / 2 || primal_size < std::exchange(last_primal_size_, primal_size);
  primal_peak_ = std::max(primal_peak_, primal_size);
  primal_ = relative(primal_residual, primal_size + (vanishes ? 1e-6 * primal_peak_ : 0));

  kernels::subtract(z_.image, guess_, work_);
  const double dual_residual = penalty * pulled_norm(y_, work_) + y_.error + z_.error;
  const double multipliers = pulled_norm(y_, implied_);
  const double reach = pulled_norm(y_, y_.image);
  const double rounding = epsilon * penalty * reach;
  double dual_scale = 0;
  const auto measure_dual = [&] {
    const double dual_size = multipliers + 1e-4 * std::min(std::max(penalty_, least_weight_), curvature_) * reach;
    dual_peak_ = std::max(dual_peak_, dual_size);
    dual_scale = dual_size + 1e-8 * dual_peak_;
    dual_ = relative(dual_residual + (curvature_ < penalty_ ? rounding : 0), dual_scale);
  };
  if (penalty_ <= curvature_) curvature_ = infinity;
  measure_dual();
  const bool relies_on_penalty = dual_residual + rounding > stopping::accuracy_for(tolerance) * multipliers;
  if (std::max(primal_, dual_) <= tolerance && relies_on_penalty && curvature_ == infinity) {
    curvature_ = curvature_of_terms();
    dual_peak_ *= std::min(1.0, curvature_ / penalty_);
    measure_dual();
  }
  measures_rows_ = measures_rows_ || std::max(primal_, dual_) <= tolerance;
  if (measures_rows_) measure_rows(vanishes ? std::max(primal_size, 1e-6 * primal_peak_) : primal_size, penalty > 0);
  const double wanted = 0.02 * std::max(std::min(primal_, 1.0), tolerance) * dual_scale;
  accuracy_ = std::min(wanted, 0.1 * std::max(dual_residual, wanted / 100));
}

// Generously, from the slopes a hundredth away. Terms without any slope, such as sets, suit every penalty.
double SplitRun::curvature_of_terms() {
  double sum = 0;
  for (Side* side : {&y_, &z_}) {
    const double reach = pulled_norm(*side, side->image);
    if (reach > 0) sum += 1e5 * side->block.slope_near(side->x, penalty_) / reach;
  }
  return sum > 0 ? sum : infinity;
}

// One huge row must not hide another that is violated, or that still moves. A row that tends to 0 has a floor, as a
// variable has in stopping::Sizes, and takes on the rounding errors of the others.
void SplitRun::measure_rows(double primal_size, bool has_guess) {
  constexpr double noise_share = 1e-8;
  const double unit = std::min(primal_size, 1.0);
  const double slack = stopping::accuracy_for(loop_.tolerance()) / loop_.tolerance();
  for (Index i = 0; i < c_.size(); ++i) {
    double terms = std::abs(c_[i]);
    for (const Side* side : {&y_, &z_})
      CsrView(side->block.matrix()).for_row(i, [&](Index j, double entry) { terms += std::abs(entry * side->x[j]); });
    const double scale =
        slack * (terms + stopping::Sizes::floor_share * std::min(row_peaks_[i], unit) + noise_share * primal_size);
    primal_ = std::max(primal_, relative(std::abs(residual_[i]), scale));
    if (has_guess) dual_ = std::max(dual_, relative(std::abs(z_.image[i] - guess_[i]), scale));
  }
}

std::optional<Ending> SplitRun::finish_iteration() {
  const double measure = max_or_nan(primal_, dual_);
  loop_.record(measure, shows_z ? z_.x : y_.x);
  if (measure <= loop_.tolerance()) return Ending{Status::converged};
  if (!std::isfinite(measure))
    return Ending{Status::non_finite, "a subproblem has no finite solution; check that each term is bounded below"};
  if (const auto limit = loop_.limit_reached()) return Ending{*limit};
  if (options_.adaptive && options_.method != SplitMethod::dual_ascent && curvature_ < penalty_) {
    kernels::fill(u_, 0);  // they are the penalty's work
    penalty_ = middle_penalty_ = curvature_ / 1e3;
  }
  return std::nullopt;
}

void SplitRun::move_multipliers(double step) { kernels::axpy(step, residual_, u_); }

// A constraint that holds of itself drives the penalty down, and the dual residual's scale must not follow it.
void SplitRun::balance_penalty() {
  if (primal_ <= epsilon) {
    const double curvature = curvature_of_terms();
    least_weight_ = curvature < infinity ? curvature / 1e4 : 0;
  }
  const double factor = std::clamp(std::sqrt((primal_ + 1e-16) / (dual_ + 1e-16)), 0.03, 30.0);
  const double moved = penalty_ * factor / middle_penalty_;
  if ((factor > 3 || factor < 1.0 / 3) && moved > 1e-15 && moved < 1e15) penalty_ *= factor;
}

// Balancing cannot find its way from a penalty that rounding hides beside the curvature, or that hides the curvature.
void SplitRun::start_near_curvature() {
  const double natural = options_.adaptive ? std::max(y_.block.natural_penalty(), z_.block.natural_penalty()) : 0;
  if (natural > 0 && (penalty_ < 1e-8 * natural || penalty_ > 1e8 * natural)) penalty_ = middle_penalty_ = natural;
}

// The penalty changes ever more rarely, which keeps the method convergent and the factorizations few.
Ending SplitRun::admm() {
  start_near_curvature();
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
  start_near_curvature();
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
    if (options_.adaptive && is_slow && sweeps < 50 && penalty_ < 1e15 * middle_penalty_) penalty_ *= 4;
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
