#include "cli/start.hpp"

#include <unistd.h>

#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "core/loaded_blas.hpp"
#include "core/processors.hpp"

namespace orthant::cli {

void restart_if_needed(char** argv, std::optional<cpu_set_t> own_processors) {
  const char* kernels = std::getenv("OPENBLAS_CORETYPE") == nullptr ? better_blas_kernels() : nullptr;
  if (kernels == nullptr && !own_processors) return;
  std::string program(PATH_MAX, '\0');
  if (readlink("/proc/self/exe", program.data(), program.size() - 1) <= 0) return;
  if (kernels != nullptr && setenv("OPENBLAS_CORETYPE", kernels, 1) != 0) return;
  const ThreadAffinity inherited(own_processors.value_or(granted_processors()));
  if (inherited.has_taken_effect() || !own_processors) execv(program.c_str(), argv);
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
