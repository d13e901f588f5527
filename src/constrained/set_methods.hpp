// The two methods that know their set only through an oracle. Their caller judges each iterate.
#pragma once

#include "core/iteration_loop.hpp"
#include "orthant/constrained/sets.hpp"
#include "smooth/evaluator.hpp"

namespace orthant::constrained {

struct SetIterate {
  const smooth::Iterate& point;
  double stationarity;
  std::optional<double> gap;
  bool is_start;
};

/// Returns why the run is over, if it is.
using SetJudge = FunctionRef<std::optional<Ending>(const SetIterate&)>;

/// A `stationarity` within `tolerance` has been confirmed entry by entry.
[[nodiscard]] Ending projected_gradient(smooth::Evaluator& f, const ProximalOperator& set, ConstVectorView x0,
                                        double tolerance, SetJudge judge);
[[nodiscard]] Ending frank_wolfe(smooth::Evaluator& f, const LinearOracle& set, ConstVectorView x0, FrankWolfeStep kind,
                                 SetJudge judge);

}  // namespace orthant::constrained
