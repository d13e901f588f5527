// The tables of the sparse module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/sparse/ldlt.hpp"

namespace orthant {

inline constexpr auto ordering_names = choice_names("auto", "natural", "rcm", "amd", "colamd", "nested_dissection");
inline constexpr auto extent_names = choice_names("thin", "full");
inline constexpr auto triangle_names = choice_names("lower", "upper");

template <class Options>
FieldOf<Options> ordering_field() {
  return field<&Options::ordering>("ordering", "the order of elimination in a sparse factorization", ordering_names);
}

template <class Options>
FieldOf<Options> triangle_field() {
  return field<&Options::triangle>("triangle", "read only this half of a symmetric matrix", triangle_names);
}

template <class Options>
typename Table<Options>::Rows ldlt_fields() {
  static constexpr auto kind_names = choice_names("auto", "positive_definite", "quasi_definite", "indefinite");
  return {
      field<&Options::kind>("kind", "for sparse LDL^T, what is known about the matrix", kind_names),
      field<&Options::signs>("signs", "for quasi_definite, a number with the sign of each row's pivot"),
      field<&Options::regularization>("regularization", "the size of a replaced pivot, relative to its row",
                                      Range{0, 1, true}),
      field<&Options::max_refinements>("max_refinements", "the most steps of refinement in a solve with LDL^T",
                                       at_least(0)),
      field<&Options::lu_fallback>("lu_fallback", "solve by LU when that refinement fails"),
  };
}

template <>
const Table<SparseLdltOptions>& table_of();
template <>
const Table<FactorCost>& table_of();

}  // namespace orthant
