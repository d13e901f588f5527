// Semidefinite programs in the sparse format of SDPA.
#pragma once

#include <string>

#include "orthant/conic/semidefinite_program.hpp"

namespace orthant {

struct SdpaOptions {
  /// Drop the conditions under *INTEGER and *RANK1. Without it they are refused as `unsupported`.
  bool relax = false;
};

[[nodiscard]] ORTHANT_API SemidefiniteProgram read_sdpa(const std::string& path, const SdpaOptions& options = {});

}  // namespace orthant
