// Which character separates the cells of a table.
#pragma once

#include "io/csv/layout.hpp"

namespace orthant::csv {

/// From first lines that are no remarks. A choice that the lines leave open is added to the warnings.
[[nodiscard]] char find_separator(std::span<const Line> lines, std::vector<std::string>& warnings);

}  // namespace orthant::csv
