program first
  use orthant, only: dp, solve
  real(dp), allocatable :: x(:)
  call solve(reshape([4.0_dp, 1.0_dp, 1.0_dp, 3.0_dp], [2, 2]), [6.0_dp, 7.0_dp], x)
  if (norm2(x - [1, 2]) > 1e-12_dp) error stop 'wrong'
  deallocate (x)
end program
