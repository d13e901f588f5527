// What the comments of a file that Octave saved say about its numbers.
#pragma once

#include "io/csv/layout.hpp"

namespace orthant::csv {

/// The number of rows, if these are Octave's comments. Throws unless they announce one variable that is a plain table.
[[nodiscard]] std::optional<Index> rows_announced_by_octave(const LineReader& reader, std::span<const Line> lines);

}  // namespace orthant::csv
