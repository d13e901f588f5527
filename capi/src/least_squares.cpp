// The C functions for least squares.
#include "linear/tables.hpp"
#include "options.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

int32_t orthant_least_squares(const orthant_matrix* a, const double* b, int64_t rows, int64_t cols,
                              int64_t leading_dimension, const orthant_options* options, orthant_result** result) {
  const auto fit = [&](const auto& A) {
    return least_squares(A, ConstMatrixView(b, rows, cols, leading_dimension),
                         options_from<LeastSquaresOptions>(options));
  };
  return create(result, [&] { return result_with_x(with_matrix(a, fit)); });
}

int32_t orthant_tikhonov_path(const orthant_matrix* a, const double* b, int64_t length, const double* lambdas,
                              int64_t count, const orthant_options* options, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    TikhonovPath path = with_entries(a, [&](const auto& A) {
      return tikhonov_path(A, array(b, length, "b"), array(lambdas, count, "lambdas"),
                           options_from<LeastSquaresOptions>(options));
    });
    return result_with_x(path).with("residual_norms", path.residual_norms).with("solution_norms", path.solution_norms);
  });
}

int32_t orthant_general_solution(const orthant_matrix* a, const double* b, int64_t length,
                                 const orthant_options* options, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    GeneralSolution all = with_entries(a, [&](const auto& A) {
      return general_solution(A, array(b, length, "b"), options_from<LeastSquaresOptions>(options));
    });
    return result_with_x(all).with("null_space", std::move(all.null_space));
  });
}

int32_t orthant_fit_polynomial(const double* t, const double* y, int64_t length, int64_t degree,
                               const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(fit_polynomial(array(t, length, "t"), array(y, length, "y"), degree,
                                        options_from<LeastSquaresOptions>(options)));
  });
}
