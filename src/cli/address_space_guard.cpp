// OpenBLAS maps a work buffer for each thread while it is being loaded, and retries for ever if `ulimit -v` forbids
// that. Only a function in .preinit_array runs earlier, so the check is made there.
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "cli/command.hpp"
#include "core/blas_gate.hpp"

namespace {

// getenv does not work yet.
long blas_threads(char** environment) {
  constexpr std::string_view setting = "OMP_NUM_THREADS=";
  constexpr long most = 64;
  const long processors = std::clamp(sysconf(_SC_NPROCESSORS_ONLN), 1L, most);
  for (; *environment != nullptr; ++environment) {
    if (std::string_view(*environment).starts_with(setting)) {
      return std::clamp(std::strtol(*environment + setting.size(), nullptr, 10), 1L, processors);
    }
  }
  return processors;
}

[[maybe_unused]] void require_room_for_blas(int /*argc*/, char** /*argv*/, char** environment) {
  if (orthant::has_room_for_blas_buffers(static_cast<int>(blas_threads(environment)))) return;
  constexpr std::string_view message =
      "orthant: out of memory: OpenBLAS needs 129 MB of address space for each thread; raise the limit, or lower "
      "OMP_NUM_THREADS\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(orthant::cli::ExitCode::bad_input));
}

#ifndef ORTHANT_SANITIZED
[[gnu::used, gnu::section(".preinit_array")]] constexpr auto* guard = &require_room_for_blas;
#endif

}  // namespace
