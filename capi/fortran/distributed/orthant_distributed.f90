! The distributed library, for Fortran 2008. Each procedure is its namesake in the module orthant, with a communicator
! first: an integer of the module mpi, comm%mpi_val of mpi_f08, or orthant_world. See docs/distributed.md.
module orthant_distributed
  use, intrinsic :: iso_c_binding
  use orthant_errors
  use orthant_handles
  use orthant_matrices
  use orthant_models, only: orthant_model
  use orthant_raw
  use orthant_reports
  use orthant_settings
  implicit none
  private
  public :: orthant_world, share_of, solve, least_squares, fit

  integer, parameter :: orthant_world = -1

  interface solve
    module procedure solve_on_ranks
  end interface
  interface least_squares
    module procedure least_squares_on_ranks
  end interface
  interface fit
    module procedure fit_on_ranks
  end interface

  interface
    integer(c_int32_t) function orthant_distributed_share(comm, rows, base, first, count) bind(c)
      import
      integer(c_int32_t), value :: comm, base
      integer(c_int64_t), value :: rows
      integer(c_int64_t), intent(out) :: first, count
    end function
    integer(c_int32_t) function orthant_distributed_solve(comm, a, b, rows, cols, leading_dimension, options, &
                                                          petsc_options, result) bind(c)
      import
      integer(c_int32_t), value :: comm
      type(c_ptr), value :: a, options
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: rows, cols, leading_dimension
      character(kind=c_char), intent(in) :: petsc_options(*)
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_distributed_least_squares(comm, a, b, rows, cols, leading_dimension, options, &
                                                                  result) bind(c)
      import
      integer(c_int32_t), value :: comm
      type(c_ptr), value :: a, options
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: rows, cols, leading_dimension
      type(c_ptr), intent(out) :: result
    end function
    integer(c_int32_t) function orthant_distributed_fit(comm, kind, x, y, length, options, model, result) bind(c)
      import
      integer(c_int32_t), value :: comm
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), value :: x, options
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: length
      type(c_ptr), intent(out) :: model, result
    end function
  end interface

contains

  !> This rank's equal share of so many rows, which count from 1.
  subroutine share_of(comm, rows, first, count, stat, errmsg)
    integer, intent(in) :: comm, rows
    integer, intent(out) :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: wide_first, wide_count
    wide_first = 1
    wide_count = 0
    call conclude(orthant_distributed_share(comm, int(rows, c_int64_t), 1, wide_first, wide_count), stat, errmsg)
    first = int(wide_first)
    count = int(wide_count)
  end subroutine

  subroutine solve_on_ranks(comm, a, b, x, options, petsc_options, report, stat, errmsg)
    integer, intent(in) :: comm
    type(orthant_matrix), intent(in) :: a
    real(dp), intent(in) :: b(:)
    real(dp), allocatable, intent(out) :: x(:)
    type(orthant_options), intent(in), optional :: options
    character(*), intent(in), optional :: petsc_options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: passed
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    passed = ''
    if (present(petsc_options)) passed = petsc_options
    code = orthant_distributed_solve(comm, a%address(), b, length_of(b), 1_c_int64_t, max(length_of(b), 1_c_int64_t), &
                                     address_of(options), c_text(passed), result)
    if (code == orthant_ok) code = read_vector(result, 'x', x)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine least_squares_on_ranks(comm, a, b, x, options, report, stat, errmsg)
    integer, intent(in) :: comm
    type(orthant_matrix), intent(in) :: a
    real(dp), intent(in) :: b(:)
    real(dp), allocatable, intent(out) :: x(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_distributed_least_squares(comm, a%address(), b, length_of(b), 1_c_int64_t, &
                                             max(length_of(b), 1_c_int64_t), address_of(options), result)
    if (code == orthant_ok) code = read_vector(result, 'x', x)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine fit_on_ranks(comm, model, kind, x, y, options, report, stat, errmsg)
    integer, intent(in) :: comm
    type(orthant_model), intent(inout) :: model
    character(*), intent(in) :: kind
    type(orthant_matrix), intent(in) :: x
    real(dp), intent(in), optional :: y(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(dp), allocatable :: targets(:)
    type(c_ptr) :: result, created
    integer(c_int32_t) :: code
    allocate (targets(0))
    if (present(y)) targets = y
    code = orthant_distributed_fit(comm, c_text(kind), x%address(), targets, length_of(targets), address_of(options), &
                                   created, result)
    if (code == orthant_ok) call adopt(model, created, orthant_model_destroy)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine
end module
