/* Orthant's C interface (C99). A program built against it keeps working with every later release.
 *
 * - Every function but orthant_last_error returns ORTHANT_OK or an error code. After an error, a handle that the
 *   call should have created is NULL.
 * - How a solve ended is not an error: read "status" from its result.
 * - Options are set, and results read, by name. docs/reference.md lists the names. `options` may be NULL.
 * - A dense array is column-major: entry (i, j) is at values[i + j * leading_dimension].
 * - Input is copied unless a function says that it borrows. Each destroy function accepts NULL.
 * - Threads may share a handle as long as none of them changes it.
 */
#ifndef ORTHANT_H
#define ORTHANT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

/* Error codes */
#define ORTHANT_OK 0
#define ORTHANT_ERROR_INVALID_ARGUMENT 1
#define ORTHANT_ERROR_SIZE_MISMATCH 2
#define ORTHANT_ERROR_NON_FINITE 3
#define ORTHANT_ERROR_SINGULAR 4
#define ORTHANT_ERROR_NOT_POSITIVE_DEFINITE 5
#define ORTHANT_ERROR_NOT_SYMMETRIC 6
#define ORTHANT_ERROR_PATTERN_CHANGED 7
#define ORTHANT_ERROR_TOO_LARGE 8
#define ORTHANT_ERROR_OUT_OF_MEMORY 9
#define ORTHANT_ERROR_FILE_ACCESS 10
#define ORTHANT_ERROR_FILE_FORMAT 11
#define ORTHANT_ERROR_UNSUPPORTED 12
#define ORTHANT_ERROR_CALLBACK 13
#define ORTHANT_ERROR_INTERNAL 14

/* The "status" of a result, read as an integer */
#define ORTHANT_STATUS_CONVERGED 0
#define ORTHANT_STATUS_ITERATION_LIMIT 1
#define ORTHANT_STATUS_TIME_LIMIT 2
#define ORTHANT_STATUS_STOPPED 3
#define ORTHANT_STATUS_STALLED 4
#define ORTHANT_STATUS_LINE_SEARCH_FAILED 5
#define ORTHANT_STATUS_NON_FINITE 6
#define ORTHANT_STATUS_INACCURATE 7
#define ORTHANT_STATUS_PRIMAL_INFEASIBLE 8
#define ORTHANT_STATUS_DUAL_INFEASIBLE 9

/* What an orthant_matrix holds */
#define ORTHANT_MATRIX_DENSE 0
#define ORTHANT_MATRIX_SPARSE 1
#define ORTHANT_MATRIX_OPERATOR 2

/* The `transpose` argument */
#define ORTHANT_NO_TRANSPOSE 0
#define ORTHANT_TRANSPOSE 1

typedef struct orthant_options orthant_options;
typedef struct orthant_result orthant_result;
typedef struct orthant_matrix orthant_matrix;
typedef struct orthant_factorization orthant_factorization;
typedef struct orthant_workspace orthant_workspace;

/* Overwrites y with the image of x. Anything but 0 ends the call in progress with ORTHANT_ERROR_CALLBACK. */
typedef int32_t (*orthant_apply_callback)(void* user, const double* x, int64_t x_length, double* y, int64_t y_length);

/* Sees each iteration. `measure` is what the method compares with its tolerance; x_length is 0 in methods that form
 * x only at the end. Anything but 0 ends the solve with ORTHANT_STATUS_STOPPED and the best point so far. */
typedef int32_t (*orthant_monitor_callback)(void* user, int64_t iteration, double measure, const double* x,
                                            int64_t x_length);

/* ---- The library ---- */

/* The message of this thread's last error, valid until its next. */
const char* orthant_last_error(void);

/* Versions, the loaded BLAS, the SIMD level and warnings about them. */
int32_t orthant_system_info(orthant_result** result);

/* For the whole process; 0 restores the default. */
int32_t orthant_set_thread_count(int32_t threads);
int32_t orthant_get_thread_count(int32_t* threads);

/* ---- Options ----
 * An unknown name or a value that no function admits is an error at once. An option that a function does not have
 * is an error in the call of that function. */

int32_t orthant_options_create(orthant_options** options);
int32_t orthant_options_destroy(orthant_options* options);

/* Also for true (1) and false (0). */
int32_t orthant_options_set_integer(orthant_options* options, const char* name, int64_t value);
int32_t orthant_options_set_real(orthant_options* options, const char* name, double value);
/* For a choice such as "cg"; a number or "true" is parsed. */
int32_t orthant_options_set_text(orthant_options* options, const char* name, const char* value);
int32_t orthant_options_set_array(orthant_options* options, const char* name, const double* values, int64_t length);
/* `base` is what the first position is called: 0 or 1. */
int32_t orthant_options_set_indices(orthant_options* options, const char* name, const int64_t* indices, int64_t length,
                                    int32_t base);
/* Back to the default. */
int32_t orthant_options_unset(orthant_options* options, const char* name);

/* NULL removes each of these. The two handles are borrowed. */
int32_t orthant_options_set_monitor(orthant_options* options, orthant_monitor_callback monitor, void* user);
int32_t orthant_options_set_preconditioner(orthant_options* options, const orthant_matrix* approximate_inverse);
int32_t orthant_options_set_workspace(orthant_options* options, orthant_workspace* workspace);

/* Scratch memory that iterative solves reuse, one at a time. */
int32_t orthant_workspace_create(orthant_workspace** workspace);
int32_t orthant_workspace_destroy(orthant_workspace* workspace);

/* ---- Results ---- */

int32_t orthant_result_destroy(orthant_result* result);

/* Some values exist only for some methods. */
int32_t orthant_result_has(const orthant_result* result, const char* name, int32_t* present);
int32_t orthant_result_get_integer(const orthant_result* result, const char* name, int64_t* value);
int32_t orthant_result_get_real(const orthant_result* result, const char* name, double* value);
/* The text lives as long as the result. */
int32_t orthant_result_get_text(const orthant_result* result, const char* name, const char** text);
/* One item, counted from 0, of a list such as "warnings". */
int32_t orthant_result_get_item(const orthant_result* result, const char* name, int64_t position, const char** text);
/* A vector or a list has one column. */
int32_t orthant_result_get_shape(const orthant_result* result, const char* name, int64_t* rows, int64_t* cols);
/* Column after column; `length` must be rows times cols. */
int32_t orthant_result_get_array(const orthant_result* result, const char* name, double* values, int64_t length);
int32_t orthant_result_get_indices(const orthant_result* result, const char* name, int64_t* indices, int64_t length,
                                   int32_t base);

/* ---- Matrices: dense, sparse, or an operator known by its action ---- */

int32_t orthant_matrix_create_dense(const double* values, int64_t rows, int64_t cols, int64_t leading_dimension,
                                    orthant_matrix** matrix);
/* No copy: the array must outlive the handle. */
int32_t orthant_matrix_borrow_dense(const double* values, int64_t rows, int64_t cols, int64_t leading_dimension,
                                    orthant_matrix** matrix);

/* Sparse assembly takes entries in any order and sums duplicates. `count` is the length of `values` and of each
 * index array; an offset array has one more entry than there are rows (CSR) or columns (CSC). `base` is 0 or 1. */
int32_t orthant_matrix_create_coo32(int64_t rows, int64_t cols, const int32_t* row_indices,
                                    const int32_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix);
int32_t orthant_matrix_create_coo64(int64_t rows, int64_t cols, const int64_t* row_indices,
                                    const int64_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix);
int32_t orthant_matrix_create_csr32(int64_t rows, int64_t cols, const int32_t* row_offsets,
                                    const int32_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix);
int32_t orthant_matrix_create_csr64(int64_t rows, int64_t cols, const int64_t* row_offsets,
                                    const int64_t* column_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix);
int32_t orthant_matrix_create_csc32(int64_t rows, int64_t cols, const int32_t* column_offsets,
                                    const int32_t* row_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix);
int32_t orthant_matrix_create_csc64(int64_t rows, int64_t cols, const int64_t* column_offsets,
                                    const int64_t* row_indices, const double* values, int64_t count, int32_t base,
                                    orthant_matrix** matrix);

/* `apply_transposed` may be NULL. Callbacks run on the thread that called Orthant. */
int32_t orthant_matrix_create_operator(int64_t rows, int64_t cols, orthant_apply_callback apply,
                                       orthant_apply_callback apply_transposed, void* user, orthant_matrix** matrix);

/* A gallery matrix such as "poisson3d". `parameter` is NULL for the default. */
int32_t orthant_matrix_generate(const char* name, int64_t size, const double* parameter, orthant_matrix** matrix);

/* Matrix Market: the array format is dense, and the coordinate format sparse. */
int32_t orthant_matrix_read(const char* path, orthant_matrix** matrix);
int32_t orthant_matrix_write(const orthant_matrix* matrix, const char* path);

int32_t orthant_matrix_destroy(orthant_matrix* matrix);

int32_t orthant_matrix_get_kind(const orthant_matrix* matrix, int32_t* kind);
int32_t orthant_matrix_get_shape(const orthant_matrix* matrix, int64_t* rows, int64_t* cols);
/* Copies out a dense or sparse matrix. */
int32_t orthant_matrix_get_dense(const orthant_matrix* matrix, double* values, int64_t rows, int64_t cols,
                                 int64_t leading_dimension);

/* For a sparse matrix: its stored entries, with ascending columns in each row. */
int32_t orthant_matrix_get_nonzeros(const orthant_matrix* matrix, int64_t* count);
int32_t orthant_matrix_get_csr(const orthant_matrix* matrix, int64_t* row_offsets, int64_t offsets_length,
                               int64_t* column_indices, double* values, int64_t count, int32_t base);
/* New values for the same pattern, in the order of orthant_matrix_get_csr. */
int32_t orthant_matrix_set_values(orthant_matrix* matrix, const double* values, int64_t count);

/* y = A x or y = A^T x */
int32_t orthant_matrix_apply(const orthant_matrix* a, int32_t transpose, const double* x, int64_t x_length, double* y,
                             int64_t y_length);

/* A^T, alpha A + beta B, and A B. The result is sparse if the operands are. */
int32_t orthant_matrix_transpose(const orthant_matrix* a, orthant_matrix** transposed);
int32_t orthant_matrix_add(double alpha, const orthant_matrix* a, double beta, const orthant_matrix* b,
                           orthant_matrix** sum);
int32_t orthant_matrix_multiply(const orthant_matrix* a, const orthant_matrix* b, orthant_matrix** product);

/* A fill-reducing order of the columns: "auto", "natural", "rcm", "amd", "colamd" or "nested_dissection". */
int32_t orthant_matrix_compute_ordering(const orthant_matrix* a, const char* ordering, int64_t* order, int64_t length,
                                        int32_t base);
/* Entry (i, j) of the result is A(row_order[i], column_order[j]). An order of length 0 leaves that side as it is. */
int32_t orthant_matrix_permute(const orthant_matrix* a, const int64_t* row_order, int64_t row_length,
                               const int64_t* column_order, int64_t column_length, int32_t base,
                               orthant_matrix** permuted);

/* ---- Linear systems ---- */

/* A X = B for square A, with B of `rows` by `cols`. The result has "x" and the solve report. */
int32_t orthant_solve(const orthant_matrix* a, const double* b, int64_t rows, int64_t cols, int64_t leading_dimension,
                      const orthant_options* options, orthant_result** result);

/* An operator that applies an approximation of A^-1, for orthant_options_set_preconditioner. `method` is one of the
 * names of the option "preconditioner". */
int32_t orthant_preconditioner_create(const orthant_matrix* a, const char* method, const orthant_options* options,
                                      orthant_matrix** approximate_inverse);

/* ---- Factorizations ---- */

/* `method` is "lu", "cholesky", "ldlt" or "qr". */
int32_t orthant_factorization_create(const orthant_matrix* a, const char* method, const orthant_options* options,
                                     orthant_factorization** factorization);
/* Only the analysis of a sparse pattern: its cost can be described, and orthant_factorization_refactor does the rest.
 */
int32_t orthant_factorization_analyze(const orthant_matrix* a, const char* method, const orthant_options* options,
                                      orthant_factorization** factorization);
/* New values. A sparse matrix must have the analysed pattern. */
int32_t orthant_factorization_refactor(orthant_factorization* factorization, const orthant_matrix* a);
int32_t orthant_factorization_destroy(orthant_factorization* factorization);

/* Overwrites B with A^-1 B or A^-T B. */
int32_t orthant_factorization_solve(const orthant_factorization* factorization, int32_t transpose, double* b,
                                    int64_t rows, int64_t cols, int64_t leading_dimension);

/* det A = sign * exp(log_abs) */
int32_t orthant_factorization_log_determinant(const orthant_factorization* factorization, double* log_abs,
                                              double* sign);
int32_t orthant_factorization_condition_estimate(const orthant_factorization* factorization, double* condition);
/* For "ldlt": the numbers of positive, negative and zero eigenvalues. */
int32_t orthant_factorization_inertia(const orthant_factorization* factorization, int64_t* positive, int64_t* negative,
                                      int64_t* zero);
/* For a sparse factorization, "ordering", "nonzeros" and "flops". For a dense one its factors: "lower", "upper" and
 * "row_order" (lu); "lower" (cholesky); "q", "r", "column_order" and with pivoting "rank" (qr). */
int32_t orthant_factorization_describe(const orthant_factorization* factorization, orthant_result** result);
/* A^-1 as an operator. It shares the factorization, follows its refactors, and may outlive its handle. */
int32_t orthant_factorization_inverse(const orthant_factorization* factorization, orthant_matrix** inverse);

/* For a dense "cholesky": becomes the factorization of A + x x^T, or of A - x x^T. A refused downdate changes nothing.
 */
int32_t orthant_factorization_update(orthant_factorization* factorization, const double* x, int64_t length);
int32_t orthant_factorization_downdate(orthant_factorization* factorization, const double* x, int64_t length);
/* For a dense "qr": overwrites B with Q B or Q^T B, without forming Q. */
int32_t orthant_factorization_apply_q(const orthant_factorization* factorization, int32_t transpose, double* b,
                                      int64_t rows, int64_t cols, int64_t leading_dimension);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
