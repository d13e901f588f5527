! Linear systems, least squares and eigenvalues. Each takes an array, which is not copied, or an orthant_matrix.
module orthant_linear
  use, intrinsic :: iso_c_binding
  use orthant_errors
  use orthant_matrices
  use orthant_raw
  use orthant_reports
  use orthant_settings
  implicit none
  private
  public :: solve, least_squares, eigs, symmetric_eigen

  interface solve
    module procedure solve_matrix, solve_array, solve_many_matrix, solve_many_array
  end interface
  interface least_squares
    module procedure least_squares_matrix, least_squares_array
  end interface
  interface eigs
    module procedure eigs_matrix, eigs_array
  end interface
  interface symmetric_eigen
    module procedure symmetric_eigen_matrix, symmetric_eigen_array
  end interface

contains

  subroutine solve_matrix(a, b, x, options, report, stat, errmsg)
    type(orthant_matrix), intent(in) :: a
    real(dp), intent(in) :: b(:)
    real(dp), allocatable, intent(out) :: x(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_solve(a%address(), b, length_of(b), 1_c_int64_t, max(length_of(b), 1_c_int64_t), &
                         address_of(options), result)
    if (code == orthant_ok) code = read_vector(result, 'x', x)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine solve_array(a, b, x, options, report, stat, errmsg)
    real(dp), intent(in), contiguous, target :: a(:, :)
    real(dp), intent(in) :: b(:)
    real(dp), allocatable, intent(out) :: x(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(orthant_matrix) :: borrowed
    call borrow(borrowed, a)
    call solve_matrix(borrowed, b, x, options, report, stat, errmsg)
  end subroutine

  subroutine solve_many_matrix(a, b, x, options, report, stat, errmsg)
    type(orthant_matrix), intent(in) :: a
    real(dp), intent(in) :: b(:, :)
    real(dp), allocatable, intent(out) :: x(:, :)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_solve(a%address(), b, size(b, 1, c_int64_t), size(b, 2, c_int64_t), &
                         max(size(b, 1, c_int64_t), 1_c_int64_t), address_of(options), result)
    if (code == orthant_ok) code = read_matrix(result, 'x', x)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine solve_many_array(a, b, x, options, report, stat, errmsg)
    real(dp), intent(in), contiguous, target :: a(:, :)
    real(dp), intent(in) :: b(:, :)
    real(dp), allocatable, intent(out) :: x(:, :)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(orthant_matrix) :: borrowed
    call borrow(borrowed, a)
    call solve_many_matrix(borrowed, b, x, options, report, stat, errmsg)
  end subroutine

  subroutine least_squares_matrix(a, b, x, options, report, stat, errmsg)
    type(orthant_matrix), intent(in) :: a
    real(dp), intent(in) :: b(:)
    real(dp), allocatable, intent(out) :: x(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_least_squares(a%address(), b, length_of(b), 1_c_int64_t, max(length_of(b), 1_c_int64_t), &
                                 address_of(options), result)
    if (code == orthant_ok) code = read_vector(result, 'x', x)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine least_squares_array(a, b, x, options, report, stat, errmsg)
    real(dp), intent(in), contiguous, target :: a(:, :)
    real(dp), intent(in) :: b(:)
    real(dp), allocatable, intent(out) :: x(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(orthant_matrix) :: borrowed
    call borrow(borrowed, a)
    call least_squares_matrix(borrowed, b, x, options, report, stat, errmsg)
  end subroutine

  !> A few of a large matrix. For an unsymmetric one, the report has "imaginary_parts" and "imaginary_vectors".
  subroutine eigs_matrix(a, values, vectors, options, report, stat, errmsg)
    type(orthant_matrix), intent(in) :: a
    real(dp), allocatable, intent(out) :: values(:)
    real(dp), allocatable, intent(out), optional :: vectors(:, :)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_eigs(a%address(), address_of(options), result)
    if (code == orthant_ok) code = read_vector(result, 'values', values)
    if (code == orthant_ok .and. present(vectors)) code = read_matrix(result, 'vectors', vectors)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine eigs_array(a, values, vectors, options, report, stat, errmsg)
    real(dp), intent(in), contiguous, target :: a(:, :)
    real(dp), allocatable, intent(out) :: values(:)
    real(dp), allocatable, intent(out), optional :: vectors(:, :)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(orthant_matrix) :: borrowed
    call borrow(borrowed, a)
    call eigs_matrix(borrowed, values, vectors, options, report, stat, errmsg)
  end subroutine

  !> All of them, rising.
  subroutine symmetric_eigen_matrix(a, values, vectors, stat, errmsg)
    type(orthant_matrix), intent(in) :: a
    real(dp), allocatable, intent(out) :: values(:)
    real(dp), allocatable, intent(out), optional :: vectors(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    type(orthant_options) :: options
    call options%set('vectors', present(vectors), stat, errmsg)
    code = orthant_symmetric_eigen(a%address(), c_null_ptr, options%address(), result)
    if (code == orthant_ok) code = read_vector(result, 'values', values)
    if (code == orthant_ok .and. present(vectors)) code = read_matrix(result, 'vectors', vectors)
    call hand_over(code, result, stat=stat, errmsg=errmsg)
  end subroutine

  subroutine symmetric_eigen_array(a, values, vectors, stat, errmsg)
    real(dp), intent(in), contiguous, target :: a(:, :)
    real(dp), allocatable, intent(out) :: values(:)
    real(dp), allocatable, intent(out), optional :: vectors(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(orthant_matrix) :: borrowed
    call borrow(borrowed, a)
    call symmetric_eigen_matrix(borrowed, values, vectors, stat, errmsg)
  end subroutine
end module
