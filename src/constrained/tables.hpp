// The tables of the constrained module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/constrained/dual.hpp"
#include "orthant/constrained/sets.hpp"

namespace orthant {

inline constexpr auto constrained_method_names = choice_names(
    "auto", "sqp", "interior_point", "barrier", "augmented_lagrangian", "projected_gradient", "rosen", "frank_wolfe");

template <>
const Table<ConstrainedOptions>& table_of();
template <>
const Table<ConstrainedReport>& table_of();
template <>
const Table<KktResiduals>& table_of();
template <>
const Table<Multipliers>& table_of();
template <>
const Table<KktCheck>& table_of();
template <>
const Table<SetOptions>& table_of();
template <>
const Table<SetReport>& table_of();
template <>
const Table<DualOptions>& table_of();
template <>
const Table<DualReport>& table_of();

}  // namespace orthant
