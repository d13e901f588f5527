! C handles that free themselves. Assignment shares one, and the last holder destroys it.
!
! Only subroutines create them, because gfortran before 13 does not finalize the result of a function. It also makes
! copies that no assignment sees. So records are reused but never deallocated, and such a copy can tell that it is stale.
module orthant_handles
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: handle, adopt

  abstract interface
    integer(c_int32_t) function destroyer(address) bind(c)
      import
      type(c_ptr), value :: address
    end function
  end interface

  ! Fortran 2008 has no lock for threads.
  interface
    integer(c_int) function pthread_mutex_lock(mutex) bind(c)
      import
      integer(c_int64_t), intent(inout) :: mutex(*)
    end function
    integer(c_int) function pthread_mutex_unlock(mutex) bind(c)
      import
      integer(c_int64_t), intent(inout) :: mutex(*)
    end function
  end interface

  type :: record
    type(c_ptr) :: address = c_null_ptr
    procedure(destroyer), pointer, nopass :: destroy => null()
    integer :: holders = 0
    integer(c_int64_t) :: generation = 0
    type(record), pointer :: next => null()
  end type

  type :: handle
    private
    type(record), pointer :: shared => null()
    integer(c_int64_t) :: generation = 0
    integer(c_intptr_t) :: home = 0  ! where it was when it was counted; an unseen copy lies elsewhere, and frees nothing
  contains
    procedure :: address
    procedure :: free
    procedure, private :: share
    generic :: assignment(=) => share
    final :: finalize
  end type

  type(record), pointer, volatile :: unused => null()
  integer(c_int64_t) :: mutex(8) = 0

contains

  subroutine lock()
    if (pthread_mutex_lock(mutex) /= 0) error stop 'orthant: a lock failed'
  end subroutine

  subroutine unlock()
    if (pthread_mutex_unlock(mutex) /= 0) error stop 'orthant: a lock failed'
  end subroutine

  !> For the functions of orthant_raw. It is null if nothing is held.
  type(c_ptr) function address(self)
    class(handle), intent(in) :: self
    address = c_null_ptr
    if (.not. associated(self%shared)) return
    if (self%generation /= self%shared%generation) &
      error stop 'orthant: this copy of a handle has outlived its original; assign the handle itself to share it'
    address = self%shared%address
  end function

  integer(c_intptr_t) function place_of(self)
    class(handle), intent(in), target :: self
    place_of = transfer(c_loc(self%home), place_of)
  end function

  !> Takes the place of what it held, in a record that has counted it already.
  subroutine hold(self, shared)
    class(handle), intent(inout) :: self
    type(record), pointer, intent(in) :: shared
    call self%free()
    self%shared => shared
    self%generation = shared%generation
    self%home = place_of(self)
  end subroutine

  subroutine adopt(self, created, destroy)
    class(handle), intent(inout) :: self
    type(c_ptr), intent(in) :: created
    procedure(destroyer) :: destroy
    type(record), pointer :: shared
    call lock()
    if (.not. associated(unused)) allocate (unused)
    shared => unused
    unused => shared%next
    call unlock()
    shared%address = created
    shared%destroy => destroy
    shared%holders = 1
    call hold(self, shared)
  end subroutine

  !> Lets go before the end of the scope. Doing so twice is harmless.
  impure elemental subroutine free(self)
    class(handle), intent(inout) :: self
    type(record), pointer :: shared
    shared => self%shared
    nullify (self%shared)
    if (.not. associated(shared) .or. self%home /= place_of(self)) return
    call lock()
    if (self%generation == shared%generation) then
      shared%holders = shared%holders - 1
      if (shared%holders == 0) then
        if (shared%destroy(shared%address) == 0) shared%address = c_null_ptr
        shared%generation = shared%generation + 1
        shared%next => unused
        unused => shared
      end if
    end if
    call unlock()
  end subroutine

  impure elemental subroutine finalize(self)
    type(handle), intent(inout) :: self
    call free(self)
  end subroutine

  impure elemental subroutine share(self, other)
    class(handle), intent(inout) :: self
    class(handle), intent(in) :: other
    type(record), pointer :: shared
    if (.not. same_type_as(self, other)) error stop 'orthant: a handle is assigned to one of another type'
    if (.not. c_associated(other%address())) then
      call self%free()
      return
    end if
    shared => other%shared
    call lock()
    shared%holders = shared%holders + 1
    call unlock()
    call hold(self, shared)
  end subroutine
end module
