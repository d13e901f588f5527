// Choosing the step along a direction of descent.
//
// Near a minimum, differences in f drown in rounding long before the gradient does. There the decrease is judged from
// the slopes instead, as for a parabola (Hager and Zhang).
#pragma once

#include "smooth/evaluator.hpp"

namespace orthant::smooth {

/// Two values of f closer than this cannot be told apart.
[[nodiscard]] inline double noise_in(double value) { return 1e-12 * std::abs(value); }

struct SearchRequest {
  LineSearch rule;
  double first_step;
  double decrease = 1e-4;  ///< The share of the decrease that the slope promises which a step must gain.
  double curvature = 0.9;  ///< The Wolfe conditions' share of the first slope.
  double longest_step = infinity;
};

/// On success `to` is the new point with its gradient, and the step is returned; otherwise 0.
/// `slope` is the negative derivative at `from` along d.
[[nodiscard]] double search_line(Evaluator& evaluator, const Iterate& from, ConstVectorView d, double slope,
                                 const SearchRequest& request, Iterate& to);

/// The minimiser of the cubic with these values and slopes at a and b; NaN if it has none.
[[nodiscard]] double cubic_minimizer(double a, double value_a, double slope_a, double b, double value_b,
                                     double slope_b);

}  // namespace orthant::smooth
