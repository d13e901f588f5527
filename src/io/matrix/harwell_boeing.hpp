// Harwell-Boeing files, and the Rutherford-Boeing files that succeeded them.
#pragma once

#include "io/matrix/read.hpp"

namespace orthant::harwell_boeing {

/// Whether the text starts with a title, which may be blank, and then the counts, the type and the formats.
[[nodiscard]] bool has_header(std::string_view text);

[[nodiscard]] SparseMatrix read(LineReader& reader, RowShare share, MatrixNotes& notes);

}  // namespace orthant::harwell_boeing
