// Every option and report table, for checking names in C and for the reference page.
#pragma once

#include <vector>

#include "core/field_table.hpp"

namespace orthant::capi {

[[nodiscard]] std::vector<const FieldTable*> option_tables();
[[nodiscard]] std::vector<const FieldTable*> report_tables();

}  // namespace orthant::capi
