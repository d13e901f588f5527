module valley
  use orthant, only: dp
  implicit none
contains
  real(dp) function rosenbrock(x)
    real(dp), intent(in) :: x(:)
    rosenbrock = 100 * (x(2) - x(1)**2)**2 + (1 - x(1))**2
  end function
end module

program tour
  use orthant
  use valley
  implicit none
  type(orthant_matrix) :: a, total
  type(orthant_options) :: options
  type(orthant_report) :: report
  type(orthant_model) :: model
  real(dp), allocatable :: x(:)
  real(dp), parameter :: line(3, 2) = reshape([1, 1, 1, 0, 1, 2], [3, 2]), heights(3) = [1, 3, 5]

  ! [4 1; 1 3] in compressed rows
  call a%from_csr([1, 3, 5], [1, 2, 1, 2], [4.0_dp, 1.0_dp, 1.0_dp, 3.0_dp])
  call options%set('method', 'cg')
  call solve(a, [6.0_dp, 7.0_dp], x, options, report)
  if (.not. report%converged()) error stop 'cg'
  call expect([1.0_dp, 2.0_dp])

  call least_squares(line, heights, x)
  call expect([1.0_dp, 2.0_dp])

  call symmetric_eigen(a, x)
  call expect((7 + [-1, 1] * sqrt(5.0_dp)) / 2)

  x = [-1.2_dp, 1.0_dp]
  call minimize(rosenbrock, x)
  call expect([1.0_dp, 1.0_dp])

  ! The least x^T A x / 2 with x(1) + x(2) >= 5
  call total%from_dense(reshape([1.0_dp, 1.0_dp], [1, 2]))
  call optimize([0.0_dp, 0.0_dp], x, q=a, a=total, row_lower=[5.0_dp])
  call expect([2.0_dp, 3.0_dp])

  call fit(model, 'linear', line(:, 2:2), heights)
  call predict(model, reshape([10.0_dp], [1, 1]), x)
  call expect([21.0_dp])
  deallocate (x)

contains
  subroutine expect(wanted)
    real(dp), intent(in) :: wanted(:)
    print '(*(f9.4))', x
    if (.not. norm2(x - wanted) < 1e-4_dp) error stop 'wrong'
  end subroutine
end program
