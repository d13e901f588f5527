! Errors and text, between C and Fortran.
module orthant_errors
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use orthant_raw
  implicit none
  private
  public :: dp, orthant_not_converged, c_text, fortran_text, length_of, conclude, raise

  integer, parameter :: dp = c_double
  !> The `stat` of a solve that did not converge, where no `report` was given to say so.
  integer, parameter :: orthant_not_converged = -1

  interface
    pure integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  pure function c_text(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: c_text
    c_text = trim(text) // c_null_char
  end function

  ! A result of deferred length would go through a static variable in gfortran, which threads cannot share.
  function fortran_text(address) result(text)
    type(c_ptr), intent(in) :: address
    character(strlen(address)) :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [len(text)])
    text = transfer(letters, text)
  end function

  pure integer(c_int64_t) function length_of(values)
    real(dp), intent(in) :: values(:)
    length_of = size(values, kind=c_int64_t)
  end function

  !> As in an allocate statement, an error without a `stat` ends the program.
  subroutine raise(code, message, stat, errmsg)
    integer, intent(in) :: code
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (.not. present(stat)) then
      write (error_unit, '(2a)') 'orthant: ', message
      flush (error_unit)
      error stop 2
    end if
    stat = code
    if (present(errmsg)) errmsg = message
  end subroutine

  !> Passes on the code of a C function.
  subroutine conclude(code, stat, errmsg)
    integer(c_int32_t), intent(in) :: code
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (present(stat)) stat = 0
    if (code /= orthant_ok) call raise(int(code), fortran_text(orthant_last_error()), stat, errmsg)
  end subroutine
end module
