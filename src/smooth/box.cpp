#include "smooth/box.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/parallel.hpp"

namespace orthant::smooth {

Box::Box(ConstVectorView lower, ConstVectorView upper, Index size) : lower_(lower), upper_(upper) {
  if (!lower.empty()) require_match("lower", lower.size(), "entries", "x0", size, "entries");
  if (!upper.empty()) require_match("upper", upper.size(), "entries", "x0", size, "entries");
  for (Index i = 0; is_bounded() && i < size; ++i) {
    if (!(this->lower(i) <= this->upper(i)) || this->lower(i) == infinity || this->upper(i) == -infinity) {
      fail(ErrorCode::invalid_argument, "variable {} has the bounds {} and {}, between which there is no number", i,
           this->lower(i), this->upper(i));
    }
  }
}

void Box::project(VectorView x) const {
  if (!is_bounded()) return;
  parallel_for(x.size(), 1, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) x[i] = clamp(i, x[i]);
  });
}

double Box::projected_norm(ConstVectorView x, ConstVectorView gradient) const {
  if (!is_bounded()) return kernels::norm_inf(gradient);
  const auto largest_free = [&](Index begin, Index end) {
    double largest = 0;
    for (Index i = begin; i < end; ++i)
      largest = max_or_nan(largest, holds(i, x[i], gradient[i]) ? 0 : std::abs(gradient[i]));
    return largest;
  };
  return parallel_reduce(x.size(), 1, largest_free, max_or_nan);
}

double Box::longest_step(ConstVectorView x, ConstVectorView d) const {
  if (!is_bounded()) return infinity;
  const auto shortest = [&](Index begin, Index end) {
    double step = infinity;
    for (Index i = begin; i < end; ++i) {
      if (d[i] != 0) step = std::min(step, ((d[i] > 0 ? upper(i) : lower(i)) - x[i]) / d[i]);
    }
    return step;
  };
  return parallel_reduce(x.size(), 2, shortest, [](double a, double b) { return std::min(a, b); });
}

}  // namespace orthant::smooth
