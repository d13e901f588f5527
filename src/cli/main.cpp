// The orthant program.
#include "cli/start.hpp"

int main(int argc, char** argv) {
  using namespace orthant::cli;
  return exit_status_of("orthant", [&] {
    // `info` shows OpenBLAS's own choice, which is what other programs on this machine get.
    if (argc > 1 && std::string_view(argv[1]) != "info") restart_if_needed(argv);
    return dispatch("orthant",
                    {solve_command(), eigs_command(), svd_command(), optimize_command(), fit_command(),
                     predict_command(), generate_command(), info_command()},
                    argc, argv);
  });
}
