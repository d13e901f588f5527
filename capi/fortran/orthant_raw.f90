! Written from orthant.h, which documents each item, by `./dev format`. Do not edit.
module orthant_raw
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  private :: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr

  integer(c_int32_t), parameter :: orthant_ok = 0
  integer(c_int32_t), parameter :: orthant_error_invalid_argument = 1
  integer(c_int32_t), parameter :: orthant_error_size_mismatch = 2
  integer(c_int32_t), parameter :: orthant_error_non_finite = 3
  integer(c_int32_t), parameter :: orthant_error_singular = 4
  integer(c_int32_t), parameter :: orthant_error_not_positive_definite = 5
  integer(c_int32_t), parameter :: orthant_error_not_symmetric = 6
  integer(c_int32_t), parameter :: orthant_error_pattern_changed = 7
  integer(c_int32_t), parameter :: orthant_error_too_large = 8
  integer(c_int32_t), parameter :: orthant_error_out_of_memory = 9
  integer(c_int32_t), parameter :: orthant_error_file_access = 10
  integer(c_int32_t), parameter :: orthant_error_file_format = 11
  integer(c_int32_t), parameter :: orthant_error_unsupported = 12
  integer(c_int32_t), parameter :: orthant_error_callback = 13
  integer(c_int32_t), parameter :: orthant_error_internal = 14
  integer(c_int32_t), parameter :: orthant_status_converged = 0
  integer(c_int32_t), parameter :: orthant_status_iteration_limit = 1
  integer(c_int32_t), parameter :: orthant_status_time_limit = 2
  integer(c_int32_t), parameter :: orthant_status_stopped = 3
  integer(c_int32_t), parameter :: orthant_status_stalled = 4
  integer(c_int32_t), parameter :: orthant_status_line_search_failed = 5
  integer(c_int32_t), parameter :: orthant_status_non_finite = 6
  integer(c_int32_t), parameter :: orthant_status_inaccurate = 7
  integer(c_int32_t), parameter :: orthant_status_primal_infeasible = 8
  integer(c_int32_t), parameter :: orthant_status_dual_infeasible = 9
  integer(c_int32_t), parameter :: orthant_status_callback_failed = 10
  integer(c_int32_t), parameter :: orthant_matrix_dense = 0
  integer(c_int32_t), parameter :: orthant_matrix_sparse = 1
  integer(c_int32_t), parameter :: orthant_matrix_operator = 2
  integer(c_int32_t), parameter :: orthant_no_transpose = 0
  integer(c_int32_t), parameter :: orthant_transpose = 1

  abstract interface
    integer(c_int32_t) function orthant_apply_callback(user, x, x_length, y, y_length) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: x_length
      real(c_double), intent(inout) :: y(*)
      integer(c_int64_t), value :: y_length
    end function
    integer(c_int32_t) function orthant_monitor_callback(user, iteration, measure, x, x_length) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: iteration
      real(c_double), value :: measure
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: x_length
    end function
    integer(c_int32_t) function orthant_objective_callback(user, x, n, value, gradient) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(out) :: value
      type(c_ptr), value :: gradient
    end function
    integer(c_int32_t) function orthant_dense_callback(user, x, n, values, rows, cols) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
    end function
    integer(c_int32_t) function orthant_sparse_callback(user, x, n, matrix) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_low_rank_callback(user, x, n, diagonal, factor, rank) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(inout) :: diagonal(*)
      real(c_double), intent(inout) :: factor(*)
      integer(c_int64_t), value :: rank
    end function
    integer(c_int32_t) function orthant_hessian_product_callback(user, x, n, v, product) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: product(*)
    end function
    integer(c_int32_t) function orthant_arc_callback(user, arc, flow, value, slope, curvature) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: arc
      real(c_double), value :: flow
      real(c_double), intent(out) :: value
      real(c_double), intent(out) :: slope
      real(c_double), intent(out) :: curvature
    end function
    integer(c_int32_t) function orthant_batch_callback(user, x, n, terms, term_count, value, gradient) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      integer(c_int64_t), intent(in) :: terms(*)
      integer(c_int64_t), value :: term_count
      real(c_double), intent(out) :: value
      type(c_ptr), value :: gradient
    end function
    integer(c_int32_t) function orthant_scalar_callback(user, x, value) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: x
      real(c_double), intent(out) :: value
    end function
    integer(c_int32_t) function orthant_proximal_callback(user, v, n, step, x) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: v(*)
      integer(c_int64_t), value :: n
      real(c_double), value :: step
      real(c_double), intent(inout) :: x(*)
    end function
    integer(c_int32_t) function orthant_separable_callback(user, j, v, step, result) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: j
      real(c_double), value :: v
      real(c_double), value :: step
      real(c_double), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_partial_callback(user, x, n, j, derivative) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: j
      real(c_double), intent(out) :: derivative
    end function
    integer(c_int32_t) function orthant_weighted_hessian_callback(user, x, n, weights, count, matrix) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: weights(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(out) :: matrix
    end function
  end interface

  interface
    type(c_ptr) function orthant_last_error() bind(c)
      import
    end function
    integer(c_int32_t) function orthant_system_info(result) bind(c)
      import
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_set_thread_count(threads) bind(c)
      import
      integer(c_int32_t), value :: threads
    end function
    integer(c_int32_t) function orthant_get_thread_count(threads) bind(c)
      import
      integer(c_int32_t), intent(out) :: threads
    end function
    integer(c_int32_t) function orthant_options_create(options) bind(c)
      import
      type(c_ptr), intent(out) :: options
    end function
    integer(c_int32_t) function orthant_options_destroy(options) bind(c)
      import
      type(c_ptr), value :: options
    end function
    integer(c_int32_t) function orthant_options_set_integer(options, name, value) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: value
    end function
    integer(c_int32_t) function orthant_options_set_real(options, name, value) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function
    integer(c_int32_t) function orthant_options_set_text(options, name, value) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: value(*)
    end function
    integer(c_int32_t) function orthant_options_set_array(options, name, values, length) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
    end function
    integer(c_int32_t) function orthant_options_set_indices(options, name, indices, length, base) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(in) :: indices(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t), value :: base
    end function
    integer(c_int32_t) function orthant_options_unset(options, name) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
    end function
    integer(c_int32_t) function orthant_options_set_monitor(options, monitor, user) bind(c)
      import
      type(c_ptr), value :: options
      type(c_funptr), value :: monitor
      type(c_ptr), value :: user
    end function
    integer(c_int32_t) function orthant_options_set_operator(options, name, matrix) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: matrix
    end function
    integer(c_int32_t) function orthant_options_set_workspace(options, workspace) bind(c)
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: workspace
    end function
    integer(c_int32_t) function orthant_workspace_create(workspace) bind(c)
      import
      type(c_ptr), intent(out) :: workspace
    end function
    integer(c_int32_t) function orthant_workspace_destroy(workspace) bind(c)
      import
      type(c_ptr), value :: workspace
    end function
    integer(c_int32_t) function orthant_result_destroy(result) bind(c)
      import
      type(c_ptr), value :: result
    end function
    integer(c_int32_t) function orthant_result_has(result, name, present) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(out) :: present
    end function
    integer(c_int32_t) function orthant_result_get_integer(result, name, value) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: value
    end function
    integer(c_int32_t) function orthant_result_get_real(result, name, value) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: value
    end function
    integer(c_int32_t) function orthant_result_get_text(result, name, text) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: text
    end function
    integer(c_int32_t) function orthant_result_get_item(result, name, position, text) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: position
      type(c_ptr), intent(out) :: text
    end function
    integer(c_int32_t) function orthant_result_get_shape(result, name, rows, cols) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: rows
      integer(c_int64_t), intent(out) :: cols
    end function
    integer(c_int32_t) function orthant_result_get_array(result, name, values, length) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
    end function
    integer(c_int32_t) function orthant_result_get_indices(result, name, indices, length, base) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: indices(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t), value :: base
    end function
    integer(c_int32_t) function orthant_matrix_create_dense(values, rows, cols, leading_dimension, matrix) bind(c)
      import
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_borrow_dense(values, rows, cols, leading_dimension, matrix) bind(c)
      import
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_coo32(rows, cols, row_indices, column_indices, values, &
        count, base, matrix) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), intent(in) :: row_indices(*)
      integer(c_int32_t), intent(in) :: column_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_coo64(rows, cols, row_indices, column_indices, values, &
        count, base, matrix) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: column_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_csr32(rows, cols, row_offsets, column_indices, values, &
        count, base, matrix) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), intent(in) :: row_offsets(*)
      integer(c_int32_t), intent(in) :: column_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_csr64(rows, cols, row_offsets, column_indices, values, &
        count, base, matrix) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), intent(in) :: row_offsets(*)
      integer(c_int64_t), intent(in) :: column_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_csc32(rows, cols, column_offsets, row_indices, values, &
        count, base, matrix) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), intent(in) :: column_offsets(*)
      integer(c_int32_t), intent(in) :: row_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_csc64(rows, cols, column_offsets, row_indices, values, &
        count, base, matrix) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), intent(in) :: column_offsets(*)
      integer(c_int64_t), intent(in) :: row_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_operator(rows, cols, apply, apply_transposed, user, matrix) &
        bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_funptr), value :: apply
      type(c_funptr), value :: apply_transposed
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_banded(diagonals, lower, upper, size, leading_dimension, &
        matrix) bind(c)
      import
      real(c_double), intent(in) :: diagonals(*)
      integer(c_int64_t), value :: lower
      integer(c_int64_t), value :: upper
      integer(c_int64_t), value :: size
      integer(c_int64_t), value :: leading_dimension
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_toeplitz(first_column, first_row, size, matrix) bind(c)
      import
      real(c_double), intent(in) :: first_column(*)
      real(c_double), intent(in) :: first_row(*)
      integer(c_int64_t), value :: size
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_create_kkt(h, a, matrix) bind(c)
      import
      type(c_ptr), value :: h
      type(c_ptr), value :: a
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_generate(name, size, parameter, matrix) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: size
      type(c_ptr), value :: parameter
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_generate_problem(name, size, options, a, b, mass, modes) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: size
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: a
      type(c_ptr), intent(out) :: b
      type(c_ptr), intent(out) :: mass
      type(c_ptr), intent(out) :: modes
    end function
    integer(c_int32_t) function orthant_matrix_read(path, matrix) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_write(matrix, path) bind(c)
      import
      type(c_ptr), value :: matrix
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function orthant_matrix_destroy(matrix) bind(c)
      import
      type(c_ptr), value :: matrix
    end function
    integer(c_int32_t) function orthant_matrix_get_kind(matrix, kind) bind(c)
      import
      type(c_ptr), value :: matrix
      integer(c_int32_t), intent(out) :: kind
    end function
    integer(c_int32_t) function orthant_matrix_get_shape(matrix, rows, cols) bind(c)
      import
      type(c_ptr), value :: matrix
      integer(c_int64_t), intent(out) :: rows
      integer(c_int64_t), intent(out) :: cols
    end function
    integer(c_int32_t) function orthant_matrix_get_dense(matrix, values, rows, cols, leading_dimension) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
    end function
    integer(c_int32_t) function orthant_matrix_get_nonzeros(matrix, count) bind(c)
      import
      type(c_ptr), value :: matrix
      integer(c_int64_t), intent(out) :: count
    end function
    integer(c_int32_t) function orthant_matrix_get_csr(matrix, row_offsets, offsets_length, column_indices, &
        values, count, base) bind(c)
      import
      type(c_ptr), value :: matrix
      integer(c_int64_t), intent(inout) :: row_offsets(*)
      integer(c_int64_t), value :: offsets_length
      integer(c_int64_t), intent(inout) :: column_indices(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
    end function
    integer(c_int32_t) function orthant_matrix_set_values(matrix, values, count) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
    end function
    integer(c_int32_t) function orthant_matrix_apply(a, transpose, x, x_length, y, y_length) bind(c)
      import
      type(c_ptr), value :: a
      integer(c_int32_t), value :: transpose
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: x_length
      real(c_double), intent(inout) :: y(*)
      integer(c_int64_t), value :: y_length
    end function
    integer(c_int32_t) function orthant_matrix_transpose(a, transposed) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), intent(out) :: transposed
    end function
    integer(c_int32_t) function orthant_matrix_add(alpha, a, beta, b, sum) bind(c)
      import
      real(c_double), value :: alpha
      type(c_ptr), value :: a
      real(c_double), value :: beta
      type(c_ptr), value :: b
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int32_t) function orthant_matrix_multiply(a, b, product) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      type(c_ptr), intent(out) :: product
    end function
    integer(c_int32_t) function orthant_matrix_compute_ordering(a, ordering, order, length, base) bind(c)
      import
      type(c_ptr), value :: a
      character(kind=c_char), intent(in) :: ordering(*)
      integer(c_int64_t), intent(inout) :: order(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t), value :: base
    end function
    integer(c_int32_t) function orthant_matrix_permute(a, row_order, row_length, column_order, column_length, &
        base, permuted) bind(c)
      import
      type(c_ptr), value :: a
      integer(c_int64_t), intent(in) :: row_order(*)
      integer(c_int64_t), value :: row_length
      integer(c_int64_t), intent(in) :: column_order(*)
      integer(c_int64_t), value :: column_length
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: permuted
    end function
    integer(c_int32_t) function orthant_solve(a, b, rows, cols, leading_dimension, options, result) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_solve_toeplitz(first_column, first_row, b, size, options, result) bind(c)
      import
      real(c_double), intent(in) :: first_column(*)
      real(c_double), intent(in) :: first_row(*)
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: size
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_solve_low_rank(diagonal, u, v, b, size, options, result) bind(c)
      import
      real(c_double), intent(in) :: diagonal(*)
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: size
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_solve_kkt(h, a, f, f_length, g, g_length, options, result) bind(c)
      import
      type(c_ptr), value :: h
      type(c_ptr), value :: a
      real(c_double), intent(in) :: f(*)
      integer(c_int64_t), value :: f_length
      real(c_double), intent(in) :: g(*)
      integer(c_int64_t), value :: g_length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_preconditioner_create(a, method, options, approximate_inverse) bind(c)
      import
      type(c_ptr), value :: a
      character(kind=c_char), intent(in) :: method(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: approximate_inverse
    end function
    integer(c_int32_t) function orthant_preconditioner_refactor(approximate_inverse, a) bind(c)
      import
      type(c_ptr), value :: approximate_inverse
      type(c_ptr), value :: a
    end function
    integer(c_int32_t) function orthant_preconditioner_describe(approximate_inverse, result) bind(c)
      import
      type(c_ptr), value :: approximate_inverse
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_least_squares(a, b, rows, cols, leading_dimension, options, result) &
        bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_tikhonov_path(a, b, length, lambdas, count, options, result) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(in) :: lambdas(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_general_solution(a, b, length, options, result) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_fit_polynomial(t, y, length, degree, options, result) bind(c)
      import
      real(c_double), intent(in) :: t(*)
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: length
      integer(c_int64_t), value :: degree
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_svd(a, options, result) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_symmetric_eigen(a, b, options, result) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_eigen(a, options, result) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_rank(a, options, rank) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      integer(c_int64_t), intent(out) :: rank
    end function
    integer(c_int32_t) function orthant_range(a, options, basis) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: basis
    end function
    integer(c_int32_t) function orthant_null_space(a, options, basis) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: basis
    end function
    integer(c_int32_t) function orthant_pseudoinverse(a, options, inverse) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: inverse
    end function
    integer(c_int32_t) function orthant_low_rank_approximation(a, rank, options, approximation) bind(c)
      import
      type(c_ptr), value :: a
      integer(c_int64_t), value :: rank
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: approximation
    end function
    integer(c_int32_t) function orthant_definiteness(a, options, definiteness) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: definiteness
    end function
    integer(c_int32_t) function orthant_vector_norm(x, length, p, norm) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
      real(c_double), value :: p
      real(c_double), intent(out) :: norm
    end function
    integer(c_int32_t) function orthant_matrix_norm(a, kind, norm) bind(c)
      import
      type(c_ptr), value :: a
      character(kind=c_char), intent(in) :: kind(*)
      real(c_double), intent(out) :: norm
    end function
    integer(c_int32_t) function orthant_householder(x, length, result) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_householder_apply(x, length, side, b, rows, cols, leading_dimension) &
        bind(c)
      import
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
      character(kind=c_char), intent(in) :: side(*)
      real(c_double), intent(inout) :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
    end function
    integer(c_int32_t) function orthant_eigs(a, options, result) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_truncated_svd(a, options, result) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_arnoldi(a, start, length, steps, result) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: start(*)
      integer(c_int64_t), value :: length
      integer(c_int64_t), value :: steps
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_lanczos(a, start, length, steps, result) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: start(*)
      integer(c_int64_t), value :: length
      integer(c_int64_t), value :: steps
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_estimate_norm(a, tolerance, norm) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), value :: tolerance
      real(c_double), intent(out) :: norm
    end function
    integer(c_int32_t) function orthant_estimate_condition(a, inverse, tolerance, condition) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: inverse
      real(c_double), value :: tolerance
      real(c_double), intent(out) :: condition
    end function
    integer(c_int32_t) function orthant_factorization_create(a, method, options, factorization) bind(c)
      import
      type(c_ptr), value :: a
      character(kind=c_char), intent(in) :: method(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: factorization
    end function
    integer(c_int32_t) function orthant_factorization_analyze(a, method, options, factorization) bind(c)
      import
      type(c_ptr), value :: a
      character(kind=c_char), intent(in) :: method(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: factorization
    end function
    integer(c_int32_t) function orthant_factorization_create_block(a, b, c, d, factorization) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      type(c_ptr), value :: c
      type(c_ptr), value :: d
      type(c_ptr), intent(out) :: factorization
    end function
    integer(c_int32_t) function orthant_factorization_create_low_rank(a, b, c, factorization) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      type(c_ptr), value :: c
      type(c_ptr), intent(out) :: factorization
    end function
    integer(c_int32_t) function orthant_factorization_create_kkt(h, a, options, factorization) bind(c)
      import
      type(c_ptr), value :: h
      type(c_ptr), value :: a
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: factorization
    end function
    integer(c_int32_t) function orthant_factorization_create_permutation(order, length, base, factorization) &
        bind(c)
      import
      integer(c_int64_t), intent(in) :: order(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: factorization
    end function
    integer(c_int32_t) function orthant_factorization_refactor(factorization, a) bind(c)
      import
      type(c_ptr), value :: factorization
      type(c_ptr), value :: a
    end function
    integer(c_int32_t) function orthant_factorization_destroy(factorization) bind(c)
      import
      type(c_ptr), value :: factorization
    end function
    integer(c_int32_t) function orthant_factorization_solve(factorization, transpose, b, rows, cols, &
        leading_dimension) bind(c)
      import
      type(c_ptr), value :: factorization
      integer(c_int32_t), value :: transpose
      real(c_double), intent(inout) :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
    end function
    integer(c_int32_t) function orthant_factorization_solve_least_squares(factorization, transpose, b, rows, cols, &
        leading_dimension, result) bind(c)
      import
      type(c_ptr), value :: factorization
      integer(c_int32_t), value :: transpose
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_factorization_log_determinant(factorization, log_abs, sign) bind(c)
      import
      type(c_ptr), value :: factorization
      real(c_double), intent(out) :: log_abs
      real(c_double), intent(out) :: sign
    end function
    integer(c_int32_t) function orthant_factorization_condition_estimate(factorization, condition) bind(c)
      import
      type(c_ptr), value :: factorization
      real(c_double), intent(out) :: condition
    end function
    integer(c_int32_t) function orthant_factorization_inertia(factorization, positive, negative, zero) bind(c)
      import
      type(c_ptr), value :: factorization
      integer(c_int64_t), intent(out) :: positive
      integer(c_int64_t), intent(out) :: negative
      integer(c_int64_t), intent(out) :: zero
    end function
    integer(c_int32_t) function orthant_factorization_describe(factorization, result) bind(c)
      import
      type(c_ptr), value :: factorization
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_factorization_inverse(factorization, inverse) bind(c)
      import
      type(c_ptr), value :: factorization
      type(c_ptr), intent(out) :: inverse
    end function
    integer(c_int32_t) function orthant_factorization_update(factorization, x, length) bind(c)
      import
      type(c_ptr), value :: factorization
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
    end function
    integer(c_int32_t) function orthant_factorization_downdate(factorization, x, length) bind(c)
      import
      type(c_ptr), value :: factorization
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
    end function
    integer(c_int32_t) function orthant_factorization_apply_q(factorization, transpose, b, rows, cols, &
        leading_dimension) bind(c)
      import
      type(c_ptr), value :: factorization
      integer(c_int32_t), value :: transpose
      real(c_double), intent(inout) :: b(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: leading_dimension
    end function
    integer(c_int32_t) function orthant_objective_create(callback, has_gradient, user, objective) bind(c)
      import
      type(c_funptr), value :: callback
      integer(c_int32_t), value :: has_gradient
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: objective
    end function
    integer(c_int32_t) function orthant_objective_create_quadratic(h, c, length, objective) bind(c)
      import
      type(c_ptr), value :: h
      real(c_double), intent(in) :: c(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: objective
    end function
    integer(c_int32_t) function orthant_objective_destroy(objective) bind(c)
      import
      type(c_ptr), value :: objective
    end function
    integer(c_int32_t) function orthant_objective_set_dense_hessian(objective, callback) bind(c)
      import
      type(c_ptr), value :: objective
      type(c_funptr), value :: callback
    end function
    integer(c_int32_t) function orthant_objective_set_sparse_hessian(objective, callback) bind(c)
      import
      type(c_ptr), value :: objective
      type(c_funptr), value :: callback
    end function
    integer(c_int32_t) function orthant_objective_set_low_rank_hessian(objective, callback, rank) bind(c)
      import
      type(c_ptr), value :: objective
      type(c_funptr), value :: callback
      integer(c_int64_t), value :: rank
    end function
    integer(c_int32_t) function orthant_objective_set_hessian_product(objective, callback) bind(c)
      import
      type(c_ptr), value :: objective
      type(c_funptr), value :: callback
    end function
    integer(c_int32_t) function orthant_objective_set_quadratic(objective, is_quadratic) bind(c)
      import
      type(c_ptr), value :: objective
      integer(c_int32_t), value :: is_quadratic
    end function
    integer(c_int32_t) function orthant_minimize(objective, x0, length, options, result) bind(c)
      import
      type(c_ptr), value :: objective
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_with_equalities(objective, x0, length, a, b, b_length, options, &
        result) bind(c)
      import
      type(c_ptr), value :: objective
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: b_length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_check_derivatives(objective, x, length, result) bind(c)
      import
      type(c_ptr), value :: objective
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_convergence_order(errors, length, order) bind(c)
      import
      real(c_double), intent(in) :: errors(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(out) :: order
    end function
    integer(c_int32_t) function orthant_residuals_create(count, callback, user, residuals) bind(c)
      import
      integer(c_int64_t), value :: count
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: residuals
    end function
    integer(c_int32_t) function orthant_residuals_destroy(residuals) bind(c)
      import
      type(c_ptr), value :: residuals
    end function
    integer(c_int32_t) function orthant_residuals_set_dense_jacobian(residuals, callback) bind(c)
      import
      type(c_ptr), value :: residuals
      type(c_funptr), value :: callback
    end function
    integer(c_int32_t) function orthant_residuals_set_sparse_jacobian(residuals, callback) bind(c)
      import
      type(c_ptr), value :: residuals
      type(c_funptr), value :: callback
    end function
    integer(c_int32_t) function orthant_nonlinear_least_squares(residuals, x0, length, options, result) bind(c)
      import
      type(c_ptr), value :: residuals
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_solve_nonlinear(equations, x0, length, options, result) bind(c)
      import
      type(c_ptr), value :: equations
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_analytic_center(a, b, length, options, result) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_equality_center(a, b, length, options, result) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_matrix_center(a, b, count, options, result) bind(c)
      import
      type(c_ptr), intent(in) :: a(*)
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_flow(tails, heads, arcs, base, supplies, nodes, cost, user, &
        options, result) bind(c)
      import
      integer(c_int64_t), intent(in) :: tails(*)
      integer(c_int64_t), intent(in) :: heads(*)
      integer(c_int64_t), value :: arcs
      integer(c_int32_t), value :: base
      real(c_double), intent(in) :: supplies(*)
      integer(c_int64_t), value :: nodes
      type(c_funptr), value :: cost
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_sum(count, base, batch, user, x0, length, options, result) &
        bind(c)
      import
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_funptr), value :: batch
      type(c_ptr), value :: user
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_bracket_minimum(f, user, start, step, lower, upper) bind(c)
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: user
      real(c_double), value :: start
      real(c_double), value :: step
      real(c_double), intent(out) :: lower
      real(c_double), intent(out) :: upper
    end function
    integer(c_int32_t) function orthant_minimize_scalar(f, derivative, second_derivative, user, where, length, &
        options, result) bind(c)
      import
      type(c_funptr), value :: f
      type(c_funptr), value :: derivative
      type(c_funptr), value :: second_derivative
      type(c_ptr), value :: user
      real(c_double), intent(in) :: where(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_find_root(f, derivative, user, where, length, options, result) bind(c)
      import
      type(c_funptr), value :: f
      type(c_funptr), value :: derivative
      type(c_ptr), value :: user
      real(c_double), intent(in) :: where(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_fixed_point(g, user, start, options, result) bind(c)
      import
      type(c_funptr), value :: g
      type(c_ptr), value :: user
      real(c_double), value :: start
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_program_create(c, length, program) bind(c)
      import
      real(c_double), intent(in) :: c(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: program
    end function
    integer(c_int32_t) function orthant_program_create_semidefinite(c, length, orders, block_count, matrices, &
        blocks, rows, columns, values, count, base, program) bind(c)
      import
      real(c_double), intent(in) :: c(*)
      integer(c_int64_t), value :: length
      integer(c_int64_t), intent(in) :: orders(*)
      integer(c_int64_t), value :: block_count
      integer(c_int64_t), intent(in) :: matrices(*)
      integer(c_int64_t), intent(in) :: blocks(*)
      integer(c_int64_t), intent(in) :: rows(*)
      integer(c_int64_t), intent(in) :: columns(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: program
    end function
    integer(c_int32_t) function orthant_program_read_mps(path, options, program) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: program
    end function
    integer(c_int32_t) function orthant_program_read_sdpa(path, options, program) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: program
    end function
    integer(c_int32_t) function orthant_program_destroy(program) bind(c)
      import
      type(c_ptr), value :: program
    end function
    integer(c_int32_t) function orthant_program_set_array(program, name, values, length) bind(c)
      import
      type(c_ptr), value :: program
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
    end function
    integer(c_int32_t) function orthant_program_set_matrix(program, name, matrix) bind(c)
      import
      type(c_ptr), value :: program
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: matrix
    end function
    integer(c_int32_t) function orthant_program_set_constant(program, constant) bind(c)
      import
      type(c_ptr), value :: program
      real(c_double), value :: constant
    end function
    integer(c_int32_t) function orthant_program_set_maximize(program, maximize) bind(c)
      import
      type(c_ptr), value :: program
      integer(c_int32_t), value :: maximize
    end function
    integer(c_int32_t) function orthant_program_get_matrix(program, name, matrix) bind(c)
      import
      type(c_ptr), value :: program
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_program_write_mps(program, path) bind(c)
      import
      type(c_ptr), value :: program
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function orthant_program_describe(program, result) bind(c)
      import
      type(c_ptr), value :: program
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_optimize(program, options, result) bind(c)
      import
      type(c_ptr), value :: program
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_program_solve(program, options, result) bind(c)
      import
      type(c_ptr), value :: program
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_proximal_create(name, parameters, proximal) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: parameters
      type(c_ptr), intent(out) :: proximal
    end function
    integer(c_int32_t) function orthant_proximal_create_affine_set(a, b, length, proximal) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: proximal
    end function
    integer(c_int32_t) function orthant_proximal_create_polyhedron(constraints, proximal) bind(c)
      import
      type(c_ptr), value :: constraints
      type(c_ptr), intent(out) :: proximal
    end function
    integer(c_int32_t) function orthant_proximal_create_custom(value, apply, user, proximal) bind(c)
      import
      type(c_funptr), value :: value
      type(c_funptr), value :: apply
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: proximal
    end function
    integer(c_int32_t) function orthant_proximal_create_separable(callback, base, user, proximal) bind(c)
      import
      type(c_funptr), value :: callback
      integer(c_int32_t), value :: base
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: proximal
    end function
    integer(c_int32_t) function orthant_proximal_create_conjugate(g, proximal) bind(c)
      import
      type(c_ptr), value :: g
      type(c_ptr), intent(out) :: proximal
    end function
    integer(c_int32_t) function orthant_proximal_destroy(proximal) bind(c)
      import
      type(c_ptr), value :: proximal
    end function
    integer(c_int32_t) function orthant_proximal_value(proximal, x, length, value) bind(c)
      import
      type(c_ptr), value :: proximal
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(out) :: value
    end function
    integer(c_int32_t) function orthant_proximal_apply(proximal, v, length, step, x) bind(c)
      import
      type(c_ptr), value :: proximal
      real(c_double), intent(in) :: v(*)
      integer(c_int64_t), value :: length
      real(c_double), value :: step
      real(c_double), intent(inout) :: x(*)
    end function
    integer(c_int32_t) function orthant_objective_create_least_squares(a, b, length, objective) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: objective
    end function
    integer(c_int32_t) function orthant_objective_create_envelope(g, width, objective) bind(c)
      import
      type(c_ptr), value :: g
      real(c_double), value :: width
      type(c_ptr), intent(out) :: objective
    end function
    integer(c_int32_t) function orthant_objective_create_smoothed(a, b, length, set, width, objective) bind(c)
      import
      type(c_ptr), value :: a
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: set
      real(c_double), value :: width
      type(c_ptr), intent(out) :: objective
    end function
    integer(c_int32_t) function orthant_objective_set_partials(objective, callback, base) bind(c)
      import
      type(c_ptr), value :: objective
      type(c_funptr), value :: callback
      integer(c_int32_t), value :: base
    end function
    integer(c_int32_t) function orthant_objective_evaluate(objective, x, length, value, gradient) bind(c)
      import
      type(c_ptr), value :: objective
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(out) :: value
      type(c_ptr), value :: gradient
    end function
    integer(c_int32_t) function orthant_minimize_composite(f, g, x0, length, options, result) bind(c)
      import
      type(c_ptr), value :: f
      type(c_ptr), value :: g
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_split(f_smooth, f_nonsmooth, g_smooth, g_nonsmooth, a, b, c, &
        length, options, result) bind(c)
      import
      type(c_ptr), value :: f_smooth
      type(c_ptr), value :: f_nonsmooth
      type(c_ptr), value :: g_smooth
      type(c_ptr), value :: g_nonsmooth
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      real(c_double), intent(in) :: c(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_consensus(smooth, nonsmooth, count, g, x0, length, options, &
        result) bind(c)
      import
      type(c_ptr), intent(in) :: smooth(*)
      type(c_ptr), intent(in) :: nonsmooth(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: g
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_convex(f, x0, length, constraints, options, result) bind(c)
      import
      type(c_ptr), value :: f
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: constraints
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_nonlinear_program_create(objective, linear, program) bind(c)
      import
      type(c_ptr), value :: objective
      type(c_ptr), value :: linear
      type(c_ptr), intent(out) :: program
    end function
    integer(c_int32_t) function orthant_nonlinear_program_set_constraints(program, constraints, lower, upper, &
        length, hessian) bind(c)
      import
      type(c_ptr), value :: program
      type(c_ptr), value :: constraints
      real(c_double), intent(in) :: lower(*)
      real(c_double), intent(in) :: upper(*)
      integer(c_int64_t), value :: length
      type(c_funptr), value :: hessian
    end function
    integer(c_int32_t) function orthant_nonlinear_program_destroy(program) bind(c)
      import
      type(c_ptr), value :: program
    end function
    integer(c_int32_t) function orthant_minimize_constrained(program, x0, length, options, result) bind(c)
      import
      type(c_ptr), value :: program
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_check_kkt(program, x, length, multipliers, multiplier_count, result) &
        bind(c)
      import
      type(c_ptr), value :: program
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(in) :: multipliers(*)
      integer(c_int64_t), value :: multiplier_count
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_optimize_by_dual(program, options, result) bind(c)
      import
      type(c_ptr), value :: program
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_separable(objectives, blocks, count, row_lower, row_upper, rows, &
        options, result) bind(c)
      import
      type(c_ptr), intent(in) :: objectives(*)
      type(c_ptr), intent(in) :: blocks(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: row_lower(*)
      real(c_double), intent(in) :: row_upper(*)
      integer(c_int64_t), value :: rows
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_oracle_create(name, parameters, oracle) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: parameters
      type(c_ptr), intent(out) :: oracle
    end function
    integer(c_int32_t) function orthant_oracle_create_polytope(constraints, oracle) bind(c)
      import
      type(c_ptr), value :: constraints
      type(c_ptr), intent(out) :: oracle
    end function
    integer(c_int32_t) function orthant_oracle_create_custom(minimize, user, oracle) bind(c)
      import
      type(c_funptr), value :: minimize
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: oracle
    end function
    integer(c_int32_t) function orthant_oracle_destroy(oracle) bind(c)
      import
      type(c_ptr), value :: oracle
    end function
    integer(c_int32_t) function orthant_minimize_by_projection(f, set, x0, length, options, result) bind(c)
      import
      type(c_ptr), value :: f
      type(c_ptr), value :: set
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_minimize_by_oracle(f, set, x0, length, options, result) bind(c)
      import
      type(c_ptr), value :: f
      type(c_ptr), value :: set
      real(c_double), intent(in) :: x0(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_fit(kind, x, y, length, options, model, result) bind(c)
      import
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), value :: x
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: model
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_regularization_path(kind, x, y, length, options, grid, result) bind(c)
      import
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), value :: x
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), value :: grid
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_cross_validate(kind, x, y, length, options, grid, model, result) bind(c)
      import
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), value :: x
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: length
      type(c_ptr), value :: options
      type(c_ptr), value :: grid
      type(c_ptr), intent(out) :: model
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_model_destroy(model) bind(c)
      import
      type(c_ptr), value :: model
    end function
    integer(c_int32_t) function orthant_model_describe(model, result) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_model_get_matrix(model, name, matrix) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: matrix
    end function
    integer(c_int32_t) function orthant_predict(model, x, y, length, result) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: x
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_inverse_transform(model, scores, x) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: scores
      type(c_ptr), intent(out) :: x
    end function
    integer(c_int32_t) function orthant_cut_tree(model, options, result) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_predict_entries(model, users, items, count, base, result) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int64_t), intent(in) :: users(*)
      integer(c_int64_t), intent(in) :: items(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_recommend(model, user, count, base, result) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int64_t), value :: user
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_model_write(model, path) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function orthant_model_read(path, model) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: model
    end function
    integer(c_int32_t) function orthant_model_name_after(model, dataset) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: dataset
    end function
    integer(c_int32_t) function orthant_dataset_read(path, model, options, dataset) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: model
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: dataset
    end function
    integer(c_int32_t) function orthant_dataset_read_ratings(path, options, dataset) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: dataset
    end function
    integer(c_int32_t) function orthant_dataset_destroy(dataset) bind(c)
      import
      type(c_ptr), value :: dataset
    end function
    integer(c_int32_t) function orthant_dataset_borrow_matrix(dataset, x) bind(c)
      import
      type(c_ptr), value :: dataset
      type(c_ptr), intent(out) :: x
    end function
    integer(c_int32_t) function orthant_dataset_describe(dataset, result) bind(c)
      import
      type(c_ptr), value :: dataset
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_dataset_write_csv(dataset, path) bind(c)
      import
      type(c_ptr), value :: dataset
      character(kind=c_char), intent(in) :: path(*)
    end function
  end interface
end module
