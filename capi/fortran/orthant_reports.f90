! Results, by the names of docs/reference.md.
module orthant_reports
  use, intrinsic :: iso_c_binding
  use orthant_errors
  use orthant_handles
  use orthant_raw
  implicit none
  private
  public :: orthant_report, read_vector, read_matrix, read_indices, hand_over

  type, extends(handle) :: orthant_report
  contains
    procedure :: converged, status, has, get_item
    procedure, private :: get_real, get_integer, get_text, get_vector, get_matrix, get_indices
    generic :: get => get_real, get_integer, get_text, get_vector, get_matrix, get_indices
  end type

contains

  integer function status_of(result)
    type(c_ptr), intent(in) :: result
    integer(c_int64_t) :: number
    status_of = -1
    if (orthant_result_get_integer(result, 'status' // c_null_char, number) == orthant_ok) status_of = int(number)
  end function

  !> One of the orthant_status_ constants, or -1 if there is none.
  integer function status(self)
    class(orthant_report), intent(in) :: self
    status = status_of(self%address())
  end function

  logical function converged(self)
    class(orthant_report), intent(in) :: self
    converged = self%status() == orthant_status_converged
  end function

  logical function has(self, name)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    integer(c_int32_t) :: found
    has = orthant_result_has(self%address(), c_text(name), found) == orthant_ok
    if (has) has = found /= 0
  end function

  !> Ends a call that gave this code and result. Without a report, a failure to converge must not pass unseen.
  subroutine hand_over(code, result, report, stat, errmsg)
    integer(c_int32_t), intent(in) :: code
    type(c_ptr), intent(in) :: result
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: word
    call conclude(code, stat, errmsg)
    if (present(report)) then
      call adopt(report, result, orthant_result_destroy)
      return
    end if
    if (code == orthant_ok) then
      if (status_of(result) > orthant_status_converged) then
        if (orthant_result_get_text(result, c_text('status'), word) == orthant_ok) &
          call raise(orthant_not_converged, 'the solve ended with the status ' // fortran_text(word), stat, errmsg)
      end if
    end if
    if (orthant_result_destroy(result) /= orthant_ok) call conclude(orthant_error_internal, stat, errmsg)
  end subroutine

  integer(c_int32_t) function read_vector(result, name, values) result(code)
    type(c_ptr), intent(in) :: result
    character(*), intent(in) :: name
    real(dp), allocatable, intent(out) :: values(:)
    integer(c_int64_t) :: rows, cols
    code = orthant_result_get_shape(result, c_text(name), rows, cols)
    if (code /= orthant_ok) return
    allocate (values(rows * cols))
    code = orthant_result_get_array(result, c_text(name), values, rows * cols)
  end function

  integer(c_int32_t) function read_matrix(result, name, values) result(code)
    type(c_ptr), intent(in) :: result
    character(*), intent(in) :: name
    real(dp), allocatable, intent(out) :: values(:, :)
    integer(c_int64_t) :: rows, cols
    code = orthant_result_get_shape(result, c_text(name), rows, cols)
    if (code /= orthant_ok) return
    allocate (values(rows, cols))
    code = orthant_result_get_array(result, c_text(name), values, rows * cols)
  end function

  !> They count from 1.
  integer(c_int32_t) function read_indices(result, name, indices) result(code)
    type(c_ptr), intent(in) :: result
    character(*), intent(in) :: name
    integer, allocatable, intent(out) :: indices(:)
    integer(c_int64_t), allocatable :: wide(:)
    integer(c_int64_t) :: rows, cols
    code = orthant_result_get_shape(result, c_text(name), rows, cols)
    if (code /= orthant_ok) return
    allocate (wide(rows))
    code = orthant_result_get_indices(result, c_text(name), wide, rows, 1_c_int32_t)
    if (code == orthant_ok) indices = int(wide)
  end function

  subroutine get_real(self, name, value, stat, errmsg)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    real(dp), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(orthant_result_get_real(self%address(), c_text(name), value), stat, errmsg)
  end subroutine

  subroutine get_integer(self, name, value, stat, errmsg)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: wide
    integer(c_int32_t) :: code
    code = orthant_result_get_integer(self%address(), c_text(name), wide)
    call conclude(code, stat, errmsg)
    if (code /= orthant_ok) return
    if (abs(wide) > huge(value)) call raise(orthant_error_too_large, 'read ' // name // ' as a real', stat, errmsg)
    value = int(wide)
  end subroutine

  subroutine get_text(self, name, value, stat, errmsg)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: text
    integer(c_int32_t) :: code
    code = orthant_result_get_text(self%address(), c_text(name), text)
    if (code == orthant_ok) value = fortran_text(text)
    call conclude(code, stat, errmsg)
  end subroutine

  subroutine get_vector(self, name, value, stat, errmsg)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    real(dp), allocatable, intent(out) :: value(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(read_vector(self%address(), name, value), stat, errmsg)
  end subroutine

  subroutine get_matrix(self, name, value, stat, errmsg)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    real(dp), allocatable, intent(out) :: value(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(read_matrix(self%address(), name, value), stat, errmsg)
  end subroutine

  subroutine get_indices(self, name, value, stat, errmsg)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    integer, allocatable, intent(out) :: value(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(read_indices(self%address(), name, value), stat, errmsg)
  end subroutine

  !> Item `position`, from 1, of a list such as "warnings". Past the end, `value` stays unallocated.
  subroutine get_item(self, name, position, value)
    class(orthant_report), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: position
    character(:), allocatable, intent(out) :: value
    type(c_ptr) :: text
    if (orthant_result_get_item(self%address(), c_text(name), position - 1_c_int64_t, text) == orthant_ok) &
      value = fortran_text(text)
  end subroutine
end module
