// PETSc lets a program replace any operation of a matrix. Here the analysis is replaced by one that asks afterwards,
// and that leaves KSPSetUp by an error code if the answer is no.
#include "distributed/mumps_gate.hpp"

#include <exception>
#include <utility>

namespace orthant::distributed {
namespace {

// PETSc's versions differ in the type under which they keep an operation.
template <class Operation>
Operation operation_type_of(PetscErrorCode (*)(Mat, MatOperation, Operation));
using AnyOperation = decltype(operation_type_of(MatSetOperation));

struct Gate {
  FunctionRef<bool(double)> may_factorize;
  AnyOperation analysis = nullptr;
  bool has_declined = false;
  std::exception_ptr failure{};  // which must not unwind through PETSc
};

thread_local Gate* current_gate = nullptr;  // an operation has no argument for it

template <class... Arguments>
PetscErrorCode analyse_and_ask(Mat factor, Arguments... arguments) noexcept {
  constexpr PetscInt forecast_flops = 1;  // RINFOG(1)
  Gate& gate = *current_gate;
  PetscCall(reinterpret_cast<PetscErrorCode (*)(Mat, Arguments...)>(gate.analysis)(factor, arguments...));
  PetscReal flops = 0;
  PetscCall(MatMumpsGetRinfog(factor, forecast_flops, &flops));
  try {
    gate.has_declined = !gate.may_factorize(flops);
  } catch (...) {
    gate.failure = std::current_exception();
  }
  return gate.has_declined || gate.failure ? PETSC_ERR_USER : PetscErrorCode{};
}

void install(Gate& gate, Mat factor) {
  MatFactorType type = MAT_FACTOR_NONE;
  check_petsc(MatGetFactorType(factor, &type));
  const auto [name, replacement] =
      type == MAT_FACTOR_LU
          ? std::pair(MATOP_LUFACTOR_SYMBOLIC,
                      reinterpret_cast<AnyOperation>(analyse_and_ask<Mat, IS, IS, const MatFactorInfo*>))
          : std::pair(MATOP_CHOLESKY_FACTOR_SYMBOLIC,
                      reinterpret_cast<AnyOperation>(analyse_and_ask<Mat, IS, const MatFactorInfo*>));
  check_petsc(MatGetOperation(factor, name, &gate.analysis));
  check_petsc(MatSetOperation(factor, name, replacement));
}

}  // namespace

Mat mumps_factor_of(PC preconditioner) {
  MatSolverType package = nullptr;
  check_petsc(PCFactorGetMatSolverType(preconditioner, &package));
  if (package == nullptr || std::string_view(package) != MATSOLVERMUMPS) return nullptr;
  Mat factor = nullptr;
  check_petsc(PCFactorSetUpMatSolverType(preconditioner));  // makes it, unless it exists
  check_petsc(PCFactorGetMatrix(preconditioner, &factor));
  return factor;
}

// A solver is set up only once, so its analysis never runs after the gate is gone.
bool set_up_if_allowed(KSP solver, FunctionRef<bool(double flops)> may_factorize) {
  PC preconditioner = nullptr;
  check_petsc(KSPGetPC(solver, &preconditioner));
  Gate gate{.may_factorize = may_factorize};
  if (Mat factor = mumps_factor_of(preconditioner)) install(gate, factor);
  Gate* const outer = std::exchange(current_gate, &gate);
  const PetscErrorCode code = KSPSetUp(solver);
  current_gate = outer;
  if (gate.failure) std::rethrow_exception(gate.failure);
  if (!gate.has_declined) check_petsc(code);
  return !gate.has_declined;
}

}  // namespace orthant::distributed
