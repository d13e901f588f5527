// MPS and QPS files, in free or fixed format. docs/files.md has the conventions.
#pragma once

#include <string>
#include <vector>

#include "orthant/conic/quadratic_program.hpp"

namespace orthant {

struct MpsModel {
  QuadraticProgram program{};
  std::string name{};
  std::vector<std::string> row_names{};
  std::vector<std::string> column_names{};
  /// Where the reader had to choose a meaning, or left something out.
  std::vector<std::string> warnings{};
};

struct MpsOptions {
  /// Take integer and semicontinuous variables as continuous. Without it they are refused as `unsupported`.
  bool relax = false;
};

[[nodiscard]] ORTHANT_API MpsModel read_mps(const std::string& path, const MpsOptions& options = {});

/// In free format, with every digit. Names are made up where there are none, and a space in one becomes `_`.
ORTHANT_API void write_mps(const std::string& path, const MpsModel& model);

}  // namespace orthant
