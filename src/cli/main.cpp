// The orthant program.
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <string_view>

#include "cli/command.hpp"
#include "core/loaded_blas.hpp"

namespace {

/// OpenBLAS picks its kernels when it is loaded, so correcting its choice takes a restart. `info` shows the
/// uncorrected choice, which is what other programs on this machine get.
void restart_with_better_kernels(int argc, char** argv) {
  const char* kernels = orthant::better_blas_kernels();
  if (kernels == nullptr || std::getenv("OPENBLAS_CORETYPE") != nullptr) return;
  if (argc < 2 || std::string_view(argv[1]) == "info") return;
  std::string program(4096, '\0');
  const ssize_t length = readlink("/proc/self/exe", program.data(), program.size() - 1);
  if (length > 0 && setenv("OPENBLAS_CORETYPE", kernels, 1) == 0) execv(program.c_str(), argv);
}

int refuse(const char* message) {
  std::fprintf(stderr, "orthant: %s\n", message);
  return static_cast<int>(orthant::cli::ExitCode::bad_input);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace orthant::cli;
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error that can be reported
  try {
    restart_with_better_kernels(argc, argv);
    const ExitCode code = dispatch({solve_command(), eigs_command(), svd_command(), optimize_command(), fit_command(),
                                    predict_command(), generate_command(), info_command()},
                                   argc, argv);
    return std::fflush(stdout) == 0 ? static_cast<int>(code) : refuse("cannot write to standard output");
  } catch (const std::bad_alloc&) {
    return refuse("out of memory");
  } catch (const std::exception& error) {
    return refuse(error.what());
  }
}
