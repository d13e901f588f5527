// Decomposition with large working sets (Joachims; Wen and others). The cache holds the kernel matrix of one working
// set, on which pairs are optimised. Only the multipliers that then differ cost a pass over all samples.
#include "core/kernels.hpp"
#include "models/svm/machine.hpp"
#include "models/svm/pair_steps.hpp"

namespace orthant::models {
namespace {

class KernelSolver {
 public:
  KernelSolver(const TwoClasses& problem, const KernelRows& samples, double cache_megabytes)
      : problem_(problem),
        samples_(samples),
        n_(problem.labels.size()),
        largest_set_(
            std::min(n_, std::max<Index>(static_cast<Index>(std::sqrt(cache_megabytes * 1e6 / sizeof(double))), 4))),
        machine_{.beta = Vector(n_), .w = {}},
        outputs_(n_),
        change_(n_) {}

  Machine run(IterationLoop& loop) {
    SvmProgress progress(loop, 10);
    double scale = certify(problem_, outputs_, 0, machine_);
    machine_.ending = {loop.limit_reached().value_or(Status::inaccurate)};
    for (bool is_over = loop.limit_reached().has_value(); !is_over;) {
      if (const auto limit =
              loop.interruptibly([&] { optimize_working_set(choose_working_set(), loop.tolerance()); })) {
        machine_.ending = {*limit};
        break;
      }
      const double squared = machine_.squared_norm = std::max(kernels::dot(machine_.beta, outputs_), 0.0);
      scale = certify(problem_, outputs_, squared, machine_);
      is_over = progress.ends(problem_, squared, machine_);
      // Going to the best point on beta's ray makes an unbounded dual grow geometrically.
      if (problem_.is_hard && !is_over && squared > 0) rescale(kernels::norm1(machine_.beta) / squared);
    }
    rescale(scale);
    machine_.squared_norm *= scale * scale;
    return std::move(machine_);
  }

 private:
  void rescale(double factor) {
    kernels::scale(factor, machine_.beta);
    kernels::scale(factor, outputs_);
  }

  [[nodiscard]] double lower(Index i) const { return problem_.labels[i] > 0 ? 0 : -problem_.costs[i]; }
  [[nodiscard]] double upper(Index i) const { return problem_.labels[i] > 0 ? problem_.costs[i] : 0; }
  [[nodiscard]] double slope(Index i) const { return problem_.labels[i] - outputs_[i]; }

  /// The free multipliers, which every change disturbs, if they fit. Then in turn those that most want to rise and to
  /// fall. Returns the widest difference of slopes.
  double choose_working_set() {
    std::vector<Index> risers;
    std::vector<Index> fallers;
    std::vector<Index> free;
    for (Index i = 0; i < n_; ++i) {
      const bool can_rise = machine_.beta[i] < upper(i);
      const bool can_fall = machine_.beta[i] > lower(i);
      if (can_rise) risers.push_back(i);
      if (can_fall) fallers.push_back(i);
      if (can_rise && can_fall) free.push_back(i);
    }
    const Index wanted = std::min(largest_set_, 1024 + 3 * std::ssize(free) / 2);
    const auto sort_first = [&](std::vector<Index>& list, double sign) {
      const auto is_keener = [&](Index a, Index b) { return sign * slope(a) > sign * slope(b); };
      const auto end = list.begin() + std::min<Index>(wanted, std::ssize(list));
      std::nth_element(list.begin(), end, list.end(), is_keener);
      std::sort(list.begin(), end, is_keener);
    };
    sort_first(risers, 1);
    sort_first(fallers, -1);
    BasicVector<bool> is_chosen(n_);
    Index count = 0;
    const auto choose = [&](Index i) { count += count < wanted && !std::exchange(is_chosen[i], true) ? 1 : 0; };
    if (5 * std::ssize(free) < 4 * wanted) std::for_each(free.begin(), free.end(), choose);
    for (std::size_t k = 0; k < static_cast<std::size_t>(wanted); ++k) {
      if (k < risers.size()) choose(risers[k]);
      if (k < fallers.size()) choose(fallers[k]);
    }
    chosen_.clear();
    for (Index i = 0; i < n_; ++i) {
      if (is_chosen[i]) chosen_.push_back(i);
    }
    return risers.empty() || fallers.empty() ? 0 : slope(risers[0]) - slope(fallers[0]);
  }

  void optimize_working_set(double widest, double tolerance) {
    const Index size = std::ssize(chosen_);
    if (cache_.empty()) cache_ = Vector::uninitialized(largest_set_ * largest_set_);
    const MatrixView K(cache_.data(), size, size);
    if (chosen_ != cached_) samples_.fill_block(cached_ = chosen_, K);
    PairProblem pairs{K, Vector(size), Vector(size), Vector(size), Vector(size), Vector(size)};
    for (Index k = 0; k < size; ++k) {
      const Index i = chosen_[static_cast<std::size_t>(k)];
      pairs.diagonal[k] = K(k, k);
      pairs.beta[k] = machine_.beta[i];
      pairs.lower[k] = lower(i);
      pairs.upper[k] = upper(i);
      pairs.slopes[k] = slope(i);
    }
    // Near the end the gap is in proportion to the widest difference.
    const double share = std::clamp(0.3 * tolerance / machine_.gap, size == n_ ? 1e-3 : 0.03, 0.3);
    pairs.improve(share * widest, 50 * size + 1000);
    kernels::fill(change_, 0);
    for (Index k = 0; k < size; ++k) {
      const Index i = chosen_[static_cast<std::size_t>(k)];
      change_[i] = pairs.beta[k] - machine_.beta[i];
    }
    // The sums may be interrupted, so the machine changes only after them.
    Vector outputs = outputs_;
    samples_.add_sums(samples_, change_, outputs);
    outputs_ = std::move(outputs);
    for (Index k = 0; k < size; ++k) machine_.beta[chosen_[static_cast<std::size_t>(k)]] = pairs.beta[k];
  }

  const TwoClasses& problem_;
  const KernelRows& samples_;
  Index n_;
  Index largest_set_;
  Machine machine_;
  Vector outputs_;  // K beta
  Vector change_;
  Vector cache_;
  std::vector<Index> chosen_;
  std::vector<Index> cached_;
};

}  // namespace

Machine solve_with_kernel(const TwoClasses& problem, const KernelRows& samples, double cache_megabytes,
                          IterationLoop& loop) {
  return KernelSolver(problem, samples, cache_megabytes).run(loop);
}

}  // namespace orthant::models
