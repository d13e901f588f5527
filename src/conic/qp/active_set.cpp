// The dual active-set method of Goldfarb and Idnani. From the minimum on a working set it brings in one violated
// constraint after another, dropping those whose multipliers reach zero. It needs no feasible start, and since the
// objective rises with each constraint brought in, no working set returns however degenerate the solution is.
//
// The method needs a positive definite Q. Otherwise it solves a sequence of proximal problems, each adding
// weight |x - centre|^2 / 2 and starting from the last one's working set; for an LP that sequence is finite.
#include "conic/qp/methods.hpp"
#include "conic/qp/working_factors.hpp"
#include "core/kernels.hpp"
#include "core/memory.hpp"

namespace orthant::qp {
namespace {

/// One side of a pair of bounds: sign (value - bound) >= 0.
struct Side {
  Index k;
  double sign;
};

class ActiveSet {
 public:
  ActiveSet(Attempt& attempt, ConstVectorView start)
      : attempt_(attempt),
        program_(attempt.program()),
        n_(program_.n()),
        x_(start.empty() ? Vector(n_) : Vector(start)),
        centre_(x_),
        normal_(n_),
        step_(n_),
        multipliers_(n_ + 1),
        dual_step_(n_),
        is_skipped_(program_.lower.size()) {
    require_memory("the dense factors of active_set", 24 * static_cast<double>(n_) * static_cast<double>(n_));
    for (Index k = 0; k < program_.lower.size(); ++k) {
      if (program_.is_equality(k)) working_.push_back({.k = k, .sign = 1});
    }
    for (Index k = 0; !start.empty() && k < program_.lower.size(); ++k) {
      for (const Side side : {Side{k, 1}, Side{k, -1}}) {
        if (!program_.is_equality(k) && std::abs(shortfall(side)) <= 1e-6 * (1 + std::abs(program_.clamp(k, 0))))
          working_.push_back(side);
      }
    }
  }

  Ending run() {
    constexpr int most_rounds = 200;
    for (weight_ = 0; !factorize(); weight_ = std::max(1e-3, 100 * weight_)) {
      if (weight_ > 1e12) return end(std::nullopt);
    }
    double last_error = infinity;
    for (int round = 0, idle = 0; round < most_rounds && idle < 8; ++round) {
      if (const auto limit = attempt_.limit_reached()) return end(limit);
      centre_ = x_;
      minimize_on_working_set();
      if (const auto ending = bring_in_violated()) return end(ending);
      polish();
      kernels::subtract(x_, centre_, step_);
      const double error = submit(weight_ * kernels::norm_inf(step_));
      attempt_.record(error, x_);
      if (error <= 1e-5 * attempt_.tolerance() || (attempt_.is_solved() && error > last_error / 2)) break;
      if (weight_ > 0 && attempt_.submit_unboundedness(step_)) return {Status::dual_infeasible};
      const bool is_slow = error > std::exchange(last_error, error) / 10;
      if (is_slow && !lighten()) idle += error > 0.99 * attempt_.error() ? 1 : 0;
    }
    return gave_up(attempt_);
  }

 private:
  Ending end(std::optional<Status> status) {
    submit(infinity);
    return status && status != Status::inaccurate && !attempt_.is_solved() ? Ending{*status} : gave_up(attempt_);
  }

  double submit(double own_error) {
    Point point{.x = x_, .multipliers = Vector(program_.lower.size())};
    for (Index p = 0; p < factors_.count(); ++p) point.multipliers[working(p).k] = working(p).sign * multipliers_[p];
    return attempt_.submit(point, own_error);
  }

  /// A lighter proximal term takes longer steps.
  bool lighten() {
    if (weight_ <= 1e-9) return false;
    weight_ /= 100;
    if (factorize()) return true;
    weight_ *= 100;
    return false;
  }

  [[nodiscard]] Side working(Index position) const { return working_[static_cast<std::size_t>(position)]; }

  void for_normal(Index k, const auto& visit) const {
    k < n_ ? visit(k, 1.0) : CsrView(program_.A).for_row(k - n_, visit);
  }

  /// Positive if the side is violated.
  [[nodiscard]] double shortfall(Side side) const {
    double value = 0;
    for_normal(side.k, [&](Index j, double entry) { value += entry * x_[j]; });
    return side.sign * (program_.pressed_bound(side.k, side.sign) - value);
  }

  double consider(Side side) {
    kernels::fill(normal_, 0);
    for_normal(side.k, [&](Index j, double entry) { normal_[j] = side.sign * entry; });
    return factors_.consider(normal_);
  }

  /// Keeps the independent ones among the working constraints.
  bool factorize() {
    Matrix H = program_.Q.to_dense();
    for (Index j = 0; j < n_; ++j) H(j, j) += weight_;
    if (!factors_.reset(std::move(H))) return false;
    for (const Side side : std::exchange(working_, {})) {
      if (consider(side) > 0) add(side);
    }
    return true;
  }

  void add(Side side) {
    factors_.add_considered();
    working_.push_back(side);
  }

  void drop(Index position) {
    std::copy(&multipliers_[position] + 1, multipliers_.end(), &multipliers_[position]);
    working_.erase(working_.begin() + position);
    factors_.drop(position);
  }

  /// Goes to the minimum on the working set, which also removes the rounding errors of earlier steps.
  void polish() {
    Vector gradient = gradient_at(program_, x_);
    for (Index j = 0; j < n_; ++j) gradient[j] += weight_ * (x_[j] - centre_[j]);
    for (Index p = 0; p < factors_.count(); ++p) multipliers_[p] = shortfall(working(p));
    factors_.minimize(gradient, multipliers_, step_);
    kernels::axpy(1, step_, x_);
    for (const Side side : working_) {
      if (side.k < n_) x_[side.k] = program_.pressed_bound(side.k, side.sign);
    }
  }

  /// Drops constraints until every multiplier has the right sign.
  void minimize_on_working_set() {
    while (true) {
      polish();
      Index worst = -1;
      for (Index p = 0; p < factors_.count(); ++p) {
        if (!program_.is_equality(working(p).k) && multipliers_[p] < (worst < 0 ? 0 : multipliers_[worst])) worst = p;
      }
      if (worst < 0) return;
      drop(worst);
    }
  }

  std::optional<Side> most_violated() {
    std::optional<Side> found;
    violation_ = 0;
    for (const Side side : working_) is_skipped_[side.k] = true;
    const double noise = 4 * epsilon * kernels::norm_inf(x_);
    for (Index k = 0; k < is_skipped_.size(); ++k) {
      if (is_skipped_[k]) continue;
      double value = 0;
      double size = 0;
      for_normal(k, [&](Index j, double entry) {
        value += entry * x_[j];
        size += std::abs(entry * x_[j]);
      });
      const double missing = program_.clamp(k, value) - value;
      if (std::abs(missing) <= std::max(violation_, 1e-13 * (1 + size) + noise)) continue;
      violation_ = std::abs(missing);
      found = Side{.k = k, .sign = missing > 0 ? 1.0 : -1.0};
    }
    for (const Side side : working_) is_skipped_[side.k] = false;
    return found;
  }

  /// Nothing once all constraints hold.
  std::optional<Status> bring_in_violated() {
    std::fill(is_skipped_.begin(), is_skipped_.end(), false);
    const Index most_changes = 50 * (is_skipped_.size() + 2);
    for (Index changes = 0; const auto side = most_violated(); ++changes) {
      if (const auto limit = attempt_.limit_reached()) return limit;
      if (changes == most_changes) return Status::inaccurate;
      if (!bring_in(*side)) {
        if (proves_contradiction(*side)) return Status::primal_infeasible;
        is_skipped_[side->k] = true;  // the working set implies it but for rounding
        minimize_on_working_set();
      }
      attempt_.record(violation_, x_);
    }
    return std::nullopt;
  }

  /// Raises the side's multiplier until it holds. False if nothing can give way.
  bool bring_in(Side side) {
    double multiplier = 0;
    while (true) {
      const double rate = consider(side);
      factors_.dual_step(dual_step_);
      const double noise = 1e-12 * kernels::norm_inf(dual_step_.segment(0, factors_.count()));
      const double full = rate > 0 ? std::max(shortfall(side), 0.0) / rate : infinity;
      double length = full;
      Index blocker = -1;
      for (Index p = 0; p < factors_.count(); ++p) {
        if (dual_step_[p] >= -noise || program_.is_equality(working(p).k)) continue;
        const double room = std::max(multipliers_[p], 0.0) / -dual_step_[p];
        if (room >= length) continue;
        length = room;
        blocker = p;
      }
      if (!std::isfinite(length) || (rate == 0 && shortfall(side) < 1e-10)) return false;
      if (rate > 0) {
        factors_.primal_step(step_);
        kernels::axpy(length, step_, x_);
      }
      for (Index p = 0; p < factors_.count(); ++p) multipliers_[p] += length * dual_step_[p];
      multiplier += length;
      if (blocker < 0) break;
      drop(blocker);
    }
    multipliers_[factors_.count()] = multiplier;
    add(side);
    return true;
  }

  /// The side's normal is a combination of the working ones, whose weights are Farkas's.
  bool proves_contradiction(Side side) {
    Vector weights(program_.lower.size());
    weights[side.k] = side.sign;
    for (Index p = 0; p < factors_.count(); ++p) weights[working(p).k] += working(p).sign * dual_step_[p];
    return attempt_.submit_infeasibility(weights.segment(n_, program_.m()), x_);
  }

  Attempt& attempt_;
  const Program& program_;
  Index n_;
  WorkingFactors factors_;
  std::vector<Side> working_;
  double weight_ = 0;
  double violation_ = 0;
  Vector x_;
  Vector centre_;
  Vector normal_;
  Vector step_;
  Vector multipliers_;
  Vector dual_step_;
  BasicVector<bool> is_skipped_;
};

}  // namespace

Ending active_set(Attempt& attempt, ConstVectorView start) { return ActiveSet(attempt, start).run(); }

}  // namespace orthant::qp
