#include "conic/qp/working_set.hpp"

#include "core/memory.hpp"
#include "core/simd.hpp"

namespace orthant::qp {

WorkingSet::WorkingSet(const Program& program)
    : x(program.n()),
      program_(program),
      n_(program.n()),
      normal_(n_),
      step_(n_),
      multipliers_(n_ + 1),
      dual_step_(n_),
      is_skipped_(program.lower.size()) {
  require_memory("the dense factors of the working set", 24 * static_cast<double>(n_) * static_cast<double>(n_));
  sides_.reserve(static_cast<std::size_t>(n_));
}

void WorkingSet::for_normal(Index k, const auto& visit) const {
  k < n_ ? visit(k, 1.0) : CsrView(program_.A).for_row(k - n_, visit);
}

double WorkingSet::shortfall(Side side) const {
  double value = 0;
  for_normal(side.k, [&](Index j, double entry) { value += entry * x[j]; });
  return side.sign * (program_.pressed_bound(side.k, side.sign) - value);
}

double WorkingSet::consider(Side side) {
  std::fill(normal_.begin(), normal_.end(), 0.0);
  for_normal(side.k, [&](Index j, double entry) { normal_[j] = side.sign * entry; });
  return factors_.consider(normal_);
}

void WorkingSet::propose(std::optional<double> closeness) {
  sides_.clear();
  for (Index k = 0; k < program_.lower.size(); ++k) {
    if (program_.is_equality(k)) sides_.push_back({.k = k, .sign = 1});
  }
  for (Index k = 0; closeness && k < program_.lower.size(); ++k) {
    for (const Side side : {Side{k, 1}, Side{k, -1}}) {
      const bool is_close = std::abs(shortfall(side)) <= *closeness * (1 + std::abs(program_.clamp(k, 0)));
      if (is_close && !program_.is_equality(k)) sides_.push_back(side);
    }
  }
}

bool WorkingSet::factorize(ConstMatrixView H) {
  if (!factors_.reset(H)) return false;
  std::erase_if(sides_, [&](Side side) {
    if (consider(side) == 0) return true;
    factors_.add_considered();
    return false;
  });
  return true;
}

bool WorkingSet::add(Side side) {
  if (consider(side) == 0) return false;
  factors_.add_considered();
  sides_.push_back(side);
  return true;
}

void WorkingSet::drop(Index position) {
  std::copy(&multipliers_[position] + 1, multipliers_.end(), &multipliers_[position]);
  sides_.erase(sides_.begin() + position);
  factors_.drop(position);
}

void WorkingSet::find_step(ConstVectorView gradient, VectorView step, bool restores) {
  for (Index p = 0; p < factors_.count(); ++p) multipliers_[p] = restores ? shortfall(side_at(p)) : 0;
  factors_.minimize(gradient, multipliers_, step);
}

Index WorkingSet::worst_multiplier() const {
  Index worst = -1;
  for (Index p = 0; p < factors_.count(); ++p) {
    if (!program_.is_equality(side_at(p).k) && multipliers_[p] < (worst < 0 ? 0 : multipliers_[worst])) worst = p;
  }
  return worst;
}

void WorkingSet::copy_multipliers(VectorView all) const {
  std::fill(all.begin(), all.end(), 0.0);
  for (Index p = 0; p < factors_.count(); ++p) all[side_at(p).k] = side_at(p).sign * multipliers_[p];
}

void WorkingSet::polish(Gradient gradient) {
  gradient(x, normal_);
  find_step(normal_, step_, true);
  for (Index j = 0; j < n_; ++j) x[j] += step_[j];
  for (const Side side : sides_) {
    if (side.k < n_) x[side.k] = program_.pressed_bound(side.k, side.sign);
  }
}

void WorkingSet::minimize(Gradient gradient) {
  polish(gradient);
  for (Index worst = worst_multiplier(); worst >= 0; worst = worst_multiplier()) {
    drop(worst);
    polish(gradient);
  }
}

std::optional<WorkingSet::Violated> WorkingSet::most_violated() {
  std::optional<Violated> found;
  for (const Side side : sides_) is_skipped_[side.k] = true;
  const double noise = 4 * epsilon * simd::max_abs(x.data(), n_);
  for (Index k = 0; k < is_skipped_.size(); ++k) {
    if (is_skipped_[k]) continue;
    double value = 0;
    double size = 0;
    for_normal(k, [&](Index j, double entry) {
      value += entry * x[j];
      size += std::abs(entry * x[j]);
    });
    const double missing = program_.clamp(k, value) - value;
    if (std::abs(missing) > (found ? found->amount : 0) && std::abs(missing) > 1e-13 * (1 + size) + noise)
      found = Violated{.side = {.k = k, .sign = missing > 0 ? 1.0 : -1.0}, .amount = std::abs(missing)};
  }
  for (const Side side : sides_) is_skipped_[side.k] = false;
  return found;
}

bool WorkingSet::bring_in(Side side) {
  double multiplier = 0;
  while (true) {
    const double rate = consider(side);
    factors_.dual_step(dual_step_);
    const double noise = 1e-12 * simd::max_abs(dual_step_.data(), factors_.count());
    double length = rate > 0 ? std::max(shortfall(side), 0.0) / rate : infinity;
    Index blocker = -1;
    for (Index p = 0; p < factors_.count(); ++p) {
      if (dual_step_[p] >= -noise || program_.is_equality(side_at(p).k)) continue;
      const double room = std::max(multipliers_[p], 0.0) / -dual_step_[p];
      if (room >= length) continue;
      length = room;
      blocker = p;
    }
    if (!std::isfinite(length) || (rate == 0 && shortfall(side) < 1e-10)) return false;
    if (rate > 0) {
      factors_.primal_step(step_);
      simd::axpby(length, step_.data(), 1, x.data(), n_);
    }
    for (Index p = 0; p < factors_.count(); ++p) multipliers_[p] += length * dual_step_[p];
    multiplier += length;
    if (blocker < 0) break;
    drop(blocker);
  }
  multipliers_[factors_.count()] = multiplier;
  factors_.add_considered();
  sides_.push_back(side);
  return true;
}

Vector WorkingSet::contradiction(Side side) const {
  Vector weights(program_.lower.size());
  weights[side.k] = side.sign;
  for (Index p = 0; p < factors_.count(); ++p) weights[side_at(p).k] += side_at(p).sign * dual_step_[p];
  return weights;
}

}  // namespace orthant::qp
