// Watching an iterative method while it runs.
#pragma once

#include <functional>
#include <optional>

#include "orthant/core/vector.hpp"

namespace orthant {

/// The state after one iteration.
struct Progress {
  Index iteration = 0;  ///< Counts from 1.
  /// The method's running estimate of what it compares with the tolerance.
  double measure = 0;
  double seconds = 0;
  /// The current point, valid during the call. Empty in methods that form it only at the end.
  ConstVectorView x;
  /// Its value, in an optimisation.
  std::optional<double> objective;
  /// No iteration has ended since the last call, and the solve only asks whether to go on. `iteration` counts those
  /// done so far, so it is 0 during the set-up. `measure` and `objective` are NaN.
  bool is_interim = false;
};

enum class Action { proceed, stop };

/// Called on the caller's thread after every iteration, and twice a second during a longer step or set-up.
/// An exception that it throws reaches the caller.
using Monitor = std::function<Action(const Progress&)>;

}  // namespace orthant
