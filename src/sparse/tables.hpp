// The tables of the sparse module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/sparse/factorization.hpp"

namespace orthant {

inline constexpr auto ordering_names = choice_names("auto", "natural", "rcm", "amd", "colamd", "nested_dissection");
inline constexpr auto triangle_names = choice_names("lower", "upper");

template <class Options>
FieldOf<Options> ordering_field() {
  return field<&Options::ordering>("ordering", "the order of elimination in a sparse factorization", ordering_names);
}

template <class Options>
FieldOf<Options> triangle_field() {
  return field<&Options::triangle>("triangle", "read only this half of a symmetric matrix", triangle_names);
}

template <>
const Table<FactorCost>& table_of();

}  // namespace orthant
