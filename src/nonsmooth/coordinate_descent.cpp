// Proximal coordinate and block coordinate descent (Tseng and Yun). Each block steps by 1 over its own curvature,
// which it learns from the change of its partial derivatives; for one variable of a quadratic the step is then exact.
// After each sweep a proximal gradient step gives the point that is tested and kept; the sweeps go on without it.
#include "core/checkpoint.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "nonsmooth/composite_run.hpp"

namespace orthant::nonsmooth {
namespace {

std::vector<Index> block_offsets(const Model& g, Index size, Index groups_per_block) {
  const Index groups = g.group_offsets.empty() ? size : g.group_offsets.size() - 1;
  std::vector<Index> offsets;
  for (Index k = 0; k < groups; k += std::min(groups_per_block, groups))
    offsets.push_back(g.group_offsets.empty() ? k : g.group_offsets[k]);
  offsets.push_back(size);
  return offsets;
}

class CoordinateDescent {
 public:
  CoordinateDescent(CompositeRun& run, const CompositeOptions& options)
      : run_(run),
        order_(options.coordinate_order),
        random_(static_cast<std::uint64_t>(options.seed)),
        offsets_(block_offsets(run.g(), run.size(), options.block_size)),
        point_(run.size()),
        checked_(run.size()),
        old_(run.size()),
        slopes_(run.size()),
        new_slopes_(run.size()),
        trial_(run.size()),
        is_exact_(std::ssize(offsets_) - 1),
        is_measured_(is_exact_.size()) {}

  Ending run() {
    if (!run_.start(point_)) return no_finite_start;
    if (const auto limit = run_.limit_reached()) return {*limit};
    const Index blocks = is_exact_.size();
    curvatures_ = Vector(blocks, 1 / run_.step);
    while (true) {
      // Renewed for each sweep, so that rounding errors do not pile up in what it keeps.
      const Objective& f = run_.f().objective();
      partials_ = f.partials ? call_user(f.partials, point_.x) : Partials{};
      has_moved_ = false;
      for (Index k = 0; k < blocks; ++k) update(order_ == CoordinateOrder::cyclic ? k : random_.below(blocks));
      run_.known_curvature = has_moved_ ? 0 : kernels::norm_inf(curvatures_);
      run_.f().evaluate(point_);
      if (!std::isfinite(point_.value))
        return {Status::non_finite, "the smooth term is no longer finite; add bounds that keep x inside the domain"};
      if (!run_.step_safely(point_, checked_)) return no_step;
      if (run_.is_blurred(checked_)) run_.sharpen(point_, offsets_, curvatures_, checked_);
      if (const auto ending = run_.arrive(checked_)) return *ending;
    }
  }

 private:
  void differentiate(Index first, VectorView slopes) {
    if (!partials_.derivative) {
      run_.f().evaluate(point_);
      for (Index k = 0; k < slopes.size(); ++k)
        slopes[k] = point_.value < infinity ? point_.gradient[first + k] : infinity;
      return;
    }
    const CallbackScope outside;
    for (Index k = 0; k < slopes.size(); ++k) slopes[k] = partials_.derivative(point_.x, first + k);
  }

  /// Returns whether anything changed.
  bool move_to(Index first, ConstVectorView values) {
    bool has_moved = false;
    for (Index k = 0; k < values.size(); ++k) {
      const double change = values[k] - std::exchange(point_.x[first + k], values[k]);
      if (change != 0 && partials_.moved) {
        const CallbackScope outside;
        partials_.moved(first + k, change);
      }
      has_moved = has_moved || change != 0;
      has_moved_ = has_moved_ || std::abs(change) > 16 * epsilon * std::abs(values[k]);
    }
    return has_moved;
  }

  void update(Index block) {
    const Index first = offsets_[static_cast<std::size_t>(block)];
    const Index size = offsets_[static_cast<std::size_t>(block) + 1] - first;
    const VectorView trial(trial_.data(), size);
    double& curvature = curvatures_[block];
    std::copy_n(&point_.x[first], size, old_.data());
    differentiate(first, {slopes_.data(), size});
    // A curvature from a steep start can be so high that no step shows the true one.
    if (!is_measured_[block]) {
      const double slope = kernels::norm_inf(slopes_.segment(0, size));
      if (slope > 0) curvature = std::min(curvature, 1e12 * slope / kernels::norm_inf(old_.segment(0, size)));
    }
    for (int tries = 0; tries < 60; ++tries) {
      for (Index k = 0; k < size; ++k) trial[k] = old_[k] - slopes_[k] / curvature;
      run_.g().apply_to_block(first, trial, 1 / curvature, trial);
      if (!std::all_of(trial.begin(), trial.end(), [](double entry) { return std::isfinite(entry); })) break;
      if ((!move_to(first, trial) && tries == 0) || is_exact_[block]) return;
      differentiate(first, {new_slopes_.data(), size});
      double squared = 0;
      double bend = 0;
      double length = 0;
      for (Index k = 0; k < size; ++k) {
        squared += (trial[k] - old_[k]) * (trial[k] - old_[k]);
        bend += (trial[k] - old_[k]) * (new_slopes_[k] - slopes_[k]);
        length += trial[k] * trial[k];
      }
      if (squared <= 1e-26 * length) return;  // the change of the slopes is rounding
      const double seen = bend / squared;
      is_measured_[block] = true;
      const bool descends = std::isfinite(seen) && seen <= 1.001 * curvature;
      is_exact_[block] =
          size == 1 && run_.f().objective().is_quadratic && squared > 1e-8 * length && seen > 1e-6 * curvature;
      if (is_exact_[block]) {
        curvature = seen;
      } else if (descends) {
        curvature = std::max({1.1 * seen, curvature / (size == 1 ? 100 : 2), 1e-100});
        return;
      } else {
        curvature = std::isfinite(seen) ? std::min(1.5 * seen, 100 * curvature) : 10 * curvature;
      }
    }
    move_to(first, {old_.data(), size});
  }

  CompositeRun& run_;
  CoordinateOrder order_;
  Random random_;
  std::vector<Index> offsets_;
  smooth::Iterate point_;
  ProximalPoint checked_;
  Partials partials_;
  Vector curvatures_;
  Vector old_;
  Vector slopes_;
  Vector new_slopes_;
  Vector trial_;
  BasicVector<bool> is_exact_;
  BasicVector<bool> is_measured_;
  bool has_moved_ = false;  // in this sweep, by more than rounding
};

}  // namespace

Ending coordinate_descent(CompositeRun& run, const CompositeOptions& options) {
  if (!run.g().apply_to_block)
    fail(ErrorCode::invalid_argument, "method coordinate needs a separable g, such as l1, group_l2 or a box");
  return CoordinateDescent(run, options).run();
}

}  // namespace orthant::nonsmooth
