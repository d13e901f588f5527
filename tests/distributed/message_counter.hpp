// Counts what this rank asks of MPI through its C interface, for the library, PETSc and hypre alike.
#pragma once

#include <map>
#include <string>
#include <utility>

namespace orthant::testing {

/// The number of calls of each kind and size in bytes. The kinds are "reduce" (to all), "broadcast", "send" and
/// "other", which is a barrier, scan or gathering and has no size.
using Messages = std::map<std::pair<std::string, long>, long>;

/// Those since the last call.
Messages take_messages();

}  // namespace orthant::testing
