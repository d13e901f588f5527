// Estimating how fast a sequence converges.
#include <vector>

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "orthant/smooth/minimize.hpp"

namespace orthant {

// The slope of log errors[k + 1] against log errors[k]. A linear rate is fitted over the second half of the run, which
// evens out zigzags; a fast one has only its last few errors to show.
std::optional<double> convergence_order(ConstVectorView errors) {
  require_finite("errors", errors);
  const double rounding = 1e-14 * kernels::norm_inf(errors);
  Index end = errors.size();
  while (end > 0 && errors[end - 1] <= rounding) --end;
  if (end < 3) return std::nullopt;

  std::vector<double> logs;
  for (Index k = end - std::max<Index>(3, end > 12 ? end / 2 : 0); k < end; ++k)
    logs.push_back(std::log(std::max(errors[k], rounding)));
  const std::size_t last = logs.size() - 1;
  const double earlier_fall = logs[0] - logs[last - 1];
  const double later_fall = logs[1] - logs[last];
  const double last_fall = logs[last - 1] - logs[last];
  const double fall_before = logs[last - 2] - logs[last - 1];
  if (fall_before > 2 && last_fall > 1.2 * fall_before) return last_fall / fall_before;
  return earlier_fall > 0 && later_fall > 0 ? std::optional(later_fall / earlier_fall) : std::nullopt;
}

}  // namespace orthant
