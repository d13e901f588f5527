// Which of a table's first lines are titles, which is the header, and where the data starts.
#pragma once

#include "io/csv/layout.hpp"

namespace orthant::csv {

/// Sets the layout's names, adds to its warnings, and returns how many of the lines stand before the data.
/// `commented` is a remark that serves as the header if no line does, or null.
[[nodiscard]] std::size_t find_header(const LineReader& reader, std::span<const Line> lines, const Line* commented,
                                      std::optional<bool> has_header, Layout& layout);

enum class FirstLine { data, doubtful_data, likely_header, header };

/// Whether a first line of numbers names the columns, as years, wavelengths or pandas' 0, 1, 2 do.
[[nodiscard]] FirstLine judge_numbered_line(const Line& line, std::span<const Line> rows, const Layout& layout);

}  // namespace orthant::csv
