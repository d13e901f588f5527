#include "cli/start.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "core/loaded_blas.hpp"

namespace orthant::cli {

void restart_with_better_kernels(char** argv) {
  const char* kernels = better_blas_kernels();
  if (kernels == nullptr || std::getenv("OPENBLAS_CORETYPE") != nullptr) return;
  std::string program(4096, '\0');
  const ssize_t length = readlink("/proc/self/exe", program.data(), program.size() - 1);
  if (length > 0 && setenv("OPENBLAS_CORETYPE", kernels, 1) == 0) execv(program.c_str(), argv);
}

int exit_status_of(const char* program_name, FunctionRef<ExitCode()> body) {
  const auto refuse = [&](const char* message) {
    std::fprintf(stderr, "%s: %s\n", program_name, message);
    return static_cast<int>(ExitCode::bad_input);
  };
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error that can be reported
  try {
    const ExitCode code = body();
    return std::fflush(stdout) == 0 ? static_cast<int>(code) : refuse("cannot write to standard output");
  } catch (const std::bad_alloc&) {
    return refuse("out of memory");
  } catch (const std::exception& error) {
    return refuse(error.what());
  }
}

}  // namespace orthant::cli
