// Reading a file of which each member of a team keeps only some consecutive rows.
#pragma once

#include "core/team.hpp"
#include "orthant/io/dataset.hpp"
#include "orthant/io/matrix_market.hpp"

namespace orthant {

/// An equal share of the rows, in whole blocks. A file may list its entries in any order, so each member parses all of
/// them.
[[nodiscard]] MatrixFile read_matrix_file(Team team, const std::string& path, Index block_size = 1);

/// The rows that start in an equal share of the text, and the names and warnings of the whole.
[[nodiscard]] Dataset read_dataset(Team team, const std::string& path, const DatasetOptions& options);

}  // namespace orthant
