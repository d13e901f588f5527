#include "nonsmooth/tables.hpp"

#include <numbers>

namespace orthant {

template <>
const Table<CompositeOptions>& table_of() {
  using Self = CompositeOptions;
  static constexpr auto restart_names = choice_names("adaptive", "fixed", "none");
  static constexpr auto order_names = choice_names("cyclic", "random");
  static const Table<Self> table(
      "composite options",
      {
          field<&Self::method>("method", "auto is accelerated", composite_method_names),
          field<&Self::step_size>("step_size", "a fixed step; unset, it is backtracked", positive_numbers),
          field<&Self::restart>("restart", "when the accelerated method forgets its momentum", restart_names),
          field<&Self::restart_period>("restart_period", "the iterations between fixed restarts", at_least(1)),
          field<&Self::coordinate_order>("coordinate_order", "how the next block is picked", order_names),
          field<&Self::block_size>("block_size", "the variables or groups that are updated together", at_least(1)),
          field<&Self::seed>("seed", "of the random order"),
      },
      control_fields<Self>("on stationarity (1e-8)"));
  return table;
}

template <>
const Table<CompositeReport>& table_of() {
  using Self = CompositeReport;
  static const Table<Self> table(
      "composite report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "f + g at x"),
          field<&Self::subgradient_norm>("subgradient_norm", "the largest entry of a subgradient of f + g at x"),
          field<&Self::stationarity>("stationarity", "the same, relative to the problem's size"),
          field<&Self::value_evaluations>("value_evaluations", "of f, finite differences included"),
          field<&Self::gradient_evaluations>("gradient_evaluations", "of the gradient that you gave"),
      });
  return table;
}

template <>
const Table<SplitOptions>& table_of() {
  using Self = SplitOptions;
  constexpr Range up_to_golden{.lowest = 0, .highest = std::numbers::phi, .excludes_lowest = true};
  static const Table<Self> table(
      "splitting options",
      {
          field<&Self::method>("method", "how the Lagrangian is minimised", split_method_names),
          field<&Self::penalty>("penalty", "its first weight; for dual_ascent the first step", positive_numbers),
          field<&Self::adaptive>("adaptive", "change the penalty or the step on the way"),
          field<&Self::dual_step>("dual_step", "the multipliers' step, in penalties", up_to_golden),
          field<&Self::start>("start", "the first z"),
          field<&Self::start_multipliers>("start_multipliers", "the first multipliers"),
      },
      control_fields<Self>("on both relative residuals (1e-8)"));
  return table;
}

template <>
const Table<SplitReport>& table_of() {
  using Self = SplitReport;
  static const Table<Self> table(
      "splitting report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "f(y) + g(z)"),
          field<&Self::primal_residual>("primal_residual", "the length of A y + B z - c, relative to its terms"),
          field<&Self::dual_residual>("dual_residual", "how far y and z are from optimal for the multipliers"),
          field<&Self::penalty>("penalty", "the last one"),
          field<&Self::factorizations>("factorizations", "of the quadratic terms' matrices"),
          field<&Self::multipliers>("multipliers", "the u of the Lagrangian f + g + u^T (A y + B z - c)"),
      });
  return table;
}

template <>
const Table<ConvexOptions>& table_of() {
  using Self = ConvexOptions;
  static constexpr auto rule_names = choice_names("auto", "diminishing", "polyak", "target_level");
  constexpr double largest = std::numeric_limits<double>::max();
  static const Table<Self> table(
      "convex options",
      {
          field<&Self::method>("method", "what is made of the subgradients", convex_method_names),
          field<&Self::bundle_size>("bundle_size", "the most cuts kept; unset, 2 n + 10 up to 100", at_least(2)),
          field<&Self::optimum>("optimum", "the least value, if it is known", from_to(-largest, largest)),
          field<&Self::step_size>("step_size", "the length of the first step", positive_numbers),
          field<&Self::step_rule>("step_rule", "of the subgradient method", rule_names),
          field<&Self::deflection>("deflection", "how much of a subgradient's turning back is removed", from_to(0, 2)),
      },
      control_fields<Self>("on the gap (1e-7)"));
  return table;
}

template <>
const Table<ConvexReport>& table_of() {
  using Self = ConvexReport;
  static const Table<Self> table(
      "convex report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "the value at x"),
          field<&Self::lower_bound>("lower_bound", "no feasible point has a lower value"),
          field<&Self::local_bound>("local_bound", "the same within 1 + the length of x, from x"),
          field<&Self::gap>("gap", "the objective's relative distance from the higher bound"),
          field<&Self::evaluations>("evaluations", "of the function"),
      });
  return table;
}

}  // namespace orthant
