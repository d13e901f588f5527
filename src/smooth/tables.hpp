// The tables of the smooth module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/smooth/centering.hpp"
#include "orthant/smooth/finite_sum.hpp"
#include "orthant/smooth/residuals.hpp"
#include "orthant/smooth/scalar.hpp"

namespace orthant {

inline constexpr auto minimize_method_names =
    choice_names("auto", "gradient_descent", "steepest_quadratic", "steepest_l1", "heavy_ball", "nesterov",
                 "fletcher_reeves", "polak_ribiere", "hager_zhang", "bfgs", "dfp", "lbfgs", "lbfgsb", "newton",
                 "newton_cg", "dogleg", "steihaug", "trust_exact");
inline constexpr auto scalar_method_names =
    choice_names("auto", "golden_section", "bisection", "brent", "cubic", "newton", "branch_and_bound");
inline constexpr auto root_method_names = choice_names("auto", "bisection", "brent", "newton");
inline constexpr auto centering_method_names = choice_names("infeasible_start", "primal", "dual");

template <>
const Table<MinimizeOptions>& table_of();
template <>
const Table<MinimizeReport>& table_of();
template <>
const Table<DerivativeCheck>& table_of();
template <>
const Table<ScalarOptions>& table_of();
template <>
const Table<RootOptions>& table_of();
template <>
const Table<ScalarReport>& table_of();
template <>
const Table<ResidualOptions>& table_of();
template <>
const Table<ResidualReport>& table_of();
template <>
const Table<CenteringOptions>& table_of();
template <>
const Table<FiniteSumOptions>& table_of();

}  // namespace orthant
