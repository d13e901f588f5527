// Semidefinite programs in the sparse format of SDPA.
#pragma once

#include <string>

#include "orthant/conic/semidefinite_program.hpp"

namespace orthant {

[[nodiscard]] ORTHANT_API SemidefiniteProgram read_sdpa(const std::string& path);

}  // namespace orthant
