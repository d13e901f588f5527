// The C functions for linear systems.
#include "linear/tables.hpp"
#include "options.hpp"
#include "orthant/linear/banded.hpp"
#include "orthant/linear/block.hpp"
#include "orthant/linear/toeplitz.hpp"
#include "result.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

using namespace orthant;
using namespace orthant::capi;

int32_t orthant_solve(const orthant_matrix* a, const double* b, int64_t rows, int64_t cols, int64_t leading_dimension,
                      const orthant_options* options, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    const ConstMatrixView B(b, rows, cols, leading_dimension);
    return result_with_x(
        with_matrix(a, [&](const auto& A) { return solve(A, B, options_from<SolveOptions>(options)); }));
  });
}

int32_t orthant_matrix_create_banded(const double* diagonals, int64_t lower, int64_t upper, int64_t size,
                                     int64_t leading_dimension, orthant_matrix** matrix) {
  return create(matrix, [&] {
    require_sparse_shape(lower, upper);
    SparseMatrix A =
        BandedMatrix(ConstMatrixView(diagonals, lower + upper + 1, size, leading_dimension), upper).to_sparse();
    require_finite("A", A);
    return A;
  });
}

int32_t orthant_matrix_create_toeplitz(const double* first_column, const double* first_row, int64_t size,
                                       orthant_matrix** matrix) {
  return create(matrix, [&] {
    return as_operator(ToeplitzMatrix(array(first_column, size, "first_column"), array(first_row, size, "first_row")));
  });
}

int32_t orthant_solve_toeplitz(const double* first_column, const double* first_row, const double* b, int64_t size,
                               const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    const ToeplitzMatrix A(array(first_column, size, "first_column"), array(first_row, size, "first_row"));
    return result_with_x(solve(A, array(b, size, "b"), options_from<SolveOptions>(options)));
  });
}

int32_t orthant_solve_low_rank(const double* diagonal, const orthant_matrix* u, const orthant_matrix* v,
                               const double* b, int64_t size, const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    const DiagonalPlusLowRank A{.diagonal = array(diagonal, size, "diagonal"), .B = dense_of(u), .C = dense_of(v)};
    return result_with_x(solve(A, array(b, size, "b"), options_from<SolveOptions>(options)));
  });
}

int32_t orthant_matrix_create_kkt(const orthant_matrix* h, const orthant_matrix* a, orthant_matrix** matrix) {
  return create(matrix, [&] {
    return with_pair(h, a, [](const auto& H, const auto& A) { return orthant_matrix{kkt_matrix(H, A)}; });
  });
}

int32_t orthant_solve_kkt(const orthant_matrix* h, const orthant_matrix* a, const double* f, int64_t f_length,
                          const double* g, int64_t g_length, const orthant_options* options, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    KktSolution answer = with_pair(h, a, [&](const auto& H, const auto& A) {
      return solve_kkt(H, A, array(f, f_length, "f"), array(g, g_length, "g"), options_from<KktOptions>(options));
    });
    return result_of(answer.report).with("x", std::move(answer.x)).with("y", std::move(answer.y));
  });
}
