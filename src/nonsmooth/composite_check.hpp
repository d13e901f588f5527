// The distance from a minimum of f + g (smooth/stopping/distance.hpp), for a point that has met the tolerance.
#pragma once

#include "nonsmooth/proximal_model.hpp"
#include "smooth/evaluator.hpp"
#include "smooth/stopping/distance.hpp"

namespace orthant::nonsmooth {

class CompositeCheck {
 public:
  /// Borrows both. If g is a set, f is evaluated only inside it.
  CompositeCheck(smooth::Evaluator& f, const Model& g, double tolerance) : f_(f), g_(g), tolerance_(tolerance) {}

  /// On the scale of the tolerance; the subgradient comes from a proximal `step`. Between two checks it repeats the
  /// last.
  [[nodiscard]] double measure(const smooth::Iterate& at, ConstVectorView subgradient, double step);

 private:
  smooth::Evaluator& f_;
  const Model& g_;
  double tolerance_;
  stopping::CheckSchedule schedule_;
  double last_ = infinity;
};

}  // namespace orthant::nonsmooth
