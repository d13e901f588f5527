#include "conic/tables.hpp"

namespace orthant {
namespace {

template <class Self>
typename Table<Self>::Rows measure_fields() {
  return {
      field<&ProgramReport::objective>("objective", "the value at x"),
      field<&ProgramReport::dual_objective>("dual_objective", "the bound on the optimum that the multipliers give"),
      field<&ProgramReport::primal_residual>("primal_residual", "the relative violation of the constraints"),
      field<&ProgramReport::dual_residual>("dual_residual", "the relative violation of the dual constraints"),
      field<&ProgramReport::duality_gap>("duality_gap", "the relative difference of the two objectives"),
  };
}

}  // namespace

template <>
const Table<QpOptions>& table_of() {
  using Self = QpOptions;
  static const Table<Self> table(
      "LP and QP options",
      {field<&Self::method>("method", "auto chooses by the kind of constraints", qp_method_names),
       field<&Self::start>("start", "a guess of x, for active_set and projected_newton"),
       field<&Self::presolve>("presolve", "first remove the rows and variables that are settled")},
      control_fields<Self>("on both residuals and the duality gap (1e-7)"));
  return table;
}

template <>
const Table<QpReport>& table_of() {
  using Self = QpReport;
  static const Table<Self> table(
      "LP and QP report", report_fields<Self>(), measure_fields<Self>(),
      {field<&Self::row_multipliers>("row_multipliers", "the y of Q x + c = A^T y + z"),
       field<&Self::bound_multipliers>("bound_multipliers", "the z of Q x + c = A^T y + z"),
       field<&Self::certificate>("certificate", "weights of rows that contradict, or a direction without end"),
       field<&Self::analyses>("analyses", "how many sparse analyses the solve had to make")});
  return table;
}

template <>
const Table<SdpOptions>& table_of() {
  static const Table<SdpOptions> table("SDP options",
                                       control_fields<SdpOptions>("on both residuals and the duality gap (5e-7)"));
  return table;
}

template <>
const Table<SdpReport>& table_of() {
  using Self = SdpReport;
  static const Table<Self> table("SDP report", report_fields<Self>(), measure_fields<Self>(),
                                 {field<&Self::certificate>("certificate", "a direction without end")});
  return table;
}

}  // namespace orthant
