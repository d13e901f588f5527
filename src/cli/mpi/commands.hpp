// The commands of orthant-mpi.
#pragma once

#include "cli/mpi/world.hpp"
#include "distributed/calls.hpp"

namespace orthant::cli::mpi {

[[nodiscard]] Command solve_command();
[[nodiscard]] Command fit_command();

}  // namespace orthant::cli::mpi
