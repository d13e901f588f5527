// The options of the dense decompositions, which in C++ are plain arguments.
#pragma once

#include "core/field_table.hpp"
#include "orthant/dense/qr.hpp"

namespace orthant::capi {

struct DecompositionOptions {
  bool vectors = true;
  Extent extent = Extent::thin;
  std::optional<Triangle> triangle{};
  std::optional<double> rank_tolerance{};
  int threads = 0;
};

}  // namespace orthant::capi

template <>
const orthant::Table<orthant::capi::DecompositionOptions>& orthant::table_of();
