! Under the sanitizers, a handle that is freed twice or never fails this test too.
module cases
  use orthant
  implicit none
  real(dp), parameter :: spd(2, 2) = reshape([4, 1, 1, 3], [2, 2]), b(2) = [6, 7]
  integer :: checks = 0, failures = 0, gradients = 0

  type :: holder
    type(orthant_matrix) :: a
  end type

contains

  subroutine check(passed, what)
    logical, intent(in) :: passed
    character(*), intent(in) :: what
    checks = checks + 1
    if (passed) return
    failures = failures + 1
    print *, 'failed: ', what
  end subroutine

  logical function near(x, wanted)
    real(dp), intent(in) :: x(:)
    integer, intent(in) :: wanted(:)
    near = size(x) == size(wanted)
    if (near) near = norm2(x - wanted) < 1e-5_dp
  end function

  logical function solves(a)
    type(orthant_matrix), intent(in) :: a
    real(dp), allocatable :: x(:)
    call solve(a, b, x)
    solves = near(x, [1, 2])
  end function

  subroutine test_handles()
    type(orthant_matrix) :: kept, several(3)
    type(orthant_matrix), allocatable :: cloned
    type(holder) :: first, second
    block
      type(orthant_matrix) :: brief
      call brief%from_dense(spd)
      kept = brief
    end block
    kept = kept
    call check(solves(kept), 'a copy outlives its original')
    several = kept
    allocate (cloned, source=kept)
    deallocate (cloned)
    call kept%free()
    call kept%free()
    call several(1)%from_dense(2 * spd)
    call check(solves(several(3)), 'each element holds its own share')
    call check(kept%rows() == 0, 'a freed handle is empty')
    call first%a%from_dense(spd)
    second = first
    call check(solves(second%a), 'the copy of a component serves while the original lives')
  end subroutine

  subroutine outlive_the_original()
    type(orthant_matrix) :: original, other
    type(orthant_matrix), allocatable :: cloned
    call original%from_dense(spd)
    allocate (cloned, source=original)
    call original%free()
    call other%from_dense(spd)
    call check(.not. solves(cloned), 'a stale copy stops the program')
  end subroutine

  subroutine test_arrays()
    real(dp) :: wide(4, 4)
    real(dp), allocatable :: x(:), many(:, :), vectors(:, :)
    type(orthant_matrix) :: a
    type(orthant_options) :: options
    wide = -1
    wide(1::2, 2::2) = spd
    wide(4, 1:2) = b
    call solve(wide(1::2, 2::2), wide(4, 1:2), x)
    call check(near(x, [1, 2]), 'sections with strides')
    call solve(spd, spd, many)
    call check(near(pack(many, .true.), [1, 0, 0, 1]), 'several right sides')
    call a%from_csr([1, 2, 3], [3, 1], [2.0_dp, 1.0_dp], cols=3)
    call least_squares(a, [4.0_dp, 1.0_dp], x)
    call check(near(x, [1, 0, 2]), 'the shortest solution')
    call a%from_coo(3, 3, [1, 2, 3, 3], [1, 2, 3, 3], [1.0_dp, 2.0_dp, 4.0_dp, 5.0_dp])
    call options%set('count', 1)
    call eigs(a, x, vectors, options)
    call check(near([x, abs(vectors)], [9, 0, 0, 1]), 'the largest eigenpair')
  end subroutine

  subroutine test_errors()
    real(dp), allocatable :: x(:)
    type(orthant_matrix) :: a, empty
    type(orthant_options) :: options
    type(orthant_report) :: report
    character(200) :: message
    character(:), allocatable :: text
    integer :: stat, iterations
    call solve(spd, [1.0_dp], x, stat=stat)
    call check(stat == orthant_error_size_mismatch .and. .not. allocated(x), 'a short right side')
    call options%set('tolerence', 1e-3_dp, stat, message)
    call check(index(message, 'tolerance') > 0, 'a mistyped option')
    call a%from_dense(spd)
    call a%from_csr([1, 2, 3], [0, 1], b, stat=stat)
    call check(stat == orthant_error_invalid_argument, 'an index of 0')
    call a%from_csr([1, 2, 3], [1], b, stat=stat)
    call check(stat == orthant_error_size_mismatch, 'too few columns')
    call check(solves(a), 'an error leaves the matrix whole')
    call optimize(b, x, q=empty, stat=stat)
    call check(stat == orthant_error_invalid_argument, 'a matrix that was never made')
    call options%set('method', 'cg')
    call options%set('preconditioner', 'none')
    call options%set('max_iterations', 1)
    call solve(a, b, x, options, stat=stat, errmsg=message)
    call check(stat == orthant_not_converged .and. index(message, 'iteration_limit') > 0, 'a limit without a report')
    call solve(a, b, x, options, report, stat)
    call report%get('method', text)
    call report%get('iterations', iterations)
    call check(report%status() == orthant_status_iteration_limit, 'a limit with a report')
    call check(stat == 0 .and. text == 'cg' .and. iterations == 1, 'its values')
    call check(.not. report%has('ordering'), 'one that it lacks')
  end subroutine

  real(dp) function bowl(x)
    real(dp), intent(in) :: x(:)
    bowl = dot_product(x, matmul(spd, x) / 2 - b)
  end function

  subroutine slope(x, gradient)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: gradient(:)
    gradients = gradients + 1
    gradient = matmul(spd, x) - b
  end subroutine

  subroutine test_optimization()
    real(dp), allocatable :: x(:), multipliers(:)
    type(orthant_options) :: options
    type(orthant_report) :: report
    x = [0.0_dp, 0.0_dp]
    call options%set('upper', [0.0_dp, 9.0_dp])
    call minimize(bowl, x, slope, options)
    call check(near(3 * x, [0, 7]) .and. gradients > 0, 'a gradient and a bound')
    call optimize(b, x, upper=[1.0_dp, 2.0_dp], maximize=.true., report=report)
    call report%get('bound_multipliers', multipliers)
    call check(near([x, abs(multipliers)], [1, 2, 6, 7]), 'an LP')
  end subroutine

  subroutine test_models()
    real(dp), parameter :: points(4, 1) = reshape([0, 1, 10, 11], [4, 1])
    real(dp), allocatable :: y(:), scores(:, :)
    integer, allocatable :: labels(:)
    type(orthant_model) :: model, loaded
    type(orthant_matrix) :: ratings
    type(orthant_options) :: options
    type(orthant_report) :: members
    integer :: stat
    call fit(model, 'svm', points, [3.0_dp, 3.0_dp, 5.0_dp, 5.0_dp])
    call model%write('fortran_model.json')
    call loaded%read('fortran_model.json')
    call predict(loaded, points(4:1:-1, :), y)
    call check(near(y, [5, 5, 3, 3]), 'a stored classifier')
    call model%cut_tree(labels, stat=stat)
    call check(stat == orthant_error_invalid_argument, 'the wrong kind of model')
    call fit(model, 'pca', points)
    call predict(model, points, scores=scores)
    call model%describe(members)
    call members%get('means', y)
    call check(near(2 * [scores, y], [-11, -9, 9, 11, 11]), 'scores and members')
    call fit(model, 'hierarchical', points)
    call model%cut_tree(labels)
    call check(all(labels == [1, 1, 2, 2]), 'labels count from 1')
    call ratings%from_csr([1, 4, 6], [1, 2, 3, 1, 2], [5.0_dp, 1.0_dp, 5.0_dp, 4.0_dp, 2.0_dp], cols=3)
    call options%set('method', 'user_user')
    call fit(model, 'recommender', ratings, options=options)
    call model%recommend(2, 5, labels)
    call model%predict_entries([2, 0], [3, 0], y)
    call check(near([real(labels, dp), 5 * y], [3, 25, 17]), 'ratings')
  end subroutine
end module

program module_test
  use cases
  if (command_argument_count() > 0) call outlive_the_original()
  call test_handles()
  call test_arrays()
  call test_errors()
  call test_optimization()
  call test_models()
  print '(i0, a, i0, a)', checks, ' checks, ', failures, ' of them failed'
  if (failures > 0) error stop 1
end program
