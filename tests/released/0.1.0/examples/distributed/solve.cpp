#include <iostream>
#include <orthant/distributed/distributed.hpp>

int main() {
  const orthant::Index n = 1000;
  const auto [first, count] = orthant::distributed::share_of(MPI_COMM_WORLD, n);
  std::vector<orthant::SparseEntry> entries;  // rows count from this rank's first, and columns from the first of all
  for (orthant::Index i = 0; i < count; ++i) {
    entries.push_back({i, first + i, 2});
    if (first + i > 0) entries.push_back({i, first + i - 1, -1});
    if (first + i < n - 1) entries.push_back({i, first + i + 1, -1});
  }
  const auto my_rows = orthant::SparseMatrix::from_entries(count, n, entries);

  const auto [x, report] = orthant::distributed::solve(MPI_COMM_WORLD, my_rows, orthant::Vector(count, 1.0),
                                                       {.preconditioner = orthant::Preconditioner::amg});
  if (first == 0) std::cout << report.method << ", " << report.iterations << " iterations, x[0] = " << x[0] << '\n';
  return report.converged() ? 0 : 1;
}
