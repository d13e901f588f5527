#include "io/tables.hpp"

namespace orthant {

template <>
const Table<MpsOptions>& table_of() {
  static const Table<MpsOptions> table(
      "MPS options", {field<&MpsOptions::relax>("relax", "take integer and semicontinuous variables as continuous")});
  return table;
}

}  // namespace orthant
