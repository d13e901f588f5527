// The tables of the readers' options.
#pragma once

#include "core/tables.hpp"
#include "orthant/io/dataset.hpp"
#include "orthant/io/mps.hpp"

namespace orthant {

template <>
const Table<MpsOptions>& table_of();
template <>
const Table<DatasetOptions>& table_of();

}  // namespace orthant
