#include "smooth/tables.hpp"

namespace orthant {
namespace {

constexpr Range below_one = from_to(0, 0.999999);

template <class Options>
typename Table<Options>::Rows bound_fields() {
  return {field<&Options::lower>("lower", "a lower bound for each variable"),
          field<&Options::upper>("upper", "an upper bound for each variable")};
}

}  // namespace

template <>
const Table<MinimizeOptions>& table_of() {
  using Self = MinimizeOptions;
  static constexpr auto line_search_names =
      choice_names("auto", "fixed", "exact", "armijo", "goldstein", "wolfe", "strong_wolfe");
  static constexpr auto equality_names = choice_names("auto", "elimination", "feasible_start", "infeasible_start");
  static const Table<Self> table(
      "minimize options",
      {
          field<&Self::method>("method", "how the direction is found", minimize_method_names),
          field<&Self::line_search>("line_search", "how the step along it is chosen", line_search_names),
          field<&Self::step_size>("step_size", "the length of a fixed step", positive_numbers),
          field<&Self::lipschitz>("lipschitz", "the largest curvature, L", positive_numbers),
          field<&Self::strong_convexity>("strong_convexity", "the smallest curvature, mu", positive_numbers),
          field<&Self::momentum>("momentum", "for heavy_ball, the share of the last step that is repeated", below_one),
          field<&Self::memory>("memory", "the pairs that L-BFGS keeps; unset, from 30 for a small problem down to 6",
                               from_to(1, 1000)),
          field<&Self::radius>("radius", "the first radius of a trust region", positive_numbers),
          field<&Self::equality_method>("equality_method", "how Ax = b is kept", equality_names),
          field<&Self::record_history>("record_history", "keep the objective, gradient and step of each iteration"),
      },
      bound_fields<Self>(),
      control_fields<Self>("the share of its first value that the gradient or decrement must fall to (1e-8)"));
  return table;
}

template <>
const Table<MinimizeReport>& table_of() {
  using Self = MinimizeReport;
  static const Table<Self> table(
      "minimize report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "the value at x"),
          field<&Self::gradient_norm>("gradient_norm",
                                      "the largest entry of the gradient, projected or of the Lagrangian"),
          field<&Self::newton_decrement>("newton_decrement", "the length of Newton's step in the norm of the Hessian"),
          field<&Self::value_evaluations>("value_evaluations", "finite differences included"),
          field<&Self::gradient_evaluations>("gradient_evaluations", "of the gradient that you gave"),
          field<&Self::hessian_evaluations>("hessian_evaluations", "matrices and products"),
          field<&Self::primal_residual>("primal_residual", "the largest entry of Ax - b"),
          field<&Self::multipliers>("multipliers", "the y with gradient + A^T y = 0"),
          field<&Self::objective_history>("objective_history", "at the start and after each iteration"),
          field<&Self::gradient_history>("gradient_history", "the same for gradient_norm"),
          field<&Self::step_history>("step_history", "the length of each step"),
          field<&Self::convergence_order>("convergence_order", "estimated from the last steps"),
      });
  return table;
}

template <>
const Table<DerivativeCheck>& table_of() {
  using Self = DerivativeCheck;
  static const Table<Self> table(
      "derivative check",
      {
          field<&Self::gradient_error>("gradient_error", "the largest relative gap from finite differences"),
          field<&Self::hessian_error>("hessian_error", "the same for the Hessian"),
          field<&Self::hessian_product_error>("hessian_product_error", "the same for its product"),
          field<&Self::warnings>("warnings", "one for each derivative that is wrong"),
      });
  return table;
}

template <>
const Table<ScalarOptions>& table_of() {
  using Self = ScalarOptions;
  static const Table<Self> table(
      "scalar minimisation options",
      {
          field<&Self::method>("method", "for a minimum in one variable", scalar_method_names),
          field<&Self::lipschitz>("lipschitz", "a bound on the magnitude of the derivative", positive_numbers),
      },
      control_fields<Self>(
          "on x, as a share of the interval (1e-8); on the gap, as a share of lipschitz times it (1e-6)"));
  return table;
}

template <>
const Table<RootOptions>& table_of() {
  using Self = RootOptions;
  static const Table<Self> table(
      "root and fixed-point options",
      {
          field<&Self::method>("method", "for a root in one variable", root_method_names),
          field<&Self::multiplicity>("multiplicity", "of the root, for newton", at_least(1)),
          field<&Self::contraction>("contraction", "for a fixed point, a bound on the magnitude of the derivative",
                                    below_one),
      },
      control_fields<Self>("on x, relative (1e-12)"));
  return table;
}

template <>
const Table<ScalarReport>& table_of() {
  using Self = ScalarReport;
  static const Table<Self> table("report for one variable", report_fields<Self>(),
                                 {
                                     field<&Self::value>("value", "f(x); for a fixed point, g(x) - x"),
                                     field<&Self::evaluations>("evaluations", "of the function and its derivatives"),
                                     field<&Self::error_bound>("error_bound", "how far x can be from the answer"),
                                     field<&Self::gap>("gap", "how far any value in the interval can be below f(x)"),
                                 });
  return table;
}

template <>
const Table<ResidualOptions>& table_of() {
  using Self = ResidualOptions;
  static const Table<Self> table(
      "nonlinear least-squares and equation options",
      control_fields<Self>("on the residual, or its cosine with the Jacobian's columns (1e-8; for equations 1e-10)"),
      bound_fields<Self>(),
      {field<&Self::standard_errors>("standard_errors",
                                     "compute them; unset, unless a sparse Jacobian has over 1000 columns")});
  return table;
}

template <>
const Table<ResidualReport>& table_of() {
  using Self = ResidualReport;
  static const Table<Self> table(
      "nonlinear least-squares and equation report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "half the squared residual"),
          field<&Self::residual_norm>("residual_norm", "its length"),
          field<&Self::gradient_norm>("gradient_norm", "the largest entry of J^T r, projected"),
          field<&Self::residual_evaluations>("residual_evaluations", "finite differences included"),
          field<&Self::jacobian_evaluations>("jacobian_evaluations", "given or by finite differences"),
          field<&Self::standard_errors>("standard_errors", "of the variables"),
      });
  return table;
}

template <>
const Table<CenteringOptions>& table_of() {
  using Self = CenteringOptions;
  static const Table<Self> table(
      "centring and network options",
      {
          field<&Self::method>("method", "for the centre of Ax = b, x > 0", centering_method_names),
          field<&Self::start>("start", "a first x; for dual, first multipliers"),
      },
      control_fields<Self>("the share of its largest value that the decrement must fall to (1e-8)"));
  return table;
}

template <>
const Table<FiniteSumOptions>& table_of() {
  using Self = FiniteSumOptions;
  static constexpr auto schedule_names = choice_names("constant", "inverse_sqrt", "inverse", "cosine");
  static const Table<Self> table(
      "finite-sum options",
      {
          field<&Self::step_size>("step_size", "the first step, as a multiple of the gradient", positive_numbers),
          field<&Self::schedule>("schedule", "how the step shrinks with the epochs", schedule_names),
          field<&Self::batch_size>("batch_size", "the terms in one step", at_least(1)),
          field<&Self::momentum>("momentum", "the share of the last step that is repeated", below_one),
          field<&Self::averaging>("averaging", "return a weighted mean of the points"),
          field<&Self::seed>("seed", "of the order of the terms"),
      },
      control_fields<Self>("the share of its first value that the whole gradient must fall to; unset, all epochs run"));
  return table;
}

}  // namespace orthant
