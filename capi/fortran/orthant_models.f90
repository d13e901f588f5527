! Models. x has a row for each sample, and is an array or an orthant_matrix.
module orthant_models
  use, intrinsic :: iso_c_binding
  use orthant_errors
  use orthant_handles
  use orthant_matrices
  use orthant_raw
  use orthant_reports
  use orthant_settings
  implicit none
  private
  public :: orthant_model, fit, predict

  type, extends(handle) :: orthant_model
  contains
    procedure :: describe, predict_entries, recommend, cut_tree
    procedure :: read => read_file
    procedure :: write => write_file
  end type

  interface fit
    module procedure fit_matrix, fit_array
  end interface
  interface predict
    module procedure predict_matrix, predict_array
  end interface

contains

  !> `kind` is one of those of orthant_fit, such as "lasso" or "kmeans".
  subroutine fit_matrix(model, kind, x, y, options, report, stat, errmsg)
    type(orthant_matrix), intent(in) :: x
    type(orthant_model), intent(inout) :: model
    character(*), intent(in) :: kind
    real(dp), intent(in), optional :: y(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result, created
    integer(c_int32_t) :: code
    if (present(y)) then
      code = orthant_fit(c_text(kind), x%address(), y, length_of(y), address_of(options), created, result)
    else
      code = orthant_fit(c_text(kind), x%address(), [0.0_dp], 0_c_int64_t, address_of(options), created, result)
    end if
    if (code == orthant_ok) call adopt(model, created, orthant_model_destroy)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine fit_array(model, kind, x, y, options, report, stat, errmsg)
    real(dp), intent(in), contiguous, target :: x(:, :)
    type(orthant_model), intent(inout) :: model
    character(*), intent(in) :: kind
    real(dp), intent(in), optional :: y(:)
    type(orthant_options), intent(in), optional :: options
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(orthant_matrix) :: borrowed
    call borrow(borrowed, x)
    call fit_matrix(model, kind, borrowed, y, options, report, stat, errmsg)
  end subroutine

  !> y of a regression or classifier, the scores of a factorization, or the labels of k-means.
  subroutine predict_matrix(model, x, y, scores, labels, report, stat, errmsg)
    type(orthant_matrix), intent(in) :: x
    type(orthant_model), intent(in) :: model
    real(dp), allocatable, intent(out), optional :: y(:), scores(:, :)
    integer, allocatable, intent(out), optional :: labels(:)
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_predict(model%address(), x%address(), [0.0_dp], 0_c_int64_t, result)
    if (code == orthant_ok .and. present(y)) code = read_vector(result, 'predictions', y)
    if (code == orthant_ok .and. present(scores)) code = read_matrix(result, 'scores', scores)
    if (code == orthant_ok .and. present(labels)) code = read_indices(result, 'labels', labels)
    call hand_over(code, result, report, stat, errmsg)
  end subroutine

  subroutine predict_array(model, x, y, scores, labels, report, stat, errmsg)
    real(dp), intent(in), contiguous, target :: x(:, :)
    type(orthant_model), intent(in) :: model
    real(dp), allocatable, intent(out), optional :: y(:), scores(:, :)
    integer, allocatable, intent(out), optional :: labels(:)
    type(orthant_report), intent(inout), optional :: report
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(orthant_matrix) :: borrowed
    call borrow(borrowed, x)
    call predict_matrix(model, borrowed, y, scores, labels, report, stat, errmsg)
  end subroutine

  !> Its members, such as "coefficients" and "intercepts".
  subroutine describe(self, members, stat, errmsg)
    class(orthant_model), intent(in) :: self
    type(orthant_report), intent(inout) :: members
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_model_describe(self%address(), result)
    call hand_over(code, result, members, stat, errmsg)
  end subroutine

  !> Of a completion or recommender. A user or item of 0 is one that was never seen.
  subroutine predict_entries(self, users, items, ratings, stat, errmsg)
    class(orthant_model), intent(in) :: self
    integer, intent(in) :: users(:), items(:)
    real(dp), allocatable, intent(out) :: ratings(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    if (size(users) /= size(items)) then
      call raise(orthant_error_size_mismatch, 'users and items differ in size', stat, errmsg)
      return
    end if
    code = orthant_predict_entries(self%address(), int(users, c_int64_t), int(items, c_int64_t), &
                                   size(users, kind=c_int64_t), 1, result)
    if (code == orthant_ok) code = read_vector(result, 'predictions', ratings)
    call hand_over(code, result, stat=stat, errmsg=errmsg)
  end subroutine

  subroutine recommend(self, user, count, items, stat, errmsg)
    class(orthant_model), intent(in) :: self
    integer, intent(in) :: user, count
    integer, allocatable, intent(out) :: items(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_recommend(self%address(), int(user, c_int64_t), int(count, c_int64_t), 1, result)
    if (code == orthant_ok) code = read_indices(result, 'items', items)
    call hand_over(code, result, stat=stat, errmsg=errmsg)
  end subroutine

  subroutine cut_tree(self, labels, options, stat, errmsg)
    class(orthant_model), intent(in) :: self
    integer, allocatable, intent(out) :: labels(:)
    type(orthant_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: result
    integer(c_int32_t) :: code
    code = orthant_cut_tree(self%address(), address_of(options), result)
    if (code == orthant_ok) code = read_indices(result, 'labels', labels)
    call hand_over(code, result, stat=stat, errmsg=errmsg)
  end subroutine

  subroutine read_file(self, path, stat, errmsg)
    class(orthant_model), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: created
    integer(c_int32_t) :: code
    code = orthant_model_read(c_text(path), created)
    call conclude(code, stat, errmsg)
    if (code == orthant_ok) call adopt(self, created, orthant_model_destroy)
  end subroutine

  subroutine write_file(self, path, stat, errmsg)
    class(orthant_model), intent(in) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call conclude(orthant_model_write(self%address(), c_text(path)), stat, errmsg)
  end subroutine
end module
