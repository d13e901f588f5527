#include "constrained/tables.hpp"

namespace orthant {
namespace {

template <class Self>
typename Table<Self>::Rows value_fields() {
  return {field<&Self::objective>("objective", "the value at x"),
          field<&Self::value_evaluations>("value_evaluations", "of the objective, finite differences included"),
          field<&Self::gradient_evaluations>("gradient_evaluations", "of the gradient that you gave")};
}

}  // namespace

template <>
const Table<ConstrainedOptions>& table_of() {
  using Self = ConstrainedOptions;
  static constexpr auto hessian_names = choice_names("auto", "exact", "quasi_newton");
  static const Table<Self> table(
      "constrained options",
      {field<&Self::method>("method", "auto chooses by the size and the derivatives", constrained_method_names),
       field<&Self::hessian>("hessian", "for sqp and interior_point; auto is exact if all are given", hessian_names)},
      control_fields<Self>("on every KKT residual (1e-8; with finite differences 1e-6)"));
  return table;
}

template <>
const Table<ConstrainedReport>& table_of() {
  using Self = ConstrainedReport;
  static const Table<Self> table(
      "constrained report", report_fields<Self>(), value_fields<Self>(),
      {field<&Self::barrier_weights>("barrier_weights", "one for each column of central_path")});
  return table;
}

template <>
const Table<KktResiduals>& table_of() {
  using Self = KktResiduals;
  static const Table<Self> table(
      "KKT residuals",
      {field<&Self::stationarity>("stationarity", "the gradient of the Lagrangian"),
       field<&Self::feasibility>("feasibility", "the violation of the bounds and constraints"),
       field<&Self::dual_feasibility>("dual_feasibility", "multipliers of a sign that no bound allows"),
       field<&Self::complementarity>("complementarity", "multipliers of constraints that are not active")});
  return table;
}

template <>
const Table<Multipliers>& table_of() {
  using Self = Multipliers;
  static const Table<Self> table(
      "multipliers", {field<&Self::bounds>("bound_multipliers", "one for each variable"),
                      field<&Self::rows>("row_multipliers", "one for each linear row"),
                      field<&Self::constraints>("constraint_multipliers", "one for each nonlinear constraint")});
  return table;
}

template <>
const Table<KktCheck>& table_of() {
  using Self = KktCheck;
  static const Table<Self> table(
      "KKT check", {field<&Self::active_bounds>("active_bounds", "the variables on a bound"),
                    field<&Self::active_rows>("active_rows", "the linear rows on or beyond a bound"),
                    field<&Self::active_constraints>("active_constraints", "the same for the nonlinear constraints")});
  return table;
}

template <>
const Table<SetOptions>& table_of() {
  static constexpr auto step_names = choice_names("pairwise", "away", "plain", "trust_region");
  static const Table<SetOptions> table(
      "set options", {field<&SetOptions::step_rule>("step_rule", "of the method of Frank and Wolfe", step_names)},
      control_fields<SetOptions>("on stationarity (1e-8; for Frank and Wolfe 1e-6)"));
  return table;
}

template <>
const Table<SetReport>& table_of() {
  using Self = SetReport;
  static const Table<Self> table(
      "set report", report_fields<Self>(), value_fields<Self>(),
      {field<&Self::stationarity>("stationarity", "the relative projected gradient, or the relative gap"),
       field<&Self::duality_gap>("duality_gap", "Frank and Wolfe's bound on the distance from the least value")});
  return table;
}

template <>
const Table<DualOptions>& table_of() {
  static const Table<DualOptions> table(
      "dual options", control_fields<DualOptions>("on every KKT residual (1e-8)"),
      {field<&DualOptions::start>("start", "for dual decomposition, an x at which every objective is finite")});
  return table;
}

template <>
const Table<DualReport>& table_of() {
  using Self = DualReport;
  static const Table<Self> table(
      "dual report", report_fields<Self>(),
      {field<&Self::objective>("objective", "the value at x"),
       field<&Self::lower_bounds>("lower_bounds", "the best value of the dual after each iteration"),
       field<&Self::upper_bounds>("upper_bounds", "for a QP, the best value at a feasible point")});
  return table;
}

}  // namespace orthant
