// Which format a file is in. Its first lines are only peeked at, so a pipe serves as well as a file.
#pragma once

#include "io/line_reader.hpp"

namespace orthant {

enum class FileKind { matrix_market, harwell_boeing, mps, sdpa, csv, libsvm };

/// By a matrix's header, or else by the ending of the name, or else by the first lines. What shows no sign of another
/// format is a table, `csv`.
[[nodiscard]] FileKind kind_of_file(LineReader& reader);

/// For a file that should hold samples or ratings: one of the two formats of matrices, `libsvm` or `csv`.
[[nodiscard]] FileKind kind_of_data(LineReader& reader);
/// For a file that should hold a program: `mps` or `sdpa`.
[[nodiscard]] FileKind kind_of_program(LineReader& reader);

[[nodiscard]] inline bool is_matrix_format(FileKind kind) {
  return kind == FileKind::matrix_market || kind == FileKind::harwell_boeing;
}

}  // namespace orthant
