// The tables of the iterative module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/iterative/preconditioners.hpp"
#include "orthant/iterative/truncated_svd.hpp"

namespace orthant {

inline constexpr auto preconditioner_names = choice_names("auto", "none", "jacobi", "ic", "ilu0", "ilut", "amg");
inline constexpr auto eigen_method_names = choice_names("auto", "lanczos", "krylov_schur");
inline constexpr auto svd_method_names = choice_names("auto", "lanczos", "randomized");

template <class Options>
typename Table<Options>::Rows preconditioner_fields() {
  return {
      field<&Options::drop_tolerance>("drop_tolerance", "ilut drops entries below this share of their row's largest",
                                      from_to(0, 1)),
      field<&Options::fill_factor>("fill_factor", "ilut keeps this many times a row's entries in L, and in U",
                                   at_least(0)),
      field<&Options::near_null_space>("near_null_space", "for amg, vectors that A takes nearly to zero"),
      field<&Options::block_size>("block_size", "for amg, the consecutive unknowns of one node", at_least(1)),
  };
}

template <>
const Table<PreconditionerOptions>& table_of();
template <>
const Table<EigsOptions>& table_of();
template <>
const Table<TruncatedSvdOptions>& table_of();
template <>
const Table<SpectralReport>& table_of();

}  // namespace orthant
