// The tables of the conic module's options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/conic/semidefinite_program.hpp"

namespace orthant {

inline constexpr auto qp_method_names = choice_names("auto", "interior_point", "active_set", "projected_newton", "kkt");

template <>
const Table<QpOptions>& table_of();
template <>
const Table<QpReport>& table_of();
template <>
const Table<SdpOptions>& table_of();
template <>
const Table<SdpReport>& table_of();

}  // namespace orthant
