// Making sure, before any work, that a command can write its files and will destroy no other.
#pragma once

#include <string>
#include <vector>

namespace orthant::cli {

/// A path, and the flag or operand that names it.
struct NamedPath {
  std::string name;
  std::string path;
};

/// Standard input can be read only once.
void require_one_use_of_standard_input(const std::vector<NamedPath>& inputs);

/// Throws if an output cannot be written, or is the same file as an input or another output. --output may be the file
/// of --start, which is how a solve is resumed.
void check_outputs(const std::vector<NamedPath>& outputs, const std::vector<NamedPath>& inputs);

}  // namespace orthant::cli
