// Minimising the mean of many terms by mini-batch stochastic gradient.
#pragma once

#include "orthant/smooth/minimize.hpp"

namespace orthant {

struct FiniteSum {
  Index count = 0;
  /// Returns the mean of these terms at x, and overwrites `gradient` with the mean of their gradients.
  std::function<double(ConstVectorView x, ConstIndexView terms, VectorView gradient)> batch{};
};

/// The share of `step_size` after t of T epochs, where t counts parts of an epoch too.
enum class StepSchedule {
  constant,
  inverse_sqrt,  ///< 1 / sqrt(1 + t)
  inverse,       ///< 1 / (1 + t)
  cosine,        ///< (1 + cos(pi t / T)) / 2
};

struct FiniteSumOptions {
  double step_size = 0.01;
  StepSchedule schedule = StepSchedule::inverse_sqrt;
  Index batch_size = 32;
  double momentum = 0;
  /// Return the mean of the points, weighted by their number so that the first fade (Polyak and Ruppert).
  bool averaging = false;
  /// Each epoch goes through the terms in a new random order.
  Index seed = 0;

  /// If set, the whole gradient is computed after each epoch and compared with this share of its first value.
  /// If not, all epochs run and the status is `iteration_limit`.
  std::optional<double> tolerance{};
  /// Epochs: 100 if unset.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

/// The report's objective and gradient are those of the whole sum at x.
[[nodiscard]] ORTHANT_API Minimum minimize_sum(const FiniteSum& sum, ConstVectorView x0,
                                               const FiniteSumOptions& options = {});

}  // namespace orthant
