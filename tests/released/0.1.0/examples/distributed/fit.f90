program on_ranks
  use mpi
  use orthant
  use orthant_distributed
  implicit none
  integer :: error
  call mpi_init(error)
  call work(mpi_comm_world)
  call mpi_finalize(error)
contains
  subroutine work(comm)
    integer, intent(in) :: comm
    type(orthant_matrix) :: rows
    type(orthant_model) :: model
    real(dp), allocatable :: t(:), x(:), fitted(:)
    integer :: first, count, i
    call share_of(comm, 100, first, count)
    t = [(real(first + i, dp), i=0, count - 1)]

    call rows%from_csr([(i, i=1, count + 1)], [(first + i, i=0, count - 1)], t, cols=100)
    call solve(comm, rows, 3*t, x)
    if (any(abs(x - 3) > 1e-12_dp)) error stop 'wrong solution'

    call rows%from_dense(reshape(t, [count, 1]))
    call least_squares(comm, rows, 2*t, x)
    call fit(comm, model, 'linear', rows, 2*t + 1)
    call predict(model, rows, fitted)
    if (abs(x(1) - 2) > 1e-12_dp .or. any(abs(fitted - 2*t - 1) > 1e-10_dp)) error stop 'wrong fit'
  end subroutine
end program
