// Grouping the columns of L into supernodes: runs of columns that are stored with one pattern.
#pragma once

#include "sparse/symbolic.hpp"

namespace orthant::ldlt {

struct Supernodes {
  IndexVector first_columns;  ///< And last the number of columns.
  IndexVector row_offsets;
  IndexVector rows;  ///< Ascending in each supernode, so its own columns come first.
};

[[nodiscard]] Supernodes find_supernodes(const Graph& graph, const Elimination& elimination);

}  // namespace orthant::ldlt
