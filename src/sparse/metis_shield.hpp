// Keeping METIS from changing the state of the process.
#pragma once

#include "core/function_ref.hpp"

namespace orthant {

/// Runs an analysis that may call METIS, which reseeds rand() and swaps signal handlers; both are put back.
void shielded_from_metis(FunctionRef<void()> analysis);

}  // namespace orthant
