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
#define ORTHANT_STATUS_CALLBACK_FAILED 10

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
typedef struct orthant_objective orthant_objective;
typedef struct orthant_residuals orthant_residuals;
typedef struct orthant_program orthant_program;
typedef struct orthant_proximal orthant_proximal;
typedef struct orthant_oracle orthant_oracle;
typedef struct orthant_nonlinear_program orthant_nonlinear_program;
typedef struct orthant_dataset orthant_dataset;
typedef struct orthant_model orthant_model;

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

/* NULL removes each of these. The handles are borrowed. */
int32_t orthant_options_set_monitor(orthant_options* options, orthant_monitor_callback monitor, void* user);
/* `name` is "custom_preconditioner", "shifted_inverse" or "inverse_metric". */
int32_t orthant_options_set_operator(orthant_options* options, const char* name, const orthant_matrix* matrix);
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

/* A sparse matrix of order `size` from LAPACK's band storage: entry (i, j) is diagonals(upper + i - j, j). */
int32_t orthant_matrix_create_banded(const double* diagonals, int64_t lower, int64_t upper, int64_t size,
                                     int64_t leading_dimension, orthant_matrix** matrix);
/* An operator. */
int32_t orthant_matrix_create_toeplitz(const double* first_column, const double* first_row, int64_t size,
                                       orthant_matrix** matrix);
/* [H A^T; A 0], sparse if either is. */
int32_t orthant_matrix_create_kkt(const orthant_matrix* h, const orthant_matrix* a, orthant_matrix** matrix);

/* A gallery matrix such as "poisson3d". `parameter` is NULL for the default. */
int32_t orthant_matrix_generate(const char* name, int64_t size, const double* parameter, orthant_matrix** matrix);
/* The same with the gallery options, and with its load `b` (one dense column), its sparse `mass` matrix and its near
 * null space `modes` (dense columns). Each of those three may be NULL; to ask for one that the problem lacks is an
 * error. */
int32_t orthant_matrix_generate_problem(const char* name, int64_t size, const orthant_options* options,
                                        orthant_matrix** a, orthant_matrix** b, orthant_matrix** mass,
                                        orthant_matrix** modes);

/* Reads Matrix Market, Rutherford-Boeing, Harwell-Boeing or a plain table of numbers; "-" is standard input. A table
 * and the array format are dense, and the others sparse. Writes Matrix Market. */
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

/* These too give "x" and the solve report. */
int32_t orthant_solve_toeplitz(const double* first_column, const double* first_row, const double* b, int64_t size,
                               const orthant_options* options, orthant_result** result);
/* (diag(diagonal) + U V) x = b for dense U and V. */
int32_t orthant_solve_low_rank(const double* diagonal, const orthant_matrix* u, const orthant_matrix* v,
                               const double* b, int64_t size, const orthant_options* options, orthant_result** result);
/* [H A^T; A 0] [x; y] = [f; g]. The result also has "y". */
int32_t orthant_solve_kkt(const orthant_matrix* h, const orthant_matrix* a, const double* f, int64_t f_length,
                          const double* g, int64_t g_length, const orthant_options* options, orthant_result** result);

/* An operator that applies an approximation of A^-1, for the option "custom_preconditioner". `method` is "jacobi",
 * "ic", "ilu0", "ilut" or "amg". Only "amg" borrows A, which must then be sparse. */
int32_t orthant_preconditioner_create(const orthant_matrix* a, const char* method, const orthant_options* options,
                                      orthant_matrix** approximate_inverse);
/* For "amg": takes new values in the same pattern, and borrows this matrix from now on. */
int32_t orthant_preconditioner_refactor(orthant_matrix* approximate_inverse, const orthant_matrix* a);
/* For "amg": "level_sizes" and "bytes". */
int32_t orthant_preconditioner_describe(const orthant_matrix* approximate_inverse, orthant_result** result);

/* ---- Least squares. Each result has "x" and the least-squares report. ---- */

int32_t orthant_least_squares(const orthant_matrix* a, const double* b, int64_t rows, int64_t cols,
                              int64_t leading_dimension, const orthant_options* options, orthant_result** result);
/* A column of "x" for each lambda, with "residual_norms" and "solution_norms". */
int32_t orthant_tikhonov_path(const orthant_matrix* a, const double* b, int64_t length, const double* lambdas,
                              int64_t count, const orthant_options* options, orthant_result** result);
/* Also "null_space". */
int32_t orthant_general_solution(const orthant_matrix* a, const double* b, int64_t length,
                                 const orthant_options* options, orthant_result** result);
/* "x" holds the coefficients, the constant first. */
int32_t orthant_fit_polynomial(const double* t, const double* y, int64_t length, int64_t degree,
                               const orthant_options* options, orthant_result** result);

/* ---- Dense decompositions. They take the decomposition options, and make a sparse matrix dense. ---- */

/* "values", "u" and "v", with A = U diag(values) V^T. */
int32_t orthant_svd(const orthant_matrix* a, const orthant_options* options, orthant_result** result);
/* "values" and "vectors" of A v = lambda v, or of A v = lambda B v unless `b` is NULL. */
int32_t orthant_symmetric_eigen(const orthant_matrix* a, const orthant_matrix* b, const orthant_options* options,
                                orthant_result** result);
/* "values", "imaginary_parts", "vectors" and "imaginary_vectors". */
int32_t orthant_eigen(const orthant_matrix* a, const orthant_options* options, orthant_result** result);

int32_t orthant_rank(const orthant_matrix* a, const orthant_options* options, int64_t* rank);
int32_t orthant_range(const orthant_matrix* a, const orthant_options* options, orthant_matrix** basis);
int32_t orthant_null_space(const orthant_matrix* a, const orthant_options* options, orthant_matrix** basis);
int32_t orthant_pseudoinverse(const orthant_matrix* a, const orthant_options* options, orthant_matrix** inverse);
int32_t orthant_low_rank_approximation(const orthant_matrix* a, int64_t rank, const orthant_options* options,
                                       orthant_matrix** approximation);
/* A constant text: "positive_definite", "positive_semidefinite", "indefinite", "negative_semidefinite" or
 * "negative_definite". */
int32_t orthant_definiteness(const orthant_matrix* a, const orthant_options* options, const char** definiteness);

/* p is from 1 to infinity. */
int32_t orthant_vector_norm(const double* x, int64_t length, double p, double* norm);
/* `kind` is "one", "two", "infinity", "frobenius" or "nuclear". */
int32_t orthant_matrix_norm(const orthant_matrix* a, const char* kind, double* norm);

/* "v", "tau" and "beta" of the reflector I - tau v v^T that takes x to beta times the first unit vector. */
int32_t orthant_householder(const double* x, int64_t length, orthant_result** result);
/* Overwrites B with the product of that reflector and B. `side` is where the reflector stands: "left" or "right". */
int32_t orthant_householder_apply(const double* x, int64_t length, const char* side, double* b, int64_t rows,
                                  int64_t cols, int64_t leading_dimension);

/* ---- A few eigenvalues or singular values of a large matrix or operator ---- */

/* "values", "imaginary_parts", "vectors", "imaginary_vectors", "residuals" and the report. */
int32_t orthant_eigs(const orthant_matrix* a, const orthant_options* options, orthant_result** result);
/* "values", "u", "v", "residuals" and the report. */
int32_t orthant_truncated_svd(const orthant_matrix* a, const orthant_options* options, orthant_result** result);

/* "v" and "h". */
int32_t orthant_arnoldi(const orthant_matrix* a, const double* start, int64_t length, int64_t steps,
                        orthant_result** result);
/* "v", "diagonal" and "subdiagonal". */
int32_t orthant_lanczos(const orthant_matrix* a, const double* start, int64_t length, int64_t steps,
                        orthant_result** result);

/* In the 2-norm. The steps end when one gains less than `tolerance`; 1e-5 is a good value. */
int32_t orthant_estimate_norm(const orthant_matrix* a, double tolerance, double* norm);
int32_t orthant_estimate_condition(const orthant_matrix* a, const orthant_matrix* inverse, double tolerance,
                                   double* condition);

/* ---- Factorizations ---- */

/* `method` is "lu", "cholesky", "ldlt", "qr", "banded_lu", "banded_cholesky" or "tridiagonal". */
int32_t orthant_factorization_create(const orthant_matrix* a, const char* method, const orthant_options* options,
                                     orthant_factorization** factorization);
/* Only the analysis of a sparse pattern: its cost can be described, and orthant_factorization_refactor does the rest.
 */
int32_t orthant_factorization_analyze(const orthant_matrix* a, const char* method, const orthant_options* options,
                                      orthant_factorization** factorization);
/* [A B; C D] and A + B C, through a factorization of A that must not be changed while they are in use. Its handle may
 * be destroyed. B, C and D are dense. */
int32_t orthant_factorization_create_block(const orthant_factorization* a, const orthant_matrix* b,
                                           const orthant_matrix* c, const orthant_matrix* d,
                                           orthant_factorization** factorization);
int32_t orthant_factorization_create_low_rank(const orthant_factorization* a, const orthant_matrix* b,
                                              const orthant_matrix* c, orthant_factorization** factorization);
/* [H A^T; A 0], with the KKT options. */
int32_t orthant_factorization_create_kkt(const orthant_matrix* h, const orthant_matrix* a,
                                         const orthant_options* options, orthant_factorization** factorization);
/* The matrix with (P x)[i] = x[order[i]]. A transposed solve applies it, and a plain one undoes it. */
int32_t orthant_factorization_create_permutation(const int64_t* order, int64_t length, int32_t base,
                                                 orthant_factorization** factorization);

/* New values. A sparse matrix must have the analysed pattern. */
int32_t orthant_factorization_refactor(orthant_factorization* factorization, const orthant_matrix* a);
int32_t orthant_factorization_destroy(orthant_factorization* factorization);

/* Overwrites B with A^-1 B or A^-T B. */
int32_t orthant_factorization_solve(const orthant_factorization* factorization, int32_t transpose, double* b,
                                    int64_t rows, int64_t cols, int64_t leading_dimension);

/* For "qr": "x" minimises |A X - B|, or transposed is the shortest X with A^T X = B. */
int32_t orthant_factorization_solve_least_squares(const orthant_factorization* factorization, int32_t transpose,
                                                  const double* b, int64_t rows, int64_t cols,
                                                  int64_t leading_dimension, orthant_result** result);

/* det A = sign * exp(log_abs) */
int32_t orthant_factorization_log_determinant(const orthant_factorization* factorization, double* log_abs,
                                              double* sign);
int32_t orthant_factorization_condition_estimate(const orthant_factorization* factorization, double* condition);
/* For "ldlt": the numbers of positive, negative and zero eigenvalues. */
int32_t orthant_factorization_inertia(const orthant_factorization* factorization, int64_t* positive, int64_t* negative,
                                      int64_t* zero);
/* For a sparse factorization "ordering", "nonzeros" and "flops"; for a finished sparse "ldlt" also "replaced_pivots"
 * and "uses_lu". For a dense one its factors: "lower", "upper" and "row_order" (lu); "lower" (cholesky); "q", "r",
 * "column_order" and with pivoting "rank" (qr). For a block factorization "schur_complement". */
int32_t orthant_factorization_describe(const orthant_factorization* factorization, orthant_result** result);
/* A^-1 as an operator. It shares the factorization, follows its refactors, and may outlive its handle. */
int32_t orthant_factorization_inverse(const orthant_factorization* factorization, orthant_matrix** inverse);

/* For a dense "cholesky": becomes the factorization of A + x x^T, or of A - x x^T. A refused downdate changes nothing.
 */
int32_t orthant_factorization_update(orthant_factorization* factorization, const double* x, int64_t length);
int32_t orthant_factorization_downdate(orthant_factorization* factorization, const double* x, int64_t length);
/* For "qr": overwrites B with Q B or Q^T B, without forming Q. */
int32_t orthant_factorization_apply_q(const orthant_factorization* factorization, int32_t transpose, double* b,
                                      int64_t rows, int64_t cols, int64_t leading_dimension);

/* ---- Smooth optimisation. Each result has "x". ----
 * A callback that returns anything but 0 is not called again, and the solve ends with ORTHANT_STATUS_CALLBACK_FAILED
 * and the best point so far. A value of infinity or NaN means that x is outside the domain. */

/* Sets *value, and unless `gradient` is NULL its n entries. */
typedef int32_t (*orthant_objective_callback)(void* user, const double* x, int64_t n, double* value, double* gradient);
/* Fills in the matrix at x, column after column. It starts as zeros. */
typedef int32_t (*orthant_dense_callback)(void* user, const double* x, int64_t n, double* values, int64_t rows,
                                          int64_t cols);
/* Creates the matrix at x. The library destroys it. */
typedef int32_t (*orthant_sparse_callback)(void* user, const double* x, int64_t n, orthant_matrix** matrix);
/* Fills in diag(diagonal) + factor factor^T, where `factor` is n by rank. */
typedef int32_t (*orthant_low_rank_callback)(void* user, const double* x, int64_t n, double* diagonal, double* factor,
                                             int64_t rank);
typedef int32_t (*orthant_hessian_product_callback)(void* user, const double* x, int64_t n, const double* v,
                                                    double* product);

/* With has_gradient 0, the callback is never asked for one. All of the objective's callbacks get this `user`. */
int32_t orthant_objective_create(orthant_objective_callback callback, int32_t has_gradient, void* user,
                                 orthant_objective** objective);
/* x^T H x / 2 + c^T x */
int32_t orthant_objective_create_quadratic(const orthant_matrix* h, const double* c, int64_t length,
                                           orthant_objective** objective);
int32_t orthant_objective_destroy(orthant_objective* objective);
/* A Hessian has both its halves, and replaces any earlier one. NULL removes it. */
int32_t orthant_objective_set_dense_hessian(orthant_objective* objective, orthant_dense_callback callback);
int32_t orthant_objective_set_sparse_hessian(orthant_objective* objective, orthant_sparse_callback callback);
int32_t orthant_objective_set_low_rank_hessian(orthant_objective* objective, orthant_low_rank_callback callback,
                                               int64_t rank);
int32_t orthant_objective_set_hessian_product(orthant_objective* objective, orthant_hessian_product_callback callback);
/* Declares the Hessian constant, so that the exact line search has a closed form. */
int32_t orthant_objective_set_quadratic(orthant_objective* objective, int32_t is_quadratic);

int32_t orthant_minimize(const orthant_objective* objective, const double* x0, int64_t length,
                         const orthant_options* options, orthant_result** result);
/* Subject to A x = b. */
int32_t orthant_minimize_with_equalities(const orthant_objective* objective, const double* x0, int64_t length,
                                         const orthant_matrix* a, const double* b, int64_t b_length,
                                         const orthant_options* options, orthant_result** result);
/* The derivatives are right if "warnings" is empty. A callback's failure is ORTHANT_ERROR_CALLBACK. */
int32_t orthant_check_derivatives(const orthant_objective* objective, const double* x, int64_t length,
                                  orthant_result** result);
/* The q in errors[k + 1] = C errors[k]^q; NaN if there are too few errors. */
int32_t orthant_convergence_order(const double* errors, int64_t length, double* order);

/* The callback writes `count` residuals. Without a Jacobian, finite differences are taken. */
int32_t orthant_residuals_create(int64_t count, orthant_apply_callback callback, void* user,
                                 orthant_residuals** residuals);
int32_t orthant_residuals_destroy(orthant_residuals* residuals);
int32_t orthant_residuals_set_dense_jacobian(orthant_residuals* residuals, orthant_dense_callback callback);
int32_t orthant_residuals_set_sparse_jacobian(orthant_residuals* residuals, orthant_sparse_callback callback);

int32_t orthant_nonlinear_least_squares(const orthant_residuals* residuals, const double* x0, int64_t length,
                                        const orthant_options* options, orthant_result** result);
int32_t orthant_solve_nonlinear(const orthant_residuals* equations, const double* x0, int64_t length,
                                const orthant_options* options, orthant_result** result);

/* The centre of A x < b. */
int32_t orthant_analytic_center(const orthant_matrix* a, const double* b, int64_t length,
                                const orthant_options* options, orthant_result** result);
/* The centre of A x = b, x > 0. */
int32_t orthant_equality_center(const orthant_matrix* a, const double* b, int64_t length,
                                const orthant_options* options, orthant_result** result);
/* The centre of the positive definite X with trace(a[i] X) = b[i], for `count` matrices. */
int32_t orthant_matrix_center(const orthant_matrix* const* a, const double* b, int64_t count,
                              const orthant_options* options, orthant_result** result);

/* An arc's cost and its first two derivatives. */
typedef int32_t (*orthant_arc_callback)(void* user, int64_t arc, double flow, double* value, double* slope,
                                        double* curvature);
/* Nodes, and the arcs that the callback is asked about, count from `base`. */
int32_t orthant_minimize_flow(const int64_t* tails, const int64_t* heads, int64_t arcs, int32_t base,
                              const double* supplies, int64_t nodes, orthant_arc_callback cost, void* user,
                              const orthant_options* options, orthant_result** result);

/* The mean of these terms at x, and of their gradients. */
typedef int32_t (*orthant_batch_callback)(void* user, const double* x, int64_t n, const int64_t* terms,
                                          int64_t term_count, double* value, double* gradient);
/* Mini-batch stochastic gradient on `count` terms, numbered from `base`. */
int32_t orthant_minimize_sum(int64_t count, int32_t base, orthant_batch_callback batch, void* user, const double* x0,
                             int64_t length, const orthant_options* options, orthant_result** result);

/* ---- One variable. Derivatives may be NULL. `where` is a start, or the two ends of an interval; "x" is a real. ----
 */

typedef int32_t (*orthant_scalar_callback)(void* user, double x, double* value);

/* Both ends are NaN if f falls without end. A callback's failure is ORTHANT_ERROR_CALLBACK. */
int32_t orthant_bracket_minimum(orthant_scalar_callback f, void* user, double start, double step, double* lower,
                                double* upper);
int32_t orthant_minimize_scalar(orthant_scalar_callback f, orthant_scalar_callback derivative,
                                orthant_scalar_callback second_derivative, void* user, const double* where,
                                int64_t length, const orthant_options* options, orthant_result** result);
int32_t orthant_find_root(orthant_scalar_callback f, orthant_scalar_callback derivative, void* user,
                          const double* where, int64_t length, const orthant_options* options, orthant_result** result);
int32_t orthant_fixed_point(orthant_scalar_callback g, void* user, double start, const orthant_options* options,
                            orthant_result** result);

/* ---- Linear, quadratic and semidefinite programs. Shapes and values are checked when a program is solved. ---- */

/* Minimise x^T Q x / 2 + c^T x + constant, subject to row_lower <= A x <= row_upper and lower <= x <= upper.
 * It starts with c alone. A bound of HUGE_VAL, or of 1e20 or more, bounds nothing. */
int32_t orthant_program_create(const double* c, int64_t length, orthant_program** program);
/* Minimise c^T x, subject to x_1 F_1 + ... + x_m F_m - F_0 being positive semidefinite. A negative order marks a
 * diagonal block. Each of `count` entries stands for its mirror image too. `matrices` holds the k of F_k; blocks, rows
 * and columns count from `base`. */
int32_t orthant_program_create_semidefinite(const double* c, int64_t length, const int64_t* orders, int64_t block_count,
                                            const int64_t* matrices, const int64_t* blocks, const int64_t* rows,
                                            const int64_t* columns, const double* values, int64_t count, int32_t base,
                                            orthant_program** program);
int32_t orthant_program_read_mps(const char* path, const orthant_options* options, orthant_program** program);
int32_t orthant_program_read_sdpa(const char* path, const orthant_options* options, orthant_program** program);
int32_t orthant_program_destroy(orthant_program* program);

/* These six are for an LP or QP. */
/* `name` is "c", "row_lower", "row_upper", "lower" or "upper". A length of 0 removes those bounds. */
int32_t orthant_program_set_array(orthant_program* program, const char* name, const double* values, int64_t length);
/* `name` is "q", which has both its halves, or "a". NULL removes it. */
int32_t orthant_program_set_matrix(orthant_program* program, const char* name, const orthant_matrix* matrix);
int32_t orthant_program_set_constant(orthant_program* program, double constant);
int32_t orthant_program_set_maximize(orthant_program* program, int32_t maximize);
int32_t orthant_program_get_matrix(const orthant_program* program, const char* name, orthant_matrix** matrix);
int32_t orthant_program_write_mps(const orthant_program* program, const char* path);

/* The five arrays, "constant" and "maximize"; from a file "name", "row_names", "column_names" and "warnings".
 * For a semidefinite program "c", and the indices "orders" (read them with base 0). */
int32_t orthant_program_describe(const orthant_program* program, orthant_result** result);

/* The result has "x"; for a semidefinite program also the blocks of Y, from "dual_block_1" on. */
int32_t orthant_optimize(const orthant_program* program, const orthant_options* options, orthant_result** result);
/* The same for a program that will be changed and solved again: the handle keeps the analysis and the last x. */
int32_t orthant_program_solve(orthant_program* program, const orthant_options* options, orthant_result** result);

/* ---- Proximal operators: the x that minimises g(x) + |x - v|^2 / (2 step) ---- */

typedef int32_t (*orthant_proximal_callback)(void* user, const double* v, int64_t n, double step, double* x);
/* For variable j: sets *result to the operator's image of v, or with a step of 0 to the function's value at v. */
typedef int32_t (*orthant_separable_callback)(void* user, int64_t j, double v, double step, double* result);

/* A built-in one, by its name in docs/proximal.md, such as "l1" or "simplex". */
int32_t orthant_proximal_create(const char* name, const orthant_options* parameters, orthant_proximal** proximal);
/* The set A x = b. */
int32_t orthant_proximal_create_affine_set(const orthant_matrix* a, const double* b, int64_t length,
                                           orthant_proximal** proximal);
/* The feasible set of an LP or QP. */
int32_t orthant_proximal_create_polyhedron(const orthant_program* constraints, orthant_proximal** proximal);
/* `value` is never asked for a gradient. If it is NULL, `apply` is the projection onto a set. */
int32_t orthant_proximal_create_custom(orthant_objective_callback value, orthant_proximal_callback apply, void* user,
                                       orthant_proximal** proximal);
int32_t orthant_proximal_create_separable(orthant_separable_callback callback, int32_t base, void* user,
                                          orthant_proximal** proximal);
int32_t orthant_proximal_create_conjugate(const orthant_proximal* g, orthant_proximal** proximal);
int32_t orthant_proximal_destroy(orthant_proximal* proximal);

int32_t orthant_proximal_value(const orthant_proximal* proximal, const double* x, int64_t length, double* value);
/* x has the length of v, and may be v. */
int32_t orthant_proximal_apply(const orthant_proximal* proximal, const double* v, int64_t length, double step,
                               double* x);

/* ---- Nonsmooth optimisation. Callbacks fail as in smooth optimisation. ---- */

/* |A x - b|^2 / 2 */
int32_t orthant_objective_create_least_squares(const orthant_matrix* a, const double* b, int64_t length,
                                               orthant_objective** objective);
/* Moreau's envelope of g. */
int32_t orthant_objective_create_envelope(const orthant_proximal* g, double width, orthant_objective** objective);
/* Nesterov's smoothing of the largest u^T (A x - b) over a set; if that is NULL, of the largest entry of A x - b. */
int32_t orthant_objective_create_smoothed(const orthant_matrix* a, const double* b, int64_t length,
                                          const orthant_proximal* set, double width, orthant_objective** objective);
/* The derivative along variable j, for coordinate descent. */
typedef int32_t (*orthant_partial_callback)(void* user, const double* x, int64_t n, int64_t j, double* derivative);
int32_t orthant_objective_set_partials(orthant_objective* objective, orthant_partial_callback callback, int32_t base);
/* `gradient` may be NULL. */
int32_t orthant_objective_evaluate(const orthant_objective* objective, const double* x, int64_t length, double* value,
                                   double* gradient);

/* f(x) + g(x). The result has "x". */
int32_t orthant_minimize_composite(const orthant_objective* f, const orthant_proximal* g, const double* x0,
                                   int64_t length, const orthant_options* options, orthant_result** result);
/* f(y) + g(z) subject to A y + B z = c. Any handle may be NULL; A is then I, and B is -I. The result has "y" and "z".
 */
int32_t orthant_minimize_split(const orthant_objective* f_smooth, const orthant_proximal* f_nonsmooth,
                               const orthant_objective* g_smooth, const orthant_proximal* g_nonsmooth,
                               const orthant_matrix* a, const orthant_matrix* b, const double* c, int64_t length,
                               const orthant_options* options, orthant_result** result);
/* g(x) plus the sum of `count` terms, whose callbacks run on several threads. Either list, any of its items, and g may
 * be NULL. The result has "x". */
int32_t orthant_minimize_consensus(const orthant_objective* const* smooth, const orthant_proximal* const* nonsmooth,
                                   int64_t count, const orthant_proximal* g, const double* x0, int64_t length,
                                   const orthant_options* options, orthant_result** result);
/* The gradient of f is any subgradient. `constraints` is NULL, or an LP whose objective is ignored. */
int32_t orthant_minimize_convex(const orthant_objective* f, const double* x0, int64_t length,
                                const orthant_program* constraints, const orthant_options* options,
                                orthant_result** result);

/* ---- Constrained optimisation. Each solve's result has "x". Callbacks fail as in smooth optimisation. ---- */

/* Creates the sum of weights[i] times the Hessian of constraint i, with both its halves. The library destroys it. */
typedef int32_t (*orthant_weighted_hessian_callback)(void* user, const double* x, int64_t n, const double* weights,
                                                     int64_t count, orthant_matrix** matrix);

/* `linear` is NULL, or an LP whose objective is ignored: it gives the bounds and the linear rows. */
int32_t orthant_nonlinear_program_create(const orthant_objective* objective, const orthant_program* linear,
                                         orthant_nonlinear_program** program);
/* lower <= constraints(x) <= upper. `hessian` may be NULL; it gets the `user` of `constraints`. */
int32_t orthant_nonlinear_program_set_constraints(orthant_nonlinear_program* program,
                                                  const orthant_residuals* constraints, const double* lower,
                                                  const double* upper, int64_t length,
                                                  orthant_weighted_hessian_callback hessian);
int32_t orthant_nonlinear_program_destroy(orthant_nonlinear_program* program);

/* The results of these four have the KKT residuals and the multipliers; this one also "central_path". */
int32_t orthant_minimize_constrained(const orthant_nonlinear_program* program, const double* x0, int64_t length,
                                     const orthant_options* options, orthant_result** result);
/* `multipliers` are those of the variables, the linear rows and the constraints; with a count of 0 they are fitted.
 * A callback's failure is ORTHANT_ERROR_CALLBACK. */
int32_t orthant_check_kkt(const orthant_nonlinear_program* program, const double* x, int64_t length,
                          const double* multipliers, int64_t multiplier_count, orthant_result** result);
/* For a QP with a positive definite Q. */
int32_t orthant_optimize_by_dual(const orthant_program* program, const orthant_options* options,
                                 orthant_result** result);
/* Dual decomposition of the sum of `count` objectives, whose callbacks run on several threads. Each of `blocks` gives
 * its variables' bounds, and as A their columns of the linking rows. */
int32_t orthant_minimize_separable(const orthant_objective* const* objectives, const orthant_program* const* blocks,
                                   int64_t count, const double* row_lower, const double* row_upper, int64_t rows,
                                   const orthant_options* options, orthant_result** result);

/* `name` is "box", "simplex", "l1_ball" or "nuclear_ball", with the parameters of a proximal operator. */
int32_t orthant_oracle_create(const char* name, const orthant_options* parameters, orthant_oracle** oracle);
int32_t orthant_oracle_create_polytope(const orthant_program* constraints, orthant_oracle** oracle);
/* The callback maps a cost to a point of the set that minimises it. x0 must then be inside. */
int32_t orthant_oracle_create_custom(orthant_apply_callback minimize, void* user, orthant_oracle** oracle);
int32_t orthant_oracle_destroy(orthant_oracle* oracle);

/* Projected gradient, and the method of Frank and Wolfe. */
int32_t orthant_minimize_by_projection(const orthant_objective* f, const orthant_proximal* set, const double* x0,
                                       int64_t length, const orthant_options* options, orthant_result** result);
int32_t orthant_minimize_by_oracle(const orthant_objective* f, const orthant_oracle* set, const double* x0,
                                   int64_t length, const orthant_options* options, orthant_result** result);

/* ---- Models. x is dense or sparse, with a row for each sample. ---- */

/* `kind` is "linear", "ridge", "lasso", "elastic_net", "logistic" or "svm", whose result also has "multipliers".
 * Or, with a length of 0 for y:
 * - "pca", "nmf" or "robust_pca", whose result also has "scores";
 * - "kmeans", whose result also has the indices "labels", or "hierarchical";
 * - "completion" or "recommender", for which the stored entries of a sparse x are the known ones. */
int32_t orthant_fit(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                    const orthant_options* options, orthant_model** model, orthant_result** result);
/* These two take the fit options, and in `grid` the path options. The first's result also has "lambdas", "objectives",
 * and with a column for each lambda "coefficients" and "intercepts". */
int32_t orthant_regularization_path(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                                    const orthant_options* options, const orthant_options* grid,
                                    orthant_result** result);
int32_t orthant_cross_validate(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                               const orthant_options* options, const orthant_options* grid, orthant_model** model,
                               orthant_result** result);
int32_t orthant_model_destroy(orthant_model* model);

/* "kind", and the members that docs/files.md lists for a model file, but for the sparse ones. */
int32_t orthant_model_describe(const orthant_model* model, orthant_result** result);
/* A copy of a dense or sparse member, such as "support_vectors" or "outliers". */
int32_t orthant_model_get_matrix(const orthant_model* model, const char* name, orthant_matrix** matrix);

/* For a regression or classifier "predictions", "decision_values", for a logistic one "probabilities", and with a y,
 * whose length is otherwise 0, the score. For "pca", "nmf" and "robust_pca" it gives "scores", and for "kmeans" the
 * indices "labels". */
int32_t orthant_predict(const orthant_model* model, const orthant_matrix* x, const double* y, int64_t length,
                        orthant_result** result);
/* From dense scores back to samples. */
int32_t orthant_inverse_transform(const orthant_model* model, const orthant_matrix* scores, orthant_matrix** x);
/* The indices "labels" of a hierarchical model, under the cut options. */
int32_t orthant_cut_tree(const orthant_model* model, const orthant_options* options, orthant_result** result);
/* "predictions" of a completion or recommender. base - 1 stands for a user or item that was never seen. */
int32_t orthant_predict_entries(const orthant_model* model, const int64_t* users, const int64_t* items, int64_t count,
                                int32_t base, orthant_result** result);
/* The indices "items", and their "ratings". */
int32_t orthant_recommend(const orthant_model* model, int64_t user, int64_t count, int32_t base,
                          orthant_result** result);

int32_t orthant_model_write(const orthant_model* model, const char* path);
int32_t orthant_model_read(const char* path, orthant_model** model);
/* Gives a model the names of the data that it was fitted to. */
int32_t orthant_model_name_after(orthant_model* model, const orthant_dataset* dataset);

/* A CSV or LIBSVM file. If `model` is not NULL, the dataset gets its features and classes. */
int32_t orthant_dataset_read(const char* path, const orthant_model* model, const orthant_options* options,
                             orthant_dataset** dataset);
/* Its matrix is sparse, with the users as "row_names" and the items as "feature_names". */
int32_t orthant_dataset_read_ratings(const char* path, const orthant_options* options, orthant_dataset** dataset);
int32_t orthant_dataset_destroy(orthant_dataset* dataset);
/* The matrix belongs to the dataset, and lives as long. */
int32_t orthant_dataset_borrow_matrix(const orthant_dataset* dataset, const orthant_matrix** x);
/* "y", "feature_names", "class_names", "row_names", "target_name" and "warnings". */
int32_t orthant_dataset_describe(const orthant_dataset* dataset, orthant_result** result);
int32_t orthant_dataset_write_csv(const orthant_dataset* dataset, const char* path);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
