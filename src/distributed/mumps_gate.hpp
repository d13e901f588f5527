// A pause between MUMPS's analysis and its factorization, which PETSc runs in one call and which nothing interrupts.
#pragma once

#include "distributed/petsc.hpp"

namespace orthant::distributed {

/// The matrix that holds the factors of this preconditioner, or null unless MUMPS makes them.
[[nodiscard]] Mat mumps_factor_of(PC preconditioner);

/// Calls KSPSetUp. If that factorizes by MUMPS, all ranks first call `may_factorize` with the flops that its analysis
/// forecasts for them together, and must answer alike. Returns false if they decline; the solver is then of no use.
[[nodiscard]] bool set_up_if_allowed(KSP solver, FunctionRef<bool(double flops)> may_factorize);

}  // namespace orthant::distributed
