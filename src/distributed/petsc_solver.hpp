// One of PETSc's solvers, as a cycle for the frame in iterative/krylov.hpp, which checks its answers.
#pragma once

#include "distributed/agreement.hpp"
#include "distributed/petsc.hpp"
#include "iterative/krylov.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant::distributed {

/// PETSc's options for a method and a preconditioner. Throws on those that it does not have.
/// Multigrid is smoothed aggregation if the matrix `has_nodes` or a near null space, and otherwise BoomerAMG.
[[nodiscard]] std::string petsc_options_for(SolveMethod method, Preconditioner preconditioner,
                                            const SolveOptions& options, bool has_nodes);

class PetscSolver final : public KrylovMethod {
 public:
  PetscSolver(const PetscMatrix& A, SharedLimits& limits) : A_(A), limits_(limits) {}

  /// By the session's options. It builds the preconditioner or the factorization, and throws if that fails. It returns
  /// false if the limits allow no factorization, and the solver can then take no step.
  [[nodiscard]] bool set_up(const SolveOptions& options, Index own_rows, bool has_zero_on_diagonal);
  /// Of a symmetric factorization.
  [[nodiscard]] Index negative_pivots() const;

  /// PETSc's own names.
  [[nodiscard]] std::string method_type() const;
  [[nodiscard]] std::string preconditioner_type() const;

  std::optional<Ending> run(const Cycle& cycle) override;

 private:
  [[nodiscard]] Index null_pivots() const;
  [[nodiscard]] bool has_time_to_factorize(double flops);
  [[nodiscard]] bool build_preconditioner();
  void set_near_null_space(ConstVectorView vectors, Index own_rows);
  static PetscErrorCode judge(KSP solver, PetscInt iteration, PetscReal norm, KSPConvergedReason* reason,
                              void* self) noexcept;
  static PetscErrorCode precondition(PC preconditioner, Vec input, Vec output) noexcept;

  const PetscMatrix& A_;
  SharedLimits& limits_;
  PetscOwner<KSP, KSPDestroy> solver_;
  PC preconditioner_ = nullptr;
  const LinearOperator* custom_ = nullptr;
  Vector step_;
  std::exception_ptr failure_;  // of a callback, which must not unwind through PETSc

  const Cycle* cycle_ = nullptr;
  PetscInt iterations_ = 0;
  double first_norm_ = 0;
  double wanted_share_ = 0;
};

}  // namespace orthant::distributed
