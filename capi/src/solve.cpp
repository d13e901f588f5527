// The C functions for linear systems.
#include "dense/entries.hpp"
#include "linear/tables.hpp"
#include "options.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

int32_t orthant_solve(const orthant_matrix* a, const double* b, int64_t rows, int64_t cols, int64_t leading_dimension,
                      const orthant_options* options, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    const ConstMatrixView B(b, rows, cols, leading_dimension);
    auto [X, report] = with_matrix(a, [&](const auto& A) { return solve(A, B, options_from<SolveOptions>(options)); });
    return result_of(report).with("x", std::move(X));
  });
}

int32_t orthant_preconditioner_create(const orthant_matrix* a, const char* method, const orthant_options* /*options*/,
                                      orthant_matrix** approximate_inverse) {
  return create(approximate_inverse, [&] {
    static_cast<void>(choice_of(method, "method", choice_names("jacobi")));
    return jacobi(sparse_copy(a));
  });
}
