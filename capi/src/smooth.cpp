// The C functions for smooth optimisation in several variables.
#include "objective.hpp"
#include "options.hpp"
#include "result.hpp"
#include "smooth/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

int32_t orthant_minimize(const orthant_objective* objective, const double* x0, int64_t length,
                         const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(
        minimize(objective_of(objective), array(x0, length, "x0"), options_from<MinimizeOptions>(options)));
  });
}

int32_t orthant_minimize_with_equalities(const orthant_objective* objective, const double* x0, int64_t length,
                                         const orthant_matrix* a, const double* b, int64_t b_length,
                                         const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(with_entries(a, [&](const auto& A) {
      return minimize(objective_of(objective), array(x0, length, "x0"), A, array(b, b_length, "b"),
                      options_from<MinimizeOptions>(options));
    }));
  });
}

int32_t orthant_check_derivatives(const orthant_objective* objective, const double* x, int64_t length,
                                  orthant_result** result) {
  return create(result, [&] { return result_of(check_derivatives(objective_of(objective), array(x, length, "x"))); });
}

int32_t orthant_convergence_order(const double* errors, int64_t length, double* order) {
  return guarded([&] {
    required(order, "order") =
        convergence_order(array(errors, length, "errors")).value_or(std::numeric_limits<double>::quiet_NaN());
  });
}

int32_t orthant_nonlinear_least_squares(const orthant_residuals* residuals, const double* x0, int64_t length,
                                        const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(nonlinear_least_squares(required(residuals, "residuals").functions, array(x0, length, "x0"),
                                                 options_from<ResidualOptions>(options)));
  });
}

int32_t orthant_solve_nonlinear(const orthant_residuals* equations, const double* x0, int64_t length,
                                const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(solve_nonlinear(required(equations, "equations").functions, array(x0, length, "x0"),
                                         options_from<ResidualOptions>(options)));
  });
}

int32_t orthant_analytic_center(const orthant_matrix* a, const double* b, int64_t length,
                                const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(with_entries(a, [&](const auto& A) {
      return analytic_center(A, array(b, length, "b"), options_from<CenteringOptions>(options));
    }));
  });
}

int32_t orthant_equality_center(const orthant_matrix* a, const double* b, int64_t length,
                                const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(with_entries(a, [&](const auto& A) {
      return equality_center(A, array(b, length, "b"), options_from<CenteringOptions>(options));
    }));
  });
}

int32_t orthant_matrix_center(const orthant_matrix* const* a, const double* b, int64_t count,
                              const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    const ConstVectorView right_side = array(b, count, "b");
    std::vector<Matrix> matrices(static_cast<std::size_t>(count));
    std::transform(&required(a, "a"), a + count, matrices.begin(), dense_copy);
    return result_with_x(matrix_center(matrices, right_side, options_from<CenteringOptions>(options)));
  });
}

int32_t orthant_minimize_flow(const int64_t* tails, const int64_t* heads, int64_t arcs, int32_t base,
                              const double* supplies, int64_t nodes, orthant_arc_callback cost, void* user,
                              const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    required(cost, "cost");
    const IndexVector from = indices_from(tails, arcs, base, "tails");
    const IndexVector to = indices_from(heads, arcs, base, "heads");
    const auto cost_of = [&](Index arc, double flow) {
      ArcCost found;
      call_back(cost, user, arc + base, flow, &found.value, &found.slope, &found.curvature);
      return found;
    };
    return result_with_x(
        minimize_flow({.tails = from, .heads = to, .supplies = array(supplies, nodes, "supplies"), .cost = cost_of},
                      options_from<CenteringOptions>(options)));
  });
}

int32_t orthant_minimize_sum(int64_t count, int32_t base, orthant_batch_callback batch, void* user, const double* x0,
                             int64_t length, const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    required(batch, "batch");
    const Index first = offset_of(base);
    std::vector<Index> numbered;
    const auto mean_of = [&](ConstVectorView x, ConstIndexView terms, VectorView gradient) {
      numbered.assign(terms.begin(), terms.end());
      for (Index& term : numbered) term += first;
      double value = 0;
      call_back(batch, user, x.data(), x.size(), numbered.data(), terms.size(), &value, gradient.data());
      return value;
    };
    return result_with_x(minimize_sum({.count = count, .batch = mean_of}, array(x0, length, "x0"),
                                      options_from<FiniteSumOptions>(options)));
  });
}
