// The tables of the linear module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

inline constexpr auto solve_method_names =
    choice_names("auto", "diagonal", "triangular", "cholesky", "ldlt", "lu", "qr", "cg");
inline constexpr auto preconditioner_names = choice_names("auto", "none", "jacobi");

template <>
const Table<SolveOptions>& table_of();
template <>
const Table<SolveReport>& table_of();

}  // namespace orthant
