// Whether a CSV file lists ratings or is a table of them, and which columns hold what.
#pragma once

#include "io/csv/layout.hpp"

namespace orthant {

/// Those of the user, the item and the rating, as far as the file has them. None for a table.
/// What had to be guessed is added to the layout's warnings.
[[nodiscard]] std::vector<Index> columns_of_list(const std::string& path, csv::Layout& layout,
                                                 const DatasetOptions& options);

/// Whether a table's first column is named like the users' ids.
[[nodiscard]] bool starts_with_ids(const csv::Layout& layout);

}  // namespace orthant
