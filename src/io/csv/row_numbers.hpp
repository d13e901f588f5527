// Telling a column that only numbers the rows from a feature.
#pragma once

#include "io/csv/layout.hpp"

namespace orthant::csv {

enum class Numbering {
  none,
  possible,  ///< Either the values or the name suggest it.
  certain,   ///< Both do.
};

[[nodiscard]] Numbering numbering_in(const Layout& layout, std::size_t column);

}  // namespace orthant::csv
