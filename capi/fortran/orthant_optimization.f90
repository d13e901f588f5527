! Smooth minimisation, and linear and quadratic programs.
module orthant_optimization
  use, intrinsic :: iso_c_binding
  use orthant_errors
  use orthant_matrices
  use orthant_raw
  use orthant_reports
  use orthant_settings
  implicit none
  private
  public :: minimize, optimize, objective_function, gradient_subroutine

  abstract interface
    real(dp) function objective_function(x)
      import
      real(dp), intent(in) :: x(:)
    end function
    subroutine gradient_subroutine(x, gradient)
      import
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: gradient(:)
    end subroutine
  end interface

  type :: callbacks
    procedure(objective_function), pointer, nopass :: f => null()
    procedure(gradient_subroutine), pointer, nopass :: gradient => null()
  end type

contains

  recursive integer(c_int32_t) function evaluate(user, x, n, value, gradient) bind(c, name='') result(code)
    type(c_ptr), value :: user, gradient
    integer(c_int64_t), value :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: value
    type(callbacks), pointer :: own
    real(dp), pointer :: slopes(:)
    call c_f_pointer(user, own)
    value = own%f(x)
    code = 0
    if (.not. c_associated(gradient)) return
    call c_f_pointer(gradient, slopes, [n])
    call own%gradient(x, slopes)
  end function

  !> x is the start, and becomes the best point. Without a gradient, finite differences are taken.
  recursive subroutine minimize(f, x, gradient, options, report, stat, errmsg)
    procedure(objective_function) :: f
    real(dp), intent(inout) :: x(:)
    procedure(gradient_subroutine), optional :: gradient
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(callbacks), target :: own
    type(c_ptr) :: objective, result
    integer(c_int32_t) :: code
    own%f => f
    if (present(gradient)) own%gradient => gradient
    result = c_null_ptr
    code = orthant_objective_create(c_funloc(evaluate), merge(1, 0, present(gradient)), c_loc(own), objective)
    if (code == orthant_ok) code = orthant_minimize(objective, x, length_of(x), address_of(options), result)
    if (code == orthant_ok) code = orthant_result_get_array(result, c_text('x'), x, length_of(x))
    code = max(code, orthant_objective_destroy(objective))
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  !> Minimises x^T Q x / 2 + c^T x, subject to row_lower <= A x <= row_upper and lower <= x <= upper.
  !> What is absent is no constraint, and neither is a bound of huge(c).
  subroutine optimize(c, x, q, a, row_lower, row_upper, lower, upper, maximize, options, report, stat, errmsg)
    real(dp), intent(in) :: c(:)
    real(dp), allocatable, intent(out) :: x(:)
    type(orthant_matrix), intent(in), optional :: q, a
    real(dp), intent(in), optional :: row_lower(:), row_upper(:), lower(:), upper(:)
    logical, intent(in), optional :: maximize
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: problem, result
    integer(c_int32_t) :: code
    result = c_null_ptr
    code = orthant_program_create(c, length_of(c), problem)
    call set_matrix('q', q)
    call set_matrix('a', a)
    call set_array('row_lower', row_lower)
    call set_array('row_upper', row_upper)
    call set_array('lower', lower)
    call set_array('upper', upper)
    if (code == orthant_ok .and. present(maximize)) code = orthant_program_set_maximize(problem, merge(1, 0, maximize))
    if (code == orthant_ok) code = orthant_optimize(problem, address_of(options), result)
    if (code == orthant_ok) code = read_vector(result, 'x', x)
    code = max(code, orthant_program_destroy(problem))
    call hand_over(code, result, report, stat, errmsg)

  contains

    subroutine set_matrix(name, matrix)
      character(*), intent(in) :: name
      type(orthant_matrix), intent(in), optional :: matrix
      integer(c_int32_t) :: held
      if (.not. present(matrix)) return
      ! A null handle would quietly remove the matrix.
      if (code == orthant_ok) code = orthant_matrix_get_kind(matrix%address(), held)
      if (code == orthant_ok) code = orthant_program_set_matrix(problem, c_text(name), matrix%address())
    end subroutine

    subroutine set_array(name, values)
      character(*), intent(in) :: name
      real(dp), intent(in), optional :: values(:)
      if (code /= orthant_ok .or. .not. present(values)) return
      code = orthant_program_set_array(problem, c_text(name), values, length_of(values))
    end subroutine
  end subroutine
end module
