// A x = b across ranks. PETSc takes the steps; the choice of method and the check of the answer are those of one
// machine.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "distributed/agreement.hpp"
#include "distributed/calls.hpp"
#include "distributed/petsc_solver.hpp"
#include "iterative/tables.hpp"
#include "linear/direct.hpp"
#include "linear/krylov_plan.hpp"
#include "linear/tables.hpp"
#include "orthant/core/threads.hpp"
#include "sparse/properties.hpp"

namespace orthant::distributed {
namespace {

/// Up to here MUMPS takes seconds even on a mesh in three dimensions.
constexpr Index most_rows_to_factorize = 50'000;
constexpr Index iterations_before_factorizing = 1000;

/// Returns the order of A.
Index check_system(Team team, const SparseMatrix& A, ConstMatrixView B, const SolveOptions& options) {
  const Index size = team.count(A.rows());
  require_square("A", size, agreed_columns(team, "A", A.rows(), A.cols()));
  require_right_side(B, A.rows());
  require_start(options.start, B.rows() * B.cols());
  if (A.rows() % options.block_size != 0)
    fail(ErrorCode::size_mismatch, "A has {} rows here, which is no multiple of block_size", A.rows());
  require_preconditioner_for(A.rows(), options);
  return size;
}

class DistributedSolve {
 public:
  DistributedSolve(Ranks& ranks, SharedLimits& limits, const SolveOptions& options, const std::string& petsc_options)
      : ranks_(ranks),
        team_(ranks.team()),
        limits_(limits),
        options_(options),
        petsc_options_(petsc_options),
        session_(ranks),
        matrix_(ranks) {}

  SolveReport run(const SparseMatrix& A, Index size, ConstMatrixView B, MatrixView X) {
    SolveReport report;
    ranks_.together([&] {
      inspect(A, size);
      B_ = B;
      const bool chooses_solver = is_chosen("-ksp_type") || is_chosen("-pc_type");
      if (chooses_solver && options_.method != SolveMethod::automatic && !is_iterative(options_.method)) {
        fail(ErrorCode::invalid_argument, "method is {}, a factorization, which takes no -ksp_type or -pc_type",
             name_of(options_.method, solve_method_names));
      }
      if (asks_to_iterate(options_) || chooses_solver) {
        report = iterate(X, options_, Criterion::relative_residual);
      } else {
        report = options_.method == SolveMethod::automatic ? choose(X) : factorize(options_.method, X);
      }
    });
    return report;
  }

 private:
  [[nodiscard]] bool is_chosen(const char* name) const { return petsc_options_.find(name) != std::string::npos; }

  void inspect(const SparseMatrix& A, Index size) {
    row_sums_ = row_sums(A);
    if (find_non_finite(row_sums_) >= 0) require_finite("A", A);
    norm_ = team_.max(kernels::norm_inf(row_sums_));
    matrix_.assemble(A, size, options_.block_size);
    Vector diagonal(A.rows());
    matrix_.with_vectors(row_sums_, diagonal,
                         [&](Vec /*unused*/, Vec into) { return MatGetDiagonal(matrix_.handle(), into); });
    const SolveMethod method = options_.method;
    const bool must_be_symmetric =
        needs_symmetry(method) || method == SolveMethod::cholesky || method == SolveMethod::ldlt;
    const bool symmetric =
        (must_be_symmetric || method == SolveMethod::automatic) && seems_symmetric(matrix_.as_operator(), team_);
    if (must_be_symmetric && !symmetric)
      fail(ErrorCode::not_symmetric, "A is not symmetric, which {} needs", name_of(method, solve_method_names));
    traits_ = {.rows = size, .symmetric = symmetric, .signs = signs_of(diagonal, team_), .is_sparse = true};
  }

  SolveReport choose(MatrixView X) {
    IterationTrial trial;
    if (traits_.rows > most_rows_to_factorize && traits_.signs != DiagonalSigns::some_zero) {
      SolveOptions limited = options_;
      limited.max_iterations = options_.max_iterations.value_or(iterations_before_factorizing);
      trial = try_iterating([&] { return iterate(X, limited, Criterion::backward_error); });
      if (trial.report && trial.is_final(options_)) return *trial.report;
      if (trial.report) last_iterate_ = Matrix(X);
      ranks_.roll_call();  // a failure that all have shared is over
    }
    SolveReport report = factorize(traits_.symmetric ? SolveMethod::ldlt : SolveMethod::lu, X);
    if (!trial.failure.empty()) report.warnings.insert(report.warnings.begin(), trial.failure);
    return report;
  }

  SolveReport iterate(MatrixView X, const SolveOptions& options, Criterion criterion) {
    return run_methods(traits_, options, X, [&](SolveMethod method, MatrixView into) {
      Preconditioner preconditioner = preconditioner_for(traits_, method, options);
      if (traits_.signs == DiagonalSigns::some_zero && !options.custom_preconditioner) {
        if (options.preconditioner == Preconditioner::automatic) preconditioner = Preconditioner::none;
        if (preconditioner != Preconditioner::none && preconditioner != Preconditioner::ilut)
          fail(ErrorCode::singular, "A has a zero on its diagonal, which {} cannot take",
               name_of(preconditioner, preconditioner_names));
      }
      SolveReport report = attempt(method, preconditioner, into, options, criterion, "");
      if (!report.converged() && traits_.signs == DiagonalSigns::some_zero && report.preconditioner == "none")
        report.warnings.emplace_back("A has a zero on its diagonal, so there was no preconditioner; try lu");
      return report;
    });
  }

  /// The first cycle is the solve itself, and the later ones refine it.
  SolveReport factorize(SolveMethod method, MatrixView X) {
    SolveOptions refining = options_;
    refining.start = {};
    refining.max_iterations = std::min<Index>(options_.max_iterations.value_or(10), 1000) + 1;
    SolveReport report = factorize_with_room(method, X, refining);
    report.iterations = std::max<Index>(report.iterations - 1, 0);
    if (report.status == Status::stalled) {
      report.status = Status::inaccurate;
      report.warnings.assign({"refinement does not reach the tolerance; A may be singular"});
    }
    return report;
  }

  /// MUMPS gives up when delayed pivots outgrow its estimate by some percentage. So it gets more room, and then leave
  /// to take smaller pivots, whose errors refinement mends.
  SolveReport factorize_with_room(SolveMethod method, MatrixView X, const SolveOptions& options) {
    const auto with = [&](const char* room) {
      return attempt(method, Preconditioner::none, X, options, Criterion::backward_error, room);
    };
    for (const char* room : {"-mat_mumps_icntl_14 100", "-mat_mumps_icntl_14 1000"}) {
      try {
        return with(room);
      } catch (const Error& error) {
        if (error.code() != ErrorCode::out_of_memory) throw;
      }
    }
    return with("-mat_mumps_icntl_14 1000 -mat_mumps_cntl_1 1e-8");
  }

  SolveReport attempt(SolveMethod method, Preconditioner preconditioner, MatrixView X, const SolveOptions& options,
                      Criterion criterion, const char* further_defaults) {
    SolveReport report;
    PetscSolver solver(matrix_, limits_);
    ranks_.together([&] {
      const bool has_nodes = team_.any(!options.near_null_space.empty()) || options.block_size > 1;
      session_.set_options(petsc_options_for(method, preconditioner, options, has_nodes) + " " + further_defaults,
                           petsc_options_);
      const bool is_ready = solver.set_up(options, X.rows(), traits_.signs == DiagonalSigns::some_zero);
      if (is_ready && method == SolveMethod::cholesky && solver.negative_pivots() > 0)
        fail(ErrorCode::not_positive_definite, "A is not positive definite; ldlt takes any symmetric matrix");
      const LinearOperator A = matrix_.as_operator();
      const KrylovSystem system{.A = A,
                                .preconditioner = nullptr,
                                .norm = norm_,
                                .by_backward_error = criterion == Criterion::backward_error,
                                .row_sum = [this](Index i) { return row_sums_[i]; },
                                .team = team_};
      report = run_on_columns(solver, system, B_, X, is_ready ? options : only_measuring(), {});
      describe(solver, method, preconditioner, report);
    });
    return report;
  }

  /// For a factorization that was declined: the answer is the best point that there is without it.
  [[nodiscard]] SolveOptions only_measuring() const {
    SolveOptions measuring = options_;
    measuring.max_iterations = 0;
    if (!last_iterate_.empty()) measuring.start = last_iterate_.values();
    return measuring;
  }

  void describe(const PetscSolver& solver, SolveMethod method, Preconditioner preconditioner,
                SolveReport& report) const {
    report.method = is_chosen("-ksp_type") ? solver.method_type() : name_of(method, solve_method_names);
    if (is_iterative(method))
      report.preconditioner = options_.custom_preconditioner ? "custom" : name_of(preconditioner, preconditioner_names);
    if (is_chosen("-pc_type")) report.preconditioner = solver.preconditioner_type();
    for (const std::string& name : session_.unused_among(petsc_options_))
      report.warnings.push_back(fmt::format("PETSc had no use for the option -{}", name));
    if (options_.ordering != Ordering::automatic)
      report.warnings.emplace_back("ordering is set, but across ranks PETSc's option -mat_mumps_icntl_7 chooses it");
  }

  Ranks& ranks_;
  Team team_;
  SharedLimits& limits_;
  const SolveOptions& options_;
  const std::string& petsc_options_;
  PetscSession session_;
  PetscMatrix matrix_;
  ConstMatrixView B_;
  Matrix last_iterate_;  // of an iteration that has failed
  Vector row_sums_;
  double norm_ = 0;
  MatrixTraits traits_;
};

}  // namespace

BlockSolution solve(Ranks& ranks, const SparseMatrix& A, ConstMatrixView B, const SolveOptions& options,
                    const std::string& petsc_options) {
  return with_agreed(ranks, options, [&](const SolveOptions& agreed, SharedLimits& limits) -> BlockSolution {
    const Team team = ranks.team();
    require_same(team, {{"petsc_options", petsc_options},
                        {"having a custom_preconditioner", agreed.custom_preconditioner.has_value()}});
    const Index size = check_system(team, A, B, agreed);
    Matrix X(A.rows(), agreed_columns(team, "b", B.rows(), B.cols()));
    const ScopedThreads threads(agreed.threads);
    if (size == 0) return {.x = std::move(X), .report = orthant::solve(A, B, agreed).report};
    SolveReport report =
        DistributedSolve(ranks, limits, agreed, petsc_options).run(A, size, B.rows() > 0 ? B : ConstMatrixView(X), X);
    return {.x = std::move(X), .report = std::move(report)};
  });
}

}  // namespace orthant::distributed
