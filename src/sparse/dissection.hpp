// The nested-dissection order of a graph.
#pragma once

#include "sparse/graph.hpp"

namespace orthant {

/// It passes a checkpoint at each separator.
[[nodiscard]] IndexVector nested_dissection(const Graph& graph);

}  // namespace orthant
