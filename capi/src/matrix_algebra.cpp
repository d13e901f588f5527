// The C functions that compute with matrix handles.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "matrix.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

int32_t orthant_matrix_apply(const orthant_matrix* a, int32_t transpose, const double* x, int64_t x_length, double* y,
                             int64_t y_length) {
  return guarded(
      [&] { operator_of(a).apply(array(x, x_length, "x"), array(y, y_length, "y"), to_transpose(transpose)); });
}

int32_t orthant_matrix_transpose(const orthant_matrix* a, orthant_matrix** transposed) {
  return create(transposed,
                [&] { return with_entries(a, [](const auto& A) { return orthant_matrix{transpose(A)}; }); });
}

int32_t orthant_matrix_add(double alpha, const orthant_matrix* a, double beta, const orthant_matrix* b,
                           orthant_matrix** sum) {
  return create(sum, [&]() -> orthant_matrix {
    if (is_sparse(a) && is_sparse(b)) return {add(alpha, sparse_of(a), beta, sparse_of(b))};
    const Matrix A = dense_copy(a);
    Matrix B = dense_copy(b);
    require_match("A", A.rows(), "rows", "B", B.rows(), "rows");
    require_match("A", A.cols(), "columns", "B", B.cols(), "columns");
    kernels::axpby(alpha, A.values(), beta, B.values());
    return {std::move(B)};
  });
}

int32_t orthant_matrix_multiply(const orthant_matrix* a, const orthant_matrix* b, orthant_matrix** product) {
  return create(product, [&]() -> orthant_matrix {
    if (!is_sparse(a) && !is_sparse(b)) return {orthant::product(dense_of(a), dense_of(b))};
    if (is_sparse(a) && is_sparse(b)) return {sparse_of(a) * sparse_of(b)};
    return {(sparse_copy(a) * sparse_copy(b)).to_dense()};
  });
}

int32_t orthant_matrix_compute_ordering(const orthant_matrix* a, const char* ordering, int64_t* order, int64_t length,
                                        int32_t base) {
  return guarded([&] {
    const auto method = static_cast<Ordering>(choice_of(ordering, "ordering", ordering_names));
    copy_out(compute_ordering(sparse_of(a), method), order, length, base, "the order");
  });
}

int32_t orthant_matrix_permute(const orthant_matrix* a, const int64_t* row_order, int64_t row_length,
                               const int64_t* column_order, int64_t column_length, int32_t base,
                               orthant_matrix** permuted) {
  return create(permuted, [&]() -> orthant_matrix {
    SparseMatrix B = permute(sparse_copy(a), indices_from(row_order, row_length, base, "row_order"),
                             indices_from(column_order, column_length, base, "column_order"));
    if (is_sparse(a)) return {std::move(B)};
    return {B.to_dense()};
  });
}
