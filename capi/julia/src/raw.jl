# Written from orthant.h, which documents each item, by `./dev format`. Do not edit.
module Raw

const liborthant = "liborthant.so.0"

const ORTHANT_OK = Int32(0)
const ORTHANT_ERROR_INVALID_ARGUMENT = Int32(1)
const ORTHANT_ERROR_SIZE_MISMATCH = Int32(2)
const ORTHANT_ERROR_NON_FINITE = Int32(3)
const ORTHANT_ERROR_SINGULAR = Int32(4)
const ORTHANT_ERROR_NOT_POSITIVE_DEFINITE = Int32(5)
const ORTHANT_ERROR_NOT_SYMMETRIC = Int32(6)
const ORTHANT_ERROR_PATTERN_CHANGED = Int32(7)
const ORTHANT_ERROR_TOO_LARGE = Int32(8)
const ORTHANT_ERROR_OUT_OF_MEMORY = Int32(9)
const ORTHANT_ERROR_FILE_ACCESS = Int32(10)
const ORTHANT_ERROR_FILE_FORMAT = Int32(11)
const ORTHANT_ERROR_UNSUPPORTED = Int32(12)
const ORTHANT_ERROR_CALLBACK = Int32(13)
const ORTHANT_ERROR_INTERNAL = Int32(14)
const ORTHANT_STATUS_CONVERGED = Int32(0)
const ORTHANT_STATUS_ITERATION_LIMIT = Int32(1)
const ORTHANT_STATUS_TIME_LIMIT = Int32(2)
const ORTHANT_STATUS_STOPPED = Int32(3)
const ORTHANT_STATUS_STALLED = Int32(4)
const ORTHANT_STATUS_LINE_SEARCH_FAILED = Int32(5)
const ORTHANT_STATUS_NON_FINITE = Int32(6)
const ORTHANT_STATUS_INACCURATE = Int32(7)
const ORTHANT_STATUS_PRIMAL_INFEASIBLE = Int32(8)
const ORTHANT_STATUS_DUAL_INFEASIBLE = Int32(9)
const ORTHANT_STATUS_CALLBACK_FAILED = Int32(10)
const ORTHANT_MATRIX_DENSE = Int32(0)
const ORTHANT_MATRIX_SPARSE = Int32(1)
const ORTHANT_MATRIX_OPERATOR = Int32(2)
const ORTHANT_NO_TRANSPOSE = Int32(0)
const ORTHANT_TRANSPOSE = Int32(1)

orthant_last_error() =
    ccall((:orthant_last_error, liborthant), Cstring, ())
orthant_system_info(result) =
    ccall((:orthant_system_info, liborthant), Int32, (Ptr{Ptr{Cvoid}},), result)
orthant_set_thread_count(threads) =
    ccall((:orthant_set_thread_count, liborthant), Int32, (Int32,), threads)
orthant_get_thread_count(threads) =
    ccall((:orthant_get_thread_count, liborthant), Int32, (Ptr{Int32},), threads)
orthant_options_create(options) =
    ccall((:orthant_options_create, liborthant), Int32, (Ptr{Ptr{Cvoid}},), options)
orthant_options_destroy(options) =
    ccall((:orthant_options_destroy, liborthant), Int32, (Ptr{Cvoid},), options)
orthant_options_set_integer(options, name, value) =
    ccall((:orthant_options_set_integer, liborthant), Int32, (Ptr{Cvoid}, Cstring, Int64), options, name, value)
orthant_options_set_real(options, name, value) =
    ccall((:orthant_options_set_real, liborthant), Int32, (Ptr{Cvoid}, Cstring, Float64), options, name, value)
orthant_options_set_text(options, name, value) =
    ccall((:orthant_options_set_text, liborthant), Int32, (Ptr{Cvoid}, Cstring, Cstring), options, name, value)
orthant_options_set_array(options, name, values, length) =
    ccall((:orthant_options_set_array, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), options, name, values, length)
orthant_options_set_indices(options, name, indices, length, base) =
    ccall((:orthant_options_set_indices, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}, Int64, Int32), options, name, indices, length, base)
orthant_options_unset(options, name) =
    ccall((:orthant_options_unset, liborthant), Int32, (Ptr{Cvoid}, Cstring), options, name)
orthant_options_set_monitor(options, monitor, user) =
    ccall((:orthant_options_set_monitor, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), options, monitor, user)
orthant_options_set_operator(options, name, matrix) =
    ccall((:orthant_options_set_operator, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}), options, name, matrix)
orthant_options_set_workspace(options, workspace) =
    ccall((:orthant_options_set_workspace, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), options, workspace)
orthant_workspace_create(workspace) =
    ccall((:orthant_workspace_create, liborthant), Int32, (Ptr{Ptr{Cvoid}},), workspace)
orthant_workspace_destroy(workspace) =
    ccall((:orthant_workspace_destroy, liborthant), Int32, (Ptr{Cvoid},), workspace)
orthant_result_destroy(result) =
    ccall((:orthant_result_destroy, liborthant), Int32, (Ptr{Cvoid},), result)
orthant_result_has(result, name, present) =
    ccall((:orthant_result_has, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Int32}), result, name, present)
orthant_result_get_integer(result, name, value) =
    ccall((:orthant_result_get_integer, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}), result, name, value)
orthant_result_get_real(result, name, value) =
    ccall((:orthant_result_get_real, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}), result, name, value)
orthant_result_get_text(result, name, text) =
    ccall((:orthant_result_get_text, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Ptr{UInt8}}), result, name, text)
orthant_result_get_item(result, name, position, text) =
    ccall((:orthant_result_get_item, liborthant), Int32, (Ptr{Cvoid}, Cstring, Int64, Ptr{Ptr{UInt8}}), result, name, position, text)
orthant_result_get_shape(result, name, rows, cols) =
    ccall((:orthant_result_get_shape, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}, Ptr{Int64}), result, name, rows, cols)
orthant_result_get_array(result, name, values, length) =
    ccall((:orthant_result_get_array, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), result, name, values, length)
orthant_result_get_indices(result, name, indices, length, base) =
    ccall((:orthant_result_get_indices, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}, Int64, Int32), result, name, indices, length, base)
orthant_matrix_create_dense(values, rows, cols, leading_dimension, matrix) =
    ccall((:orthant_matrix_create_dense, liborthant), Int32, (Ptr{Float64}, Int64, Int64, Int64, Ptr{Ptr{Cvoid}}), values, rows, cols, leading_dimension, matrix)
orthant_matrix_borrow_dense(values, rows, cols, leading_dimension, matrix) =
    ccall((:orthant_matrix_borrow_dense, liborthant), Int32, (Ptr{Float64}, Int64, Int64, Int64, Ptr{Ptr{Cvoid}}), values, rows, cols, leading_dimension, matrix)
orthant_matrix_create_coo32(rows, cols, row_indices, column_indices, values, count, base, matrix) =
    ccall((:orthant_matrix_create_coo32, liborthant), Int32, (Int64, Int64, Ptr{Int32}, Ptr{Int32}, Ptr{Float64}, Int64, Int32, Ptr{Ptr{Cvoid}}), rows, cols, row_indices, column_indices, values, count, base, matrix)
orthant_matrix_create_coo64(rows, cols, row_indices, column_indices, values, count, base, matrix) =
    ccall((:orthant_matrix_create_coo64, liborthant), Int32, (Int64, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Float64}, Int64, Int32, Ptr{Ptr{Cvoid}}), rows, cols, row_indices, column_indices, values, count, base, matrix)
orthant_matrix_create_csr32(rows, cols, row_offsets, column_indices, values, count, base, matrix) =
    ccall((:orthant_matrix_create_csr32, liborthant), Int32, (Int64, Int64, Ptr{Int32}, Ptr{Int32}, Ptr{Float64}, Int64, Int32, Ptr{Ptr{Cvoid}}), rows, cols, row_offsets, column_indices, values, count, base, matrix)
orthant_matrix_create_csr64(rows, cols, row_offsets, column_indices, values, count, base, matrix) =
    ccall((:orthant_matrix_create_csr64, liborthant), Int32, (Int64, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Float64}, Int64, Int32, Ptr{Ptr{Cvoid}}), rows, cols, row_offsets, column_indices, values, count, base, matrix)
orthant_matrix_create_csc32(rows, cols, column_offsets, row_indices, values, count, base, matrix) =
    ccall((:orthant_matrix_create_csc32, liborthant), Int32, (Int64, Int64, Ptr{Int32}, Ptr{Int32}, Ptr{Float64}, Int64, Int32, Ptr{Ptr{Cvoid}}), rows, cols, column_offsets, row_indices, values, count, base, matrix)
orthant_matrix_create_csc64(rows, cols, column_offsets, row_indices, values, count, base, matrix) =
    ccall((:orthant_matrix_create_csc64, liborthant), Int32, (Int64, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Float64}, Int64, Int32, Ptr{Ptr{Cvoid}}), rows, cols, column_offsets, row_indices, values, count, base, matrix)
orthant_matrix_create_operator(rows, cols, apply, apply_transposed, user, matrix) =
    ccall((:orthant_matrix_create_operator, liborthant), Int32, (Int64, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), rows, cols, apply, apply_transposed, user, matrix)
orthant_matrix_create_banded(diagonals, lower, upper, size, leading_dimension, matrix) =
    ccall((:orthant_matrix_create_banded, liborthant), Int32, (Ptr{Float64}, Int64, Int64, Int64, Int64, Ptr{Ptr{Cvoid}}), diagonals, lower, upper, size, leading_dimension, matrix)
orthant_matrix_create_toeplitz(first_column, first_row, size, matrix) =
    ccall((:orthant_matrix_create_toeplitz, liborthant), Int32, (Ptr{Float64}, Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), first_column, first_row, size, matrix)
orthant_matrix_create_kkt(h, a, matrix) =
    ccall((:orthant_matrix_create_kkt, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), h, a, matrix)
orthant_matrix_generate(name, size, parameter, matrix) =
    ccall((:orthant_matrix_generate, liborthant), Int32, (Cstring, Int64, Ptr{Float64}, Ptr{Ptr{Cvoid}}), name, size, parameter, matrix)
orthant_matrix_generate_problem(name, size, options, a, b, mass, modes) =
    ccall((:orthant_matrix_generate_problem, liborthant), Int32, (Cstring, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}), name, size, options, a, b, mass, modes)
orthant_matrix_read(path, matrix) =
    ccall((:orthant_matrix_read, liborthant), Int32, (Cstring, Ptr{Ptr{Cvoid}}), path, matrix)
orthant_matrix_write(matrix, path) =
    ccall((:orthant_matrix_write, liborthant), Int32, (Ptr{Cvoid}, Cstring), matrix, path)
orthant_matrix_destroy(matrix) =
    ccall((:orthant_matrix_destroy, liborthant), Int32, (Ptr{Cvoid},), matrix)
orthant_matrix_get_kind(matrix, kind) =
    ccall((:orthant_matrix_get_kind, liborthant), Int32, (Ptr{Cvoid}, Ptr{Int32}), matrix, kind)
orthant_matrix_get_shape(matrix, rows, cols) =
    ccall((:orthant_matrix_get_shape, liborthant), Int32, (Ptr{Cvoid}, Ptr{Int64}, Ptr{Int64}), matrix, rows, cols)
orthant_matrix_get_dense(matrix, values, rows, cols, leading_dimension) =
    ccall((:orthant_matrix_get_dense, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Int64, Int64), matrix, values, rows, cols, leading_dimension)
orthant_matrix_get_nonzeros(matrix, count) =
    ccall((:orthant_matrix_get_nonzeros, liborthant), Int32, (Ptr{Cvoid}, Ptr{Int64}), matrix, count)
orthant_matrix_get_csr(matrix, row_offsets, offsets_length, column_indices, values, count, base) =
    ccall((:orthant_matrix_get_csr, liborthant), Int32, (Ptr{Cvoid}, Ptr{Int64}, Int64, Ptr{Int64}, Ptr{Float64}, Int64, Int32), matrix, row_offsets, offsets_length, column_indices, values, count, base)
orthant_matrix_set_values(matrix, values, count) =
    ccall((:orthant_matrix_set_values, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), matrix, values, count)
orthant_matrix_apply(a, transpose, x, x_length, y, y_length) =
    ccall((:orthant_matrix_apply, liborthant), Int32, (Ptr{Cvoid}, Int32, Ptr{Float64}, Int64, Ptr{Float64}, Int64), a, transpose, x, x_length, y, y_length)
orthant_matrix_transpose(a, transposed) =
    ccall((:orthant_matrix_transpose, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, transposed)
orthant_matrix_add(alpha, a, beta, b, sum) =
    ccall((:orthant_matrix_add, liborthant), Int32, (Float64, Ptr{Cvoid}, Float64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), alpha, a, beta, b, sum)
orthant_matrix_multiply(a, b, product) =
    ccall((:orthant_matrix_multiply, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, product)
orthant_matrix_compute_ordering(a, ordering, order, length, base) =
    ccall((:orthant_matrix_compute_ordering, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}, Int64, Int32), a, ordering, order, length, base)
orthant_matrix_permute(a, row_order, row_length, column_order, column_length, base, permuted) =
    ccall((:orthant_matrix_permute, liborthant), Int32, (Ptr{Cvoid}, Ptr{Int64}, Int64, Ptr{Int64}, Int64, Int32, Ptr{Ptr{Cvoid}}), a, row_order, row_length, column_order, column_length, base, permuted)
orthant_solve(a, b, rows, cols, leading_dimension, options, result) =
    ccall((:orthant_solve, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Int64, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, rows, cols, leading_dimension, options, result)
orthant_solve_toeplitz(first_column, first_row, b, size, options, result) =
    ccall((:orthant_solve_toeplitz, liborthant), Int32, (Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), first_column, first_row, b, size, options, result)
orthant_solve_low_rank(diagonal, u, v, b, size, options, result) =
    ccall((:orthant_solve_low_rank, liborthant), Int32, (Ptr{Float64}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), diagonal, u, v, b, size, options, result)
orthant_solve_kkt(h, a, f, f_length, g, g_length, options, result) =
    ccall((:orthant_solve_kkt, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), h, a, f, f_length, g, g_length, options, result)
orthant_preconditioner_create(a, method, options, approximate_inverse) =
    ccall((:orthant_preconditioner_create, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, method, options, approximate_inverse)
orthant_preconditioner_refactor(approximate_inverse, a) =
    ccall((:orthant_preconditioner_refactor, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), approximate_inverse, a)
orthant_preconditioner_describe(approximate_inverse, result) =
    ccall((:orthant_preconditioner_describe, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), approximate_inverse, result)
orthant_least_squares(a, b, rows, cols, leading_dimension, options, result) =
    ccall((:orthant_least_squares, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Int64, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, rows, cols, leading_dimension, options, result)
orthant_tikhonov_path(a, b, length, lambdas, count, options, result) =
    ccall((:orthant_tikhonov_path, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, length, lambdas, count, options, result)
orthant_general_solution(a, b, length, options, result) =
    ccall((:orthant_general_solution, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, length, options, result)
orthant_fit_polynomial(t, y, length, degree, options, result) =
    ccall((:orthant_fit_polynomial, liborthant), Int32, (Ptr{Float64}, Ptr{Float64}, Int64, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), t, y, length, degree, options, result)
orthant_svd(a, options, result) =
    ccall((:orthant_svd, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, options, result)
orthant_symmetric_eigen(a, b, options, result) =
    ccall((:orthant_symmetric_eigen, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, options, result)
orthant_eigen(a, options, result) =
    ccall((:orthant_eigen, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, options, result)
orthant_rank(a, options, rank) =
    ccall((:orthant_rank, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Int64}), a, options, rank)
orthant_range(a, options, basis) =
    ccall((:orthant_range, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, options, basis)
orthant_null_space(a, options, basis) =
    ccall((:orthant_null_space, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, options, basis)
orthant_pseudoinverse(a, options, inverse) =
    ccall((:orthant_pseudoinverse, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, options, inverse)
orthant_low_rank_approximation(a, rank, options, approximation) =
    ccall((:orthant_low_rank_approximation, liborthant), Int32, (Ptr{Cvoid}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, rank, options, approximation)
orthant_definiteness(a, options, definiteness) =
    ccall((:orthant_definiteness, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{UInt8}}), a, options, definiteness)
orthant_vector_norm(x, length, p, norm) =
    ccall((:orthant_vector_norm, liborthant), Int32, (Ptr{Float64}, Int64, Float64, Ptr{Float64}), x, length, p, norm)
orthant_matrix_norm(a, kind, norm) =
    ccall((:orthant_matrix_norm, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}), a, kind, norm)
orthant_householder(x, length, result) =
    ccall((:orthant_householder, liborthant), Int32, (Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), x, length, result)
orthant_householder_apply(x, length, side, b, rows, cols, leading_dimension) =
    ccall((:orthant_householder_apply, liborthant), Int32, (Ptr{Float64}, Int64, Cstring, Ptr{Float64}, Int64, Int64, Int64), x, length, side, b, rows, cols, leading_dimension)
orthant_eigs(a, options, result) =
    ccall((:orthant_eigs, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, options, result)
orthant_truncated_svd(a, options, result) =
    ccall((:orthant_truncated_svd, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, options, result)
orthant_arnoldi(a, start, length, steps, result) =
    ccall((:orthant_arnoldi, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Int64, Ptr{Ptr{Cvoid}}), a, start, length, steps, result)
orthant_lanczos(a, start, length, steps, result) =
    ccall((:orthant_lanczos, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Int64, Ptr{Ptr{Cvoid}}), a, start, length, steps, result)
orthant_estimate_norm(a, tolerance, norm) =
    ccall((:orthant_estimate_norm, liborthant), Int32, (Ptr{Cvoid}, Float64, Ptr{Float64}), a, tolerance, norm)
orthant_estimate_condition(a, inverse, tolerance, condition) =
    ccall((:orthant_estimate_condition, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Float64, Ptr{Float64}), a, inverse, tolerance, condition)
orthant_factorization_create(a, method, options, factorization) =
    ccall((:orthant_factorization_create, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, method, options, factorization)
orthant_factorization_analyze(a, method, options, factorization) =
    ccall((:orthant_factorization_analyze, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, method, options, factorization)
orthant_factorization_create_block(a, b, c, d, factorization) =
    ccall((:orthant_factorization_create_block, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, c, d, factorization)
orthant_factorization_create_low_rank(a, b, c, factorization) =
    ccall((:orthant_factorization_create_low_rank, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, c, factorization)
orthant_factorization_create_kkt(h, a, options, factorization) =
    ccall((:orthant_factorization_create_kkt, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), h, a, options, factorization)
orthant_factorization_create_permutation(order, length, base, factorization) =
    ccall((:orthant_factorization_create_permutation, liborthant), Int32, (Ptr{Int64}, Int64, Int32, Ptr{Ptr{Cvoid}}), order, length, base, factorization)
orthant_factorization_refactor(factorization, a) =
    ccall((:orthant_factorization_refactor, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), factorization, a)
orthant_factorization_destroy(factorization) =
    ccall((:orthant_factorization_destroy, liborthant), Int32, (Ptr{Cvoid},), factorization)
orthant_factorization_solve(factorization, transpose, b, rows, cols, leading_dimension) =
    ccall((:orthant_factorization_solve, liborthant), Int32, (Ptr{Cvoid}, Int32, Ptr{Float64}, Int64, Int64, Int64), factorization, transpose, b, rows, cols, leading_dimension)
orthant_factorization_solve_least_squares(factorization, transpose, b, rows, cols, leading_dimension, result) =
    ccall((:orthant_factorization_solve_least_squares, liborthant), Int32, (Ptr{Cvoid}, Int32, Ptr{Float64}, Int64, Int64, Int64, Ptr{Ptr{Cvoid}}), factorization, transpose, b, rows, cols, leading_dimension, result)
orthant_factorization_log_determinant(factorization, log_abs, sign) =
    ccall((:orthant_factorization_log_determinant, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}), factorization, log_abs, sign)
orthant_factorization_condition_estimate(factorization, condition) =
    ccall((:orthant_factorization_condition_estimate, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}), factorization, condition)
orthant_factorization_inertia(factorization, positive, negative, zero) =
    ccall((:orthant_factorization_inertia, liborthant), Int32, (Ptr{Cvoid}, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}), factorization, positive, negative, zero)
orthant_factorization_describe(factorization, result) =
    ccall((:orthant_factorization_describe, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), factorization, result)
orthant_factorization_inverse(factorization, inverse) =
    ccall((:orthant_factorization_inverse, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), factorization, inverse)
orthant_factorization_update(factorization, x, length) =
    ccall((:orthant_factorization_update, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), factorization, x, length)
orthant_factorization_downdate(factorization, x, length) =
    ccall((:orthant_factorization_downdate, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), factorization, x, length)
orthant_factorization_apply_q(factorization, transpose, b, rows, cols, leading_dimension) =
    ccall((:orthant_factorization_apply_q, liborthant), Int32, (Ptr{Cvoid}, Int32, Ptr{Float64}, Int64, Int64, Int64), factorization, transpose, b, rows, cols, leading_dimension)
orthant_objective_create(callback, has_gradient, user, objective) =
    ccall((:orthant_objective_create, liborthant), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), callback, has_gradient, user, objective)
orthant_objective_create_quadratic(h, c, length, objective) =
    ccall((:orthant_objective_create_quadratic, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), h, c, length, objective)
orthant_objective_destroy(objective) =
    ccall((:orthant_objective_destroy, liborthant), Int32, (Ptr{Cvoid},), objective)
orthant_objective_set_dense_hessian(objective, callback) =
    ccall((:orthant_objective_set_dense_hessian, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), objective, callback)
orthant_objective_set_sparse_hessian(objective, callback) =
    ccall((:orthant_objective_set_sparse_hessian, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), objective, callback)
orthant_objective_set_low_rank_hessian(objective, callback, rank) =
    ccall((:orthant_objective_set_low_rank_hessian, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Int64), objective, callback, rank)
orthant_objective_set_hessian_product(objective, callback) =
    ccall((:orthant_objective_set_hessian_product, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), objective, callback)
orthant_objective_set_quadratic(objective, is_quadratic) =
    ccall((:orthant_objective_set_quadratic, liborthant), Int32, (Ptr{Cvoid}, Int32), objective, is_quadratic)
orthant_minimize(objective, x0, length, options, result) =
    ccall((:orthant_minimize, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), objective, x0, length, options, result)
orthant_minimize_with_equalities(objective, x0, length, a, b, b_length, options, result) =
    ccall((:orthant_minimize_with_equalities, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), objective, x0, length, a, b, b_length, options, result)
orthant_check_derivatives(objective, x, length, result) =
    ccall((:orthant_check_derivatives, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), objective, x, length, result)
orthant_convergence_order(errors, length, order) =
    ccall((:orthant_convergence_order, liborthant), Int32, (Ptr{Float64}, Int64, Ptr{Float64}), errors, length, order)
orthant_residuals_create(count, callback, user, residuals) =
    ccall((:orthant_residuals_create, liborthant), Int32, (Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), count, callback, user, residuals)
orthant_residuals_destroy(residuals) =
    ccall((:orthant_residuals_destroy, liborthant), Int32, (Ptr{Cvoid},), residuals)
orthant_residuals_set_dense_jacobian(residuals, callback) =
    ccall((:orthant_residuals_set_dense_jacobian, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), residuals, callback)
orthant_residuals_set_sparse_jacobian(residuals, callback) =
    ccall((:orthant_residuals_set_sparse_jacobian, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), residuals, callback)
orthant_nonlinear_least_squares(residuals, x0, length, options, result) =
    ccall((:orthant_nonlinear_least_squares, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), residuals, x0, length, options, result)
orthant_solve_nonlinear(equations, x0, length, options, result) =
    ccall((:orthant_solve_nonlinear, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), equations, x0, length, options, result)
orthant_analytic_center(a, b, length, options, result) =
    ccall((:orthant_analytic_center, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, length, options, result)
orthant_equality_center(a, b, length, options, result) =
    ccall((:orthant_equality_center, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, length, options, result)
orthant_matrix_center(a, b, count, options, result) =
    ccall((:orthant_matrix_center, liborthant), Int32, (Ptr{Ptr{Cvoid}}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), a, b, count, options, result)
orthant_minimize_flow(tails, heads, arcs, base, supplies, nodes, cost, user, options, result) =
    ccall((:orthant_minimize_flow, liborthant), Int32, (Ptr{Int64}, Ptr{Int64}, Int64, Int32, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), tails, heads, arcs, base, supplies, nodes, cost, user, options, result)
orthant_minimize_sum(count, base, batch, user, x0, length, options, result) =
    ccall((:orthant_minimize_sum, liborthant), Int32, (Int64, Int32, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), count, base, batch, user, x0, length, options, result)
orthant_bracket_minimum(f, user, start, step, lower, upper) =
    ccall((:orthant_bracket_minimum, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Float64, Float64, Ptr{Float64}, Ptr{Float64}), f, user, start, step, lower, upper)
orthant_minimize_scalar(f, derivative, second_derivative, user, where_, length, options, result) =
    ccall((:orthant_minimize_scalar, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), f, derivative, second_derivative, user, where_, length, options, result)
orthant_find_root(f, derivative, user, where_, length, options, result) =
    ccall((:orthant_find_root, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), f, derivative, user, where_, length, options, result)
orthant_fixed_point(g, user, start, options, result) =
    ccall((:orthant_fixed_point, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Float64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), g, user, start, options, result)
orthant_program_create(c, length, program) =
    ccall((:orthant_program_create, liborthant), Int32, (Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), c, length, program)
orthant_program_create_semidefinite(c, length, orders, block_count, matrices, blocks, rows, columns, values, count, base, program) =
    ccall((:orthant_program_create_semidefinite, liborthant), Int32, (Ptr{Float64}, Int64, Ptr{Int64}, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Float64}, Int64, Int32, Ptr{Ptr{Cvoid}}), c, length, orders, block_count, matrices, blocks, rows, columns, values, count, base, program)
orthant_program_read_mps(path, options, program) =
    ccall((:orthant_program_read_mps, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), path, options, program)
orthant_program_read_sdpa(path, options, program) =
    ccall((:orthant_program_read_sdpa, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), path, options, program)
orthant_program_destroy(program) =
    ccall((:orthant_program_destroy, liborthant), Int32, (Ptr{Cvoid},), program)
orthant_program_set_array(program, name, values, length) =
    ccall((:orthant_program_set_array, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), program, name, values, length)
orthant_program_set_matrix(program, name, matrix) =
    ccall((:orthant_program_set_matrix, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}), program, name, matrix)
orthant_program_set_constant(program, constant) =
    ccall((:orthant_program_set_constant, liborthant), Int32, (Ptr{Cvoid}, Float64), program, constant)
orthant_program_set_maximize(program, maximize) =
    ccall((:orthant_program_set_maximize, liborthant), Int32, (Ptr{Cvoid}, Int32), program, maximize)
orthant_program_get_matrix(program, name, matrix) =
    ccall((:orthant_program_get_matrix, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}), program, name, matrix)
orthant_program_write_mps(program, path) =
    ccall((:orthant_program_write_mps, liborthant), Int32, (Ptr{Cvoid}, Cstring), program, path)
orthant_program_describe(program, result) =
    ccall((:orthant_program_describe, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), program, result)
orthant_optimize(program, options, result) =
    ccall((:orthant_optimize, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), program, options, result)
orthant_program_solve(program, options, result) =
    ccall((:orthant_program_solve, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), program, options, result)
orthant_proximal_create(name, parameters, proximal) =
    ccall((:orthant_proximal_create, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), name, parameters, proximal)
orthant_proximal_create_affine_set(a, b, length, proximal) =
    ccall((:orthant_proximal_create_affine_set, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), a, b, length, proximal)
orthant_proximal_create_polyhedron(constraints, proximal) =
    ccall((:orthant_proximal_create_polyhedron, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), constraints, proximal)
orthant_proximal_create_custom(value, apply, user, proximal) =
    ccall((:orthant_proximal_create_custom, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), value, apply, user, proximal)
orthant_proximal_create_separable(callback, base, user, proximal) =
    ccall((:orthant_proximal_create_separable, liborthant), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), callback, base, user, proximal)
orthant_proximal_create_conjugate(g, proximal) =
    ccall((:orthant_proximal_create_conjugate, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), g, proximal)
orthant_proximal_destroy(proximal) =
    ccall((:orthant_proximal_destroy, liborthant), Int32, (Ptr{Cvoid},), proximal)
orthant_proximal_value(proximal, x, length, value) =
    ccall((:orthant_proximal_value, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Float64}), proximal, x, length, value)
orthant_proximal_apply(proximal, v, length, step, x) =
    ccall((:orthant_proximal_apply, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Float64, Ptr{Float64}), proximal, v, length, step, x)
orthant_objective_create_least_squares(a, b, length, objective) =
    ccall((:orthant_objective_create_least_squares, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), a, b, length, objective)
orthant_objective_create_envelope(g, width, objective) =
    ccall((:orthant_objective_create_envelope, liborthant), Int32, (Ptr{Cvoid}, Float64, Ptr{Ptr{Cvoid}}), g, width, objective)
orthant_objective_create_smoothed(a, b, length, set, width, objective) =
    ccall((:orthant_objective_create_smoothed, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Float64, Ptr{Ptr{Cvoid}}), a, b, length, set, width, objective)
orthant_objective_set_partials(objective, callback, base) =
    ccall((:orthant_objective_set_partials, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Int32), objective, callback, base)
orthant_objective_evaluate(objective, x, length, value, gradient) =
    ccall((:orthant_objective_evaluate, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Float64}, Ptr{Float64}), objective, x, length, value, gradient)
orthant_minimize_composite(f, g, x0, length, options, result) =
    ccall((:orthant_minimize_composite, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), f, g, x0, length, options, result)
orthant_minimize_split(f_smooth, f_nonsmooth, g_smooth, g_nonsmooth, a, b, c, length, options, result) =
    ccall((:orthant_minimize_split, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), f_smooth, f_nonsmooth, g_smooth, g_nonsmooth, a, b, c, length, options, result)
orthant_minimize_consensus(smooth, nonsmooth, count, g, x0, length, options, result) =
    ccall((:orthant_minimize_consensus, liborthant), Int32, (Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}, Int64, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), smooth, nonsmooth, count, g, x0, length, options, result)
orthant_minimize_convex(f, x0, length, constraints, options, result) =
    ccall((:orthant_minimize_convex, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), f, x0, length, constraints, options, result)
orthant_nonlinear_program_create(objective, linear, program) =
    ccall((:orthant_nonlinear_program_create, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), objective, linear, program)
orthant_nonlinear_program_set_constraints(program, constraints, lower, upper, length, hessian) =
    ccall((:orthant_nonlinear_program_set_constraints, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Int64, Ptr{Cvoid}), program, constraints, lower, upper, length, hessian)
orthant_nonlinear_program_destroy(program) =
    ccall((:orthant_nonlinear_program_destroy, liborthant), Int32, (Ptr{Cvoid},), program)
orthant_minimize_constrained(program, x0, length, options, result) =
    ccall((:orthant_minimize_constrained, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), program, x0, length, options, result)
orthant_check_kkt(program, x, length, multipliers, multiplier_count, result) =
    ccall((:orthant_check_kkt, liborthant), Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), program, x, length, multipliers, multiplier_count, result)
orthant_optimize_by_dual(program, options, result) =
    ccall((:orthant_optimize_by_dual, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), program, options, result)
orthant_minimize_separable(objectives, blocks, count, row_lower, row_upper, rows, options, result) =
    ccall((:orthant_minimize_separable, liborthant), Int32, (Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}, Int64, Ptr{Float64}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), objectives, blocks, count, row_lower, row_upper, rows, options, result)
orthant_oracle_create(name, parameters, oracle) =
    ccall((:orthant_oracle_create, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), name, parameters, oracle)
orthant_oracle_create_polytope(constraints, oracle) =
    ccall((:orthant_oracle_create_polytope, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), constraints, oracle)
orthant_oracle_create_custom(minimize, user, oracle) =
    ccall((:orthant_oracle_create_custom, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), minimize, user, oracle)
orthant_oracle_destroy(oracle) =
    ccall((:orthant_oracle_destroy, liborthant), Int32, (Ptr{Cvoid},), oracle)
orthant_minimize_by_projection(f, set, x0, length, options, result) =
    ccall((:orthant_minimize_by_projection, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), f, set, x0, length, options, result)
orthant_minimize_by_oracle(f, set, x0, length, options, result) =
    ccall((:orthant_minimize_by_oracle, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), f, set, x0, length, options, result)
orthant_fit(kind, x, y, length, options, model, result) =
    ccall((:orthant_fit, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}), kind, x, y, length, options, model, result)
orthant_regularization_path(kind, x, y, length, options, grid, result) =
    ccall((:orthant_regularization_path, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), kind, x, y, length, options, grid, result)
orthant_cross_validate(kind, x, y, length, options, grid, model, result) =
    ccall((:orthant_cross_validate, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}), kind, x, y, length, options, grid, model, result)
orthant_model_destroy(model) =
    ccall((:orthant_model_destroy, liborthant), Int32, (Ptr{Cvoid},), model)
orthant_model_describe(model, result) =
    ccall((:orthant_model_describe, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), model, result)
orthant_model_get_matrix(model, name, matrix) =
    ccall((:orthant_model_get_matrix, liborthant), Int32, (Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}), model, name, matrix)
orthant_predict(model, x, y, length, result) =
    ccall((:orthant_predict, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Ptr{Cvoid}}), model, x, y, length, result)
orthant_inverse_transform(model, scores, x) =
    ccall((:orthant_inverse_transform, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), model, scores, x)
orthant_cut_tree(model, options, result) =
    ccall((:orthant_cut_tree, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), model, options, result)
orthant_predict_entries(model, users, items, count, base, result) =
    ccall((:orthant_predict_entries, liborthant), Int32, (Ptr{Cvoid}, Ptr{Int64}, Ptr{Int64}, Int64, Int32, Ptr{Ptr{Cvoid}}), model, users, items, count, base, result)
orthant_recommend(model, user, count, base, result) =
    ccall((:orthant_recommend, liborthant), Int32, (Ptr{Cvoid}, Int64, Int64, Int32, Ptr{Ptr{Cvoid}}), model, user, count, base, result)
orthant_model_write(model, path) =
    ccall((:orthant_model_write, liborthant), Int32, (Ptr{Cvoid}, Cstring), model, path)
orthant_model_read(path, model) =
    ccall((:orthant_model_read, liborthant), Int32, (Cstring, Ptr{Ptr{Cvoid}}), path, model)
orthant_model_name_after(model, dataset) =
    ccall((:orthant_model_name_after, liborthant), Int32, (Ptr{Cvoid}, Ptr{Cvoid}), model, dataset)
orthant_dataset_read(path, model, options, dataset) =
    ccall((:orthant_dataset_read, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), path, model, options, dataset)
orthant_dataset_read_ratings(path, options, dataset) =
    ccall((:orthant_dataset_read_ratings, liborthant), Int32, (Cstring, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), path, options, dataset)
orthant_dataset_destroy(dataset) =
    ccall((:orthant_dataset_destroy, liborthant), Int32, (Ptr{Cvoid},), dataset)
orthant_dataset_borrow_matrix(dataset, x) =
    ccall((:orthant_dataset_borrow_matrix, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), dataset, x)
orthant_dataset_describe(dataset, result) =
    ccall((:orthant_dataset_describe, liborthant), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}), dataset, result)
orthant_dataset_write_csv(dataset, path) =
    ccall((:orthant_dataset_write_csv, liborthant), Int32, (Ptr{Cvoid}, Cstring), dataset, path)

end
