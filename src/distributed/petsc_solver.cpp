#include "distributed/petsc_solver.hpp"

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "distributed/mumps_gate.hpp"
#include "iterative/tables.hpp"
#include "linear/krylov_plan.hpp"
#include "linear/tables.hpp"

namespace orthant::distributed {
namespace {

// Aggressive HMIS coarsening and a symmetric pair of sweeps, which suit three dimensions better than hypre's defaults.
constexpr const char* boomeramg =
    "-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i "
    "-pc_hypre_boomeramg_agg_nl 1 -pc_hypre_boomeramg_P_max 4 -pc_hypre_boomeramg_no_CF "
    "-pc_hypre_boomeramg_relax_type_down l1-Gauss-Seidel -pc_hypre_boomeramg_relax_type_up backward-l1-Gauss-Seidel";

std::string preconditioner_options(SolveMethod method, Preconditioner preconditioner, const SolveOptions& options,
                                   bool has_nodes) {
  if (options.custom_preconditioner) return "";
  switch (preconditioner) {
    case Preconditioner::jacobi: return needs_symmetry(method) ? "-pc_type jacobi -pc_jacobi_abs" : "-pc_type jacobi";
    case Preconditioner::ic: return "-pc_type bjacobi -sub_pc_type icc -sub_pc_factor_shift_type positive_definite";
    case Preconditioner::ilu0: return "-pc_type bjacobi -sub_pc_type ilu -sub_pc_factor_shift_type nonzero";
    case Preconditioner::amg: return has_nodes ? "-pc_type gamg" : boomeramg;
    case Preconditioner::ilut:
      fail(ErrorCode::unsupported,
           "across ranks there is no ilut; for more fill than ilu0 has, pass PETSc the option -sub_pc_factor_levels");
    default: return "-pc_type none";
  }
}

}  // namespace

std::string petsc_options_for(SolveMethod method, Preconditioner preconditioner, const SolveOptions& options,
                              bool has_nodes) {
  const auto iteration = [&](std::string_view type) {
    return fmt::format("-ksp_type {} -ksp_gmres_restart {} {}", type, std::min<Index>(options.restart, 10'000),
                       preconditioner_options(method, preconditioner, options, has_nodes));
  };
  // ICNTL(24) counts null pivots, and ICNTL(13) keeps the last front where its inertia is counted.
  constexpr std::string_view mumps = "-ksp_type preonly -pc_factor_mat_solver_type mumps -mat_mumps_icntl_24 1";
  switch (method) {
    case SolveMethod::cg: return iteration("cg");
    case SolveMethod::minres: return iteration("minres");
    case SolveMethod::gmres: return iteration("gmres");
    case SolveMethod::fgmres: return iteration("fgmres");
    case SolveMethod::bicgstab: return iteration("bcgs");
    case SolveMethod::lu: return fmt::format("{} -pc_type lu", mumps);
    case SolveMethod::ldlt:
    case SolveMethod::cholesky: return fmt::format("{} -pc_type cholesky -mat_mumps_icntl_13 1", mumps);
    default:
      fail(ErrorCode::unsupported, "method is {}, but across ranks it must be auto, cholesky, ldlt, lu or an iteration",
           name_of(method, solve_method_names));
  }
}

void PetscSolver::set_near_null_space(ConstVectorView vectors, Index own_rows) {
  const Team team = A_.ranks().team();
  const Index own_count = own_rows > 0 ? vectors.size() / own_rows : 0;
  const auto count = static_cast<Index>(team.max(static_cast<double>(own_count)));
  if (vectors.size() != count * own_rows)
    fail(ErrorCode::size_mismatch, "near_null_space has {} entries, but should have {} vectors of {}", vectors.size(),
         count, own_rows);
  if (count == 0) return;
  // PETSc wants them orthonormal.
  Matrix basis(ConstMatrixView(vectors.data(), own_rows, count));
  for (Index k = 0; k < count; ++k) {
    const VectorView v = basis.column(k);
    const double before = team.norm2(kernels::norm2(v));
    for (Index pass = 0; pass < 2 * k; ++pass)
      kernels::axpy(-team.sum(kernels::dot(basis.column(pass % k), v)), basis.column(pass % k), v);
    const double length = team.norm2(kernels::norm2(v));
    if (!(length > 1e-10 * before))
      fail(ErrorCode::invalid_argument, "the vectors of near_null_space must be finite and independent");
    kernels::scale(1 / length, v);
  }
  std::vector<PetscOwner<Vec, VecDestroy>> copies(static_cast<std::size_t>(count));
  std::vector<Vec> handles(copies.size());
  A_.ranks().roll_call();
  for (std::size_t k = 0; k < copies.size(); ++k) {
    check_petsc(MatCreateVecs(A_.handle(), copies[k].place(), nullptr));
    handles[k] = copies[k];
    A_.with_vectors(basis.column(static_cast<Index>(k)), step_,
                    [&](Vec given, Vec /*unused*/) { return VecCopy(given, handles[k]); });
  }
  PetscOwner<MatNullSpace, MatNullSpaceDestroy> space;
  check_petsc(MatNullSpaceCreate(A_.ranks().communicator(), PETSC_FALSE, static_cast<PetscInt>(count), handles.data(),
                                 space.place()));
  check_petsc(MatSetNearNullSpace(A_.handle(), space));
}

bool PetscSolver::set_up(const SolveOptions& options, Index own_rows, bool has_zero_on_diagonal) {
  step_ = Vector(own_rows);
  set_near_null_space(options.near_null_space, own_rows);
  A_.ranks().roll_call();
  check_petsc(KSPCreate(A_.ranks().communicator(), solver_.place()));
  check_petsc(KSPSetOperators(solver_, A_.handle(), A_.handle()));
  check_petsc(KSPGetPC(solver_, &preconditioner_));
  if (options.custom_preconditioner) {
    custom_ = &*options.custom_preconditioner;
    check_petsc(PCSetType(preconditioner_, PCSHELL));
    check_petsc(PCShellSetContext(preconditioner_, this));
    check_petsc(PCShellSetApply(preconditioner_, precondition));
  }
  check_petsc(KSPSetFromOptions(solver_));
  if (const std::string kind = preconditioner_type(); has_zero_on_diagonal && (kind == PCGAMG || kind == PCHYPRE))
    fail(ErrorCode::singular, "A has a zero on its diagonal, which {} cannot take", kind);
  // Where it can, the method follows the norm that the frame checks.
  const std::string type = method_type();
  if (type == KSPCG || type == KSPGMRES || type == KSPBCGS)
    check_petsc(KSPSetNormType(solver_, KSP_NORM_UNPRECONDITIONED));
  check_petsc(KSPSetTolerances(solver_, 0, 0, PETSC_MAX_REAL, std::numeric_limits<PetscInt>::max()));
  check_petsc(KSPSetConvergenceTest(solver_, judge, this, nullptr));
  return build_preconditioner();
}

bool PetscSolver::has_time_to_factorize(double flops) {
  constexpr double efficiency = 0.5;  // as UMFPACK's, which is multifrontal too
  return limits_.allow("MUMPS's factorization", {.flops = flops / A_.ranks().team().size(), .efficiency = efficiency});
}

bool PetscSolver::build_preconditioner() {
  {
    const BlasScope scope;
    A_.ranks().roll_call();
    if (!set_up_if_allowed(solver_, [this](double flops) { return has_time_to_factorize(flops); })) return false;
    check_petsc(KSPSetUpOnBlocks(solver_));
  }
  PCFailedReason reason = PC_NOERROR;
#if PETSC_VERSION_GE(3, 22, 0)
  check_petsc(PCGetFailedReason(preconditioner_, &reason));
#else
  check_petsc(PCGetFailedReasonRank(preconditioner_, &reason));
#endif
  const Team team = A_.ranks().team();
  if (team.any(reason == PC_FACTOR_OUTMEMORY))
    fail(ErrorCode::out_of_memory, "MUMPS ran out of room; use more nodes, or pass PETSc a larger -mat_mumps_icntl_14");
  const bool has_failed = team.any(reason != PC_NOERROR);
  if (method_type() == KSPPREONLY && (has_failed || team.any(null_pivots() > 0)))
    reject_singular("its factorization met a zero pivot");
  if (has_failed) fail(ErrorCode::singular, "the preconditioner met a zero pivot; try another");
  return true;
}

Index PetscSolver::null_pivots() const {
  constexpr PetscInt statistic = 28;
  PetscInt count = 0;
  if (Mat factor = mumps_factor_of(preconditioner_)) check_petsc(MatMumpsGetInfog(factor, statistic, &count));
  return count;
}

Index PetscSolver::negative_pivots() const {
  Mat factor = nullptr;
  PetscInt count = 0;
  check_petsc(PCFactorGetMatrix(preconditioner_, &factor));
  check_petsc(MatGetInertia(factor, &count, nullptr, nullptr));
  return static_cast<Index>(A_.ranks().team().max(count));
}

std::string PetscSolver::method_type() const {
  KSPType type = nullptr;
  check_petsc(KSPGetType(solver_, &type));
  return type;
}

std::string PetscSolver::preconditioner_type() const {
  PCType type = nullptr;
  check_petsc(PCGetType(preconditioner_, &type));
  return type;
}

// A norm may be that of the preconditioned residual, so only its fall counts. GMRES asks twice at a restart.
PetscErrorCode PetscSolver::judge(KSP /*solver*/, PetscInt iteration, PetscReal norm, KSPConvergedReason* reason,
                                  void* self) noexcept {
  auto& solver = *static_cast<PetscSolver*>(self);
  const Cycle& cycle = *solver.cycle_;
  if (iteration == 0) solver.first_norm_ = norm;
  const double share = norm == 0 ? 0 : norm / solver.first_norm_;
  try {
    if (iteration > std::exchange(solver.iterations_, iteration)) cycle.loop.record(share * cycle.initial_measure);
  } catch (...) {
    return PETSC_ERR_LIB;
  }
  *reason = KSP_CONVERGED_ITERATING;
  if (cycle.loop.limit_reached()) *reason = KSP_DIVERGED_ITS;
  if (!(share < 1e10)) *reason = KSP_DIVERGED_DTOL;
  if (share <= solver.wanted_share_) *reason = KSP_CONVERGED_RTOL;
  return 0;
}

// After a failure it gives NaN, which reaches every rank through the next inner product.
PetscErrorCode PetscSolver::precondition(PC preconditioner, Vec input, Vec output) noexcept {
  PetscSolver* solver = nullptr;
  const PetscScalar* x = nullptr;
  PetscScalar* y = nullptr;
  PCShellGetContext(preconditioner, static_cast<void*>(&solver));
  VecGetArrayRead(input, &x);
  VecGetArray(output, &y);
  const Index size = solver->step_.size();
  try {
    if (!solver->failure_ && size > 0) solver->custom_->apply({x, size}, {y, size});
  } catch (...) {
    solver->failure_ = std::current_exception();
  }
  if (solver->failure_) std::fill_n(y, size, std::nan(""));
  VecRestoreArrayRead(input, &x);
  return VecRestoreArray(output, &y);
}

std::optional<Ending> PetscSolver::run(const Cycle& cycle) {
  cycle_ = &cycle;
  iterations_ = 0;
  wanted_share_ = std::clamp(cycle.target / cycle.initial_measure, epsilon, 0.5);
  A_.with_vectors(cycle.r, step_, [this](Vec r, Vec step) {
    // PETSc gives BLAS only vectors here, but MUMPS 5.8 refuses to solve with another team than it factorized with.
    PetscBool has_factor = PETSC_FALSE;
    PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(preconditioner_), &has_factor, PCLU, PCCHOLESKY, "");
    const BlasScope scope(has_factor == PETSC_TRUE ? infinity : 0);
    return KSPSolve(solver_, r, step);
  });
  if (failure_) std::rethrow_exception(failure_);
  if (!std::isfinite(A_.ranks().team().max(cycle.scale * kernels::norm_inf(step_))))
    return Ending{Status::stalled, "the method broke down; try another, or another preconditioner"};
  kernels::axpy(cycle.scale, step_, cycle.x);
  if (method_type() == KSPPREONLY) cycle.loop.record(cycle.initial_measure);

  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  check_petsc(KSPGetConvergedReason(solver_, &reason));
  if (reason == KSP_DIVERGED_INDEFINITE_MAT)
    return Ending{Status::stalled, "the matrix is not positive definite; try minres"};
  if (reason == KSP_DIVERGED_INDEFINITE_PC)
    return Ending{Status::stalled, "the preconditioner is not positive definite; take another, or gmres"};
  return std::nullopt;
}

}  // namespace orthant::distributed
