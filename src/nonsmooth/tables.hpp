// The tables of the nonsmooth module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/nonsmooth/composite.hpp"
#include "orthant/nonsmooth/convex.hpp"
#include "orthant/nonsmooth/splitting.hpp"

namespace orthant {

inline constexpr auto composite_method_names =
    choice_names("auto", "proximal_gradient", "accelerated", "proximal_newton", "coordinate");
inline constexpr auto split_method_names = choice_names("admm", "multipliers", "dual_ascent");
inline constexpr auto convex_method_names = choice_names("bundle", "cutting_plane", "subgradient");

template <>
const Table<CompositeOptions>& table_of();
template <>
const Table<CompositeReport>& table_of();
template <>
const Table<SplitOptions>& table_of();
template <>
const Table<SplitReport>& table_of();
template <>
const Table<ConvexOptions>& table_of();
template <>
const Table<ConvexReport>& table_of();

}  // namespace orthant
