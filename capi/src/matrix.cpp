// Creating matrix handles, and reading them back.
#include "matrix.hpp"

#include "core/checks.hpp"
#include "dense/entries.hpp"
#include "options.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/sparse/gallery.hpp"
#include "sparse/csr.hpp"
#include "sparse/gallery/catalog.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace orthant::capi {

bool is_sparse(const orthant_matrix* handle) {
  return std::holds_alternative<SparseMatrix>(required(handle, "the matrix").content);
}

ConstMatrixView dense_of(const orthant_matrix* handle) {
  if (is_sparse(handle)) fail(ErrorCode::invalid_argument, "the matrix is sparse, but this function takes a dense one");
  if (const auto* owned = std::get_if<Matrix>(&handle->content)) return *owned;
  if (const auto* borrowed = std::get_if<ConstMatrixView>(&handle->content)) return *borrowed;
  fail(ErrorCode::invalid_argument, "the matrix is an operator, but this function needs its entries");
}

const SparseMatrix& sparse_of(const orthant_matrix* handle) {
  if (!is_sparse(handle)) fail(ErrorCode::invalid_argument, "this function takes a sparse matrix");
  return std::get<SparseMatrix>(handle->content);
}

LinearOperator operator_of(const orthant_matrix* handle) {
  if (const auto* given = std::get_if<LinearOperator>(&required(handle, "the matrix").content)) return *given;
  return with_entries(handle, [](const auto& A) { return as_operator(A); });
}

Matrix dense_copy(const orthant_matrix* handle) {
  return is_sparse(handle) ? sparse_of(handle).to_dense() : copy_of(dense_of(handle));
}

SparseMatrix sparse_copy(const orthant_matrix* handle) {
  return is_sparse(handle) ? sparse_of(handle) : SparseMatrix::from_dense(dense_of(handle));
}

}  // namespace orthant::capi

namespace {

enum class Layout { coo, csr, csc };

template <class Integer>
int32_t create_sparse(Layout layout, Index rows, Index cols, const Integer* outer, const Integer* inner,
                      const double* values, Index count, int32_t base, orthant_matrix** matrix) {
  return create(matrix, [&] {
    require_sparse_shape(rows, cols);
    const auto assemble = [&](auto from, const char* outer_name, Index outer_length, const char* inner_name) {
      return from(rows, cols, array(outer, outer_length, outer_name), array(inner, count, inner_name),
                  array(values, count, "values"), to_base(base));
    };
    if (layout == Layout::coo) return assemble(SparseMatrix::from_coo, "row_indices", count, "column_indices");
    if (layout == Layout::csr) return assemble(SparseMatrix::from_csr, "row_offsets", rows + 1, "column_indices");
    return assemble(SparseMatrix::from_csc, "column_offsets", cols + 1, "row_indices");
  });
}

LinearOperator::Apply wrap(orthant_apply_callback callback, void* user) {
  if (callback == nullptr) return {};
  return [callback, user](ConstVectorView x, VectorView y) {
    if (const int32_t code = callback(user, x.data(), x.size(), y.data(), y.size()); code != 0) {
      fail(ErrorCode::callback, "the operator's callback returned {}", code);
    }
  };
}

}  // namespace

int32_t orthant_matrix_create_dense(const double* values, int64_t rows, int64_t cols, int64_t leading_dimension,
                                    orthant_matrix** matrix) {
  return create(matrix, [&] { return copy_of(ConstMatrixView(values, rows, cols, leading_dimension)); });
}

int32_t orthant_matrix_borrow_dense(const double* values, int64_t rows, int64_t cols, int64_t leading_dimension,
                                    orthant_matrix** matrix) {
  return create(matrix, [&] { return ConstMatrixView(values, rows, cols, leading_dimension); });
}

int32_t orthant_matrix_create_coo32(int64_t rows, int64_t cols, const int32_t* row_indices,
                                    const int32_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix) {
  return create_sparse(Layout::coo, rows, cols, row_indices, column_indices, values, count, base, matrix);
}

int32_t orthant_matrix_create_coo64(int64_t rows, int64_t cols, const int64_t* row_indices,
                                    const int64_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix) {
  return create_sparse(Layout::coo, rows, cols, row_indices, column_indices, values, count, base, matrix);
}

int32_t orthant_matrix_create_csr32(int64_t rows, int64_t cols, const int32_t* row_offsets,
                                    const int32_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix) {
  return create_sparse(Layout::csr, rows, cols, row_offsets, column_indices, values, count, base, matrix);
}

int32_t orthant_matrix_create_csr64(int64_t rows, int64_t cols, const int64_t* row_offsets,
                                    const int64_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix) {
  return create_sparse(Layout::csr, rows, cols, row_offsets, column_indices, values, count, base, matrix);
}

int32_t orthant_matrix_create_csc32(int64_t rows, int64_t cols, const int32_t* column_offsets,
                                    const int32_t* row_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix) {
  return create_sparse(Layout::csc, rows, cols, column_offsets, row_indices, values, count, base, matrix);
}

int32_t orthant_matrix_create_csc64(int64_t rows, int64_t cols, const int64_t* column_offsets,
                                    const int64_t* row_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix) {
  return create_sparse(Layout::csc, rows, cols, column_offsets, row_indices, values, count, base, matrix);
}

int32_t orthant_matrix_create_operator(int64_t rows, int64_t cols, orthant_apply_callback apply,
                                       orthant_apply_callback apply_transposed, void* user, orthant_matrix** matrix) {
  return create(matrix, [&] { return LinearOperator(rows, cols, wrap(apply, user), wrap(apply_transposed, user)); });
}

int32_t orthant_matrix_generate(const char* name, int64_t size, const double* parameter, orthant_matrix** matrix) {
  return create(matrix, [&] {
    return gallery::generate(text(name, "name"), size, parameter != nullptr ? std::optional(*parameter) : std::nullopt);
  });
}

int32_t orthant_matrix_generate_problem(const char* name, int64_t size, const orthant_options* options,
                                        orthant_matrix** a, orthant_matrix** b, orthant_matrix** mass,
                                        orthant_matrix** modes) {
  return guarded([&] {
    const std::array places{a, b, mass, modes};
    for (orthant_matrix** place : places) {
      if (place != nullptr) *place = nullptr;
    }
    required(a, "a");
    gallery::Problem made = gallery::make_problem(text(name, "name"), size, options_from<gallery::ProblemOptions>(options),
                                                  {.mass = mass != nullptr, .modes = modes != nullptr});
    const auto handle = [](auto part) { return std::make_unique<orthant_matrix>(orthant_matrix{std::move(part)}); };
    // Nothing is handed over until nothing more can fail.
    std::array handles{handle(std::move(made.A)), handle(Matrix(as_column(made.b))), handle(std::move(made.mass)),
                       handle(std::move(made.modes))};
    for (std::size_t k = 0; k < places.size(); ++k) {
      if (places[k] != nullptr) *places[k] = handles[k].release();
    }
  });
}

int32_t orthant_matrix_read(const char* path, orthant_matrix** matrix) {
  return create(matrix, [&] {
    return std::visit([](auto A) { return orthant_matrix{std::move(A)}; }, read_matrix_market(&required(path, "path")));
  });
}

int32_t orthant_matrix_write(const orthant_matrix* matrix, const char* path) {
  return guarded(
      [&] { with_entries(matrix, [&](const auto& A) { write_matrix_market(&required(path, "path"), A); }); });
}

int32_t orthant_matrix_destroy(orthant_matrix* matrix) { return destroy(matrix); }

int32_t orthant_matrix_get_kind(const orthant_matrix* matrix, int32_t* kind) {
  return guarded([&] {
    const bool is_operator = std::holds_alternative<LinearOperator>(required(matrix, "matrix").content);
    const int32_t stored = is_sparse(matrix) ? ORTHANT_MATRIX_SPARSE : ORTHANT_MATRIX_DENSE;
    required(kind, "kind") = is_operator ? ORTHANT_MATRIX_OPERATOR : stored;
  });
}

int32_t orthant_matrix_get_shape(const orthant_matrix* matrix, int64_t* rows, int64_t* cols) {
  return guarded([&] {
    std::tie(required(rows, "rows"), required(cols, "cols")) =
        with_matrix(matrix, [](const auto& A) { return std::pair(A.rows(), A.cols()); });
  });
}

int32_t orthant_matrix_get_dense(const orthant_matrix* matrix, double* values, int64_t rows, int64_t cols,
                                 int64_t leading_dimension) {
  return guarded([&] {
    with_matrix(matrix, [&](const auto& A) {
      require_match("the array", rows, "rows", "the matrix", A.rows(), "rows");
      require_match("the array", cols, "columns", "the matrix", A.cols(), "columns");
    });
    const MatrixView target(values, rows, cols, leading_dimension);
    is_sparse(matrix) ? copy_entries(dense_copy(matrix), target) : copy_entries(dense_of(matrix), target);
  });
}

int32_t orthant_matrix_get_nonzeros(const orthant_matrix* matrix, int64_t* count) {
  return guarded([&] { required(count, "count") = sparse_of(matrix).nonzeros(); });
}

int32_t orthant_matrix_get_csr(const orthant_matrix* matrix, int64_t* row_offsets, int64_t offsets_length,
                               int64_t* column_indices, double* values, int64_t count, int32_t base) {
  return guarded([&] {
    const SparseMatrix& A = sparse_of(matrix);
    copy_out(A.row_offsets(), row_offsets, offsets_length, base, "row_offsets");
    copy_out(A.column_indices(), column_indices, count, base, "column_indices");
    copy_out(A.values(), values, count, "values");
  });
}

int32_t orthant_matrix_set_values(orthant_matrix* matrix, const double* values, int64_t count) {
  return guarded([&] {
    require_match("values", count, "entries", "the matrix", sparse_of(matrix).nonzeros(), "entries");
    require_finite("values", array(values, count, "values"));
    std::copy_n(values, count, std::get<SparseMatrix>(matrix->content).values().data());
  });
}
