#include "catalog.hpp"

#include "factorization.hpp"
#include "linear/tables.hpp"
#include "sparse/tables.hpp"

namespace orthant::capi {

std::vector<const FieldTable*> option_tables() { return {&table_of<SolveOptions>(), &table_of<FactorizeOptions>()}; }

std::vector<const FieldTable*> report_tables() {
  return {&table_of<SolveReport>(), &table_of<FactorCost>(), &table_of<SystemInfo>()};
}

}  // namespace orthant::capi
