// Which format a file is in.
#pragma once

#include <string>

namespace orthant {

enum class FileKind { matrix_market, mps, sdpa };

/// By its name, or else by its first word. A pipe cannot be read twice, so it is taken to be `usual`.
[[nodiscard]] FileKind kind_of_file(const std::string& path, FileKind usual);

}  // namespace orthant
