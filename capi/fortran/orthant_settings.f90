! Options, by the names of docs/reference.md.
module orthant_settings
  use, intrinsic :: iso_c_binding
  use orthant_errors
  use orthant_handles
  use orthant_raw
  implicit none
  private
  public :: orthant_options, address_of

  type, extends(handle) :: orthant_options
  contains
    procedure, private :: set_text, set_integer, set_real, set_logical, set_array
    generic :: set => set_text, set_integer, set_real, set_logical, set_array
  end type

contains

  type(c_ptr) function address_of(options)
    type(orthant_options), intent(in), optional :: options
    address_of = c_null_ptr
    if (present(options)) address_of = options%address()
  end function

  !> The handle is created when it is first needed.
  type(c_ptr) function opened(self)
    class(orthant_options), intent(inout) :: self
    opened = self%address()
    if (c_associated(opened)) return
    if (orthant_options_create(opened) == orthant_ok) call adopt(self, opened, orthant_options_destroy)
  end function

  subroutine set_text(self, name, value, stat, errmsg)
    class(orthant_options), intent(inout) :: self
    character(*), intent(in) :: name
    character(*), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(orthant_options_set_text(opened(self), c_text(name), c_text(value)), stat, errmsg)
  end subroutine

  subroutine set_integer(self, name, value, stat, errmsg)
    class(orthant_options), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(orthant_options_set_integer(opened(self), c_text(name), int(value, c_int64_t)), stat, errmsg)
  end subroutine

  subroutine set_real(self, name, value, stat, errmsg)
    class(orthant_options), intent(inout) :: self
    character(*), intent(in) :: name
    real(dp), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(orthant_options_set_real(opened(self), c_text(name), value), stat, errmsg)
  end subroutine

  subroutine set_logical(self, name, value, stat, errmsg)
    class(orthant_options), intent(inout) :: self
    character(*), intent(in) :: name
    logical, intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call set_text(self, name, merge('true ', 'false', value), stat, errmsg)
  end subroutine

  subroutine set_array(self, name, value, stat, errmsg)
    class(orthant_options), intent(inout) :: self
    character(*), intent(in) :: name
    real(dp), intent(in) :: value(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(orthant_options_set_array(opened(self), c_text(name), value, length_of(value)), stat, errmsg)
  end subroutine
end module
