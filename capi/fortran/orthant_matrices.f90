! Matrices. Every index counts from 1.
module orthant_matrices
  use, intrinsic :: iso_c_binding
  use orthant_errors
  use orthant_handles
  use orthant_raw
  implicit none
  private
  public :: orthant_matrix, borrow

  type, extends(handle) :: orthant_matrix
  contains
    procedure :: from_dense, from_csr, from_coo, rows, cols
    procedure :: read => read_file
  end type

contains

  !> The array must outlive the handle. If this fails, the handle is null, which the next call reports.
  subroutine borrow(self, a)
    type(orthant_matrix), intent(inout) :: self
    real(dp), intent(in), contiguous, target :: a(:, :)
    type(c_ptr) :: created
    integer(c_int64_t) :: extents(2)
    extents = shape(a, c_int64_t)
    if (orthant_matrix_borrow_dense(a, extents(1), extents(2), max(extents(1), 1_c_int64_t), created) == orthant_ok) &
      call adopt(self, created, orthant_matrix_destroy)
  end subroutine

  !> After an error the matrix is what it was.
  subroutine keep(self, code, created, stat, errmsg)
    class(orthant_matrix), intent(inout) :: self
    integer(c_int32_t), intent(in) :: code
    type(c_ptr), intent(in) :: created
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(code, stat, errmsg)
    if (code == orthant_ok) call adopt(self, created, orthant_matrix_destroy)
  end subroutine

  subroutine from_dense(self, a, stat, errmsg)
    class(orthant_matrix), intent(inout) :: self
    real(dp), intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: created
    integer(c_int64_t) :: extents(2)
    integer(c_int32_t) :: code
    extents = shape(a, c_int64_t)
    code = orthant_matrix_create_dense(a, extents(1), extents(2), max(extents(1), 1_c_int64_t), created)
    call keep(self, code, created, stat, errmsg)
  end subroutine

  !> Row i has the entries from row_offsets(i) to row_offsets(i + 1) - 1. Without `cols`, the matrix is square.
  subroutine from_csr(self, row_offsets, columns, values, cols, stat, errmsg)
    class(orthant_matrix), intent(inout) :: self
    integer(c_int32_t), intent(in) :: row_offsets(:), columns(:)
    real(dp), intent(in) :: values(:)
    integer, intent(in), optional :: cols
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: created
    integer(c_int64_t) :: height, width
    integer(c_int32_t) :: code
    if (size(columns) /= size(values)) then
      call raise(orthant_error_size_mismatch, 'columns and values differ in size', stat, errmsg)
      return
    end if
    height = size(row_offsets, kind=c_int64_t) - 1
    width = height
    if (present(cols)) width = cols
    code = orthant_matrix_create_csr32(height, width, row_offsets, columns, values, length_of(values), 1, created)
    call keep(self, code, created, stat, errmsg)
  end subroutine

  !> Repeated entries are summed.
  subroutine from_coo(self, rows, cols, row_indices, column_indices, values, stat, errmsg)
    class(orthant_matrix), intent(inout) :: self
    integer, intent(in) :: rows, cols
    integer(c_int32_t), intent(in) :: row_indices(:), column_indices(:)
    real(dp), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: created
    integer(c_int32_t) :: code
    if (size(row_indices) /= size(values) .or. size(column_indices) /= size(values)) then
      call raise(orthant_error_size_mismatch, 'the indices and values differ in size', stat, errmsg)
      return
    end if
    code = orthant_matrix_create_coo32(int(rows, c_int64_t), int(cols, c_int64_t), row_indices, column_indices, &
                                       values, length_of(values), 1, created)
    call keep(self, code, created, stat, errmsg)
  end subroutine

  !> From a Matrix Market file.
  subroutine read_file(self, path, stat, errmsg)
    class(orthant_matrix), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: created
    integer(c_int32_t) :: code
    code = orthant_matrix_read(c_text(path), created)
    call keep(self, code, created, stat, errmsg)
  end subroutine

  integer(c_int64_t) function rows(self)
    class(orthant_matrix), intent(in) :: self
    integer(c_int64_t) :: width
    if (orthant_matrix_get_shape(self%address(), rows, width) /= orthant_ok) rows = 0
  end function

  integer(c_int64_t) function cols(self)
    class(orthant_matrix), intent(in) :: self
    integer(c_int64_t) :: height
    if (orthant_matrix_get_shape(self%address(), height, cols) /= orthant_ok) cols = 0
  end function
end module
