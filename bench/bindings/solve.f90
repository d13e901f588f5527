! Times `solve` through the Fortran module: solve SIZE RUNS. It prints the JSON of the C++ programs.
program time_solve
  use, intrinsic :: iso_fortran_env, only: int64
  use orthant, only: dp, solve
  implicit none
  real(dp), allocatable :: a(:, :), b(:), x(:)
  integer(int64) :: start, finish, rate
  integer :: n, runs, i, j

  n = argument(1)
  runs = argument(2)
  allocate (a(n, n), b(n))
  do concurrent (i=1:n, j=1:n)
    a(i, j) = sin(real(i, dp) * (i + j) * j + i)
  end do
  b = 1
  call solve(a, b, x)
  call system_clock(start, rate)
  do i = 1, runs
    call solve(a, b, x)
  end do
  call system_clock(finish)
  print '(a, es12.5, a, es12.5, a)', '{"benchmarks": [{"real_time":', real(finish - start, dp) / real(rate * runs, dp), &
    ', "error":', maxval(abs(matmul(a, x) - b)) / (n * maxval(abs(x))), '}]}'

contains
  integer function argument(position)
    integer, intent(in) :: position
    character(20) :: text
    call get_command_argument(position, text)
    read (text, *) argument
  end function
end program
