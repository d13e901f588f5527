// A plain table of numbers as a matrix.
#pragma once

#include "io/matrix/read.hpp"

namespace orthant {

[[nodiscard]] Matrix read_plain_matrix(LineReader& reader, RowShare share, MatrixNotes& notes);

}  // namespace orthant
