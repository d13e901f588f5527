// The readers of linear, quadratic and semidefinite programs, on a file that is already open.
#pragma once

#include "io/line_reader.hpp"
#include "orthant/io/mps.hpp"
#include "orthant/io/sdpa.hpp"

namespace orthant {

[[nodiscard]] MpsModel read_mps(LineReader& reader, const MpsOptions& options);
[[nodiscard]] SemidefiniteProgram read_sdpa(LineReader& reader, const SdpaOptions& options);

}  // namespace orthant
