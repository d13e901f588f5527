// Which format a file is in.
#pragma once

#include <optional>
#include <string>

namespace orthant {

enum class FileKind { matrix_market, mps, sdpa, csv, libsvm };

[[nodiscard]] std::optional<FileKind> kind_by_ending(std::string_view name);

/// By its name, or else by its first word. A pipe cannot be read twice, so it is taken to be `usual`.
[[nodiscard]] FileKind kind_of_file(const std::string& path, FileKind usual);

}  // namespace orthant
