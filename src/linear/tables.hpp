// The tables of the linear module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/linear/kkt.hpp"
#include "orthant/linear/least_squares.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

inline constexpr auto solve_method_names =
    choice_names("auto", "diagonal", "triangular", "tridiagonal", "banded", "cholesky", "ldlt", "lu", "qr", "cg",
                 "minres", "gmres", "fgmres", "bicgstab");
inline constexpr auto least_squares_method_names = choice_names("auto", "qr", "normal", "svd", "lsqr", "lsmr");
inline constexpr auto kkt_method_names = choice_names("auto", "ldlt", "elimination", "augmented", "null_space");

template <>
const Table<LeastSquaresOptions>& table_of();
template <>
const Table<LeastSquaresReport>& table_of();
template <>
const Table<KktOptions>& table_of();
template <>
const Table<SolveOptions>& table_of();
template <>
const Table<SolveReport>& table_of();

}  // namespace orthant
