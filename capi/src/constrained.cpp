// The C functions for nonlinear programs and for the dual methods.
#include "constrained/tables.hpp"
#include "core/checks.hpp"
#include "objective.hpp"
#include "options.hpp"
#include "program.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

struct orthant_nonlinear_program {
  NonlinearProgram description;
};

namespace {

/// The residuals and the multipliers stand beside the other values.
template <class Described>
orthant_result flattened(const Described& described) {
  orthant_result result = result_of(described);
  for (Record part : {result_of(described.residuals).values, result_of(described.multipliers).values})
    std::move(part.begin(), part.end(), std::back_inserter(result.values));
  return result;
}

orthant_result dual_result(DualSolution answer) { return flattened(answer.report).with("x", std::move(answer.x)); }

}  // namespace

int32_t orthant_nonlinear_program_create(const orthant_objective* objective, const orthant_program* linear,
                                         orthant_nonlinear_program** program) {
  return create(
      program, [&] { return NonlinearProgram{.objective = objective_of(objective), .linear = polyhedron_of(linear)}; });
}

int32_t orthant_nonlinear_program_destroy(orthant_nonlinear_program* program) { return destroy(program); }

int32_t orthant_nonlinear_program_set_constraints(orthant_nonlinear_program* program,
                                                  const orthant_residuals* constraints, const double* lower,
                                                  const double* upper, int64_t length,
                                                  orthant_weighted_hessian_callback hessian) {
  return guarded([&] {
    NonlinearProgram& description = required(program, "program").description;
    Vector low(array(lower, length, "lower"));
    Vector high(array(upper, length, "upper"));
    require_match("lower", length, "entries", "constraints", required(constraints, "constraints").functions.count,
                  "values");
    description.constraints = constraints->functions;
    description.constraint_lower = std::move(low);
    description.constraint_upper = std::move(high);
    description.constraint_hessian = nullptr;
    if (hessian == nullptr) return;
    description.constraint_hessian = [hessian, user = constraints->user](ConstVectorView x, ConstVectorView weights) {
      return created_by([&](orthant_matrix** matrix) {
        return hessian(user, x.data(), x.size(), weights.data(), weights.size(), matrix);
      });
    };
  });
}

int32_t orthant_minimize_constrained(const orthant_nonlinear_program* program, const double* x0, int64_t length,
                                     const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    auto [x, report] = minimize_constrained(required(program, "program").description, array(x0, length, "x0"),
                                            options_from<ConstrainedOptions>(options));
    return flattened(report).with("x", std::move(x)).with("central_path", std::move(report.central_path));
  });
}

int32_t orthant_check_kkt(const orthant_nonlinear_program* program, const double* x, int64_t length,
                          const double* multipliers, int64_t multiplier_count, orthant_result** result) {
  return create(result, [&] {
    const NonlinearProgram& description = required(program, "program").description;
    const ConstVectorView point = array(x, length, "x");
    if (multiplier_count == 0) return flattened(check_kkt(description, point));
    const ConstVectorView all = array(multipliers, multiplier_count, "multipliers");
    const Index rows = description.linear.A.rows();
    const Index count = description.constraints.count;
    require_match("multipliers", all.size(), "entries", "the program", length + rows + count,
                  "variables and constraints");
    return flattened(check_kkt(description, point,
                               Multipliers{Vector(all.segment(0, length)), Vector(all.segment(length, rows)),
                                           Vector(all.segment(length + rows, count))}));
  });
}

int32_t orthant_optimize_by_dual(const orthant_program* program, const orthant_options* options,
                                 orthant_result** result) {
  return create(
      result, [&] { return dual_result(optimize_by_dual(quadratic_of(program), options_from<DualOptions>(options))); });
}

int32_t orthant_minimize_separable(const orthant_objective* const* objectives, const orthant_program* const* blocks,
                                   int64_t count, const double* row_lower, const double* row_upper, int64_t rows,
                                   const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    std::vector<Subproblem> parts;
    for (Index k = 0; k < count; ++k) {
      const QuadraticProgram& block = quadratic_of(array(blocks, count, "blocks")[k]);
      parts.push_back({objective_of(array(objectives, count, "objectives")[k]), block.A, block.lower, block.upper});
    }
    return dual_result(minimize_separable(parts, array(row_lower, rows, "row_lower"),
                                          array(row_upper, rows, "row_upper"), options_from<DualOptions>(options)));
  });
}
