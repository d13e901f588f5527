// The orthant-mpi program.
#include "cli/mpi/commands.hpp"

int main(int argc, char** argv) {
  using namespace orthant::cli::mpi;
  return run_on_ranks("orthant-mpi", {solve_command(), fit_command()}, argc, argv);
}
