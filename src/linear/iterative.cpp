#include "linear/iterative.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "iterative/krylov.hpp"
#include "linear/square_matrix.hpp"
#include "linear/tables.hpp"
#include "orthant/dense/products.hpp"

namespace orthant {
namespace {

constexpr double default_relative_residual = 1e-8;

/// Everything that an iteration needs, whatever form A had.
struct IterativeSetup {
  LinearOperator A;
  std::optional<double> norm;  ///< |A|_inf
  SolveMethod method;
  std::optional<LinearOperator> preconditioner{};
  std::string_view preconditioner_name = "none";
};

/// Sets the caller's own preconditioner, or the named one through build(name).
void choose_preconditioner(IterativeSetup& setup, const SolveOptions& options, Preconditioner automatic,
                           FunctionRef<LinearOperator(Preconditioner)> build) {
  if (const auto& custom = options.custom_preconditioner) {
    require_match("custom_preconditioner", custom->rows(), "rows", "A", setup.A.rows(), "rows");
    require_square("custom_preconditioner", custom->rows(), custom->cols());
    setup.preconditioner = custom;
    setup.preconditioner_name = "custom";
    return;
  }
  const Preconditioner chosen =
      options.preconditioner == Preconditioner::automatic ? automatic : options.preconditioner;
  if (chosen != Preconditioner::none) setup.preconditioner = build(chosen);
  setup.preconditioner_name = name_of(chosen, preconditioner_names);
}

Preconditioner jacobi_if_positive(ConstVectorView diagonal) {
  const bool positive = std::all_of(diagonal.begin(), diagonal.end(), [](double entry) { return entry > 0; });
  return positive ? Preconditioner::jacobi : Preconditioner::none;
}

void add_column(SolveReport& report, const KrylovOutcome& outcome, double backward) {
  report.backward_error = std::max(report.backward_error, backward);
  report.relative_residual = max_or_nan(report.relative_residual, outcome.relative_residual);
  if (!report.converged()) return;
  report.status = outcome.ending.status;
  if (!outcome.ending.reason.empty()) report.warnings.emplace_back(outcome.ending.reason);
}

SolveReport iterate(const IterativeSetup& setup, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                    Stopwatch clock) {
  const Index n = B.rows();
  WorkspaceLease method_memory(options.workspace);
  const std::unique_ptr<KrylovMethod> method = make_cg(n, method_memory);
  Controls controls = Controls::from(options, default_relative_residual, std::max<Index>(1000, 10 * n));

  SolveReport report;
  report.status = Status::converged;
  report.method = name_of(setup.method, solve_method_names);
  report.preconditioner = setup.preconditioner_name;
  for (Index j = 0; j < B.cols(); ++j) {
    const VectorView x = X.column(j);
    options.start.empty() ? kernels::fill(x, 0) : kernels::copy(options.start.segment(j * n, n), x);
    if (report.status == Status::stopped) controls.max_iterations = 0;
    IterationLoop loop(controls, clock);
    WorkspaceLease memory(options.workspace);
    const LinearOperator* preconditioner = setup.preconditioner ? &*setup.preconditioner : nullptr;
    const KrylovOutcome outcome = run_krylov(*method, setup.A, preconditioner, B.column(j), x, loop, memory);

    // Without the norm of A, |A x| is a lower bound on |A| |x|.
    const double b_max = kernels::norm_inf(B.column(j));
    add_column(report, outcome,
               setup.norm ? backward_error(outcome.residual_max, *setup.norm, kernels::norm_inf(x), b_max)
                          : backward_error(outcome.residual_max, 1, outcome.product_max, b_max));
    report.iterations = std::max(report.iterations, loop.iterations());
  }
  return report;
}

}  // namespace

SolveReport solve_iteratively(const SparseMatrix& A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                              Stopwatch clock) {
  require_finite("A", A);
  require_symmetric("A", A);
  IterativeSetup setup{.A = as_operator(A), .norm = infinity_norm(A), .method = options.method};
  const Preconditioner automatic = jacobi_if_positive(A.diagonal());
  choose_preconditioner(setup, options, automatic, [&](Preconditioner /*name*/) { return jacobi(A); });
  return iterate(setup, B, X, options, clock);
}

SolveReport solve_iteratively(ConstMatrixView A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                              Stopwatch clock) {
  const MatrixProfile profile = inspect(A)->profile();
  if (const auto entry = find_asymmetry(A, symmetry_tolerance<double> * profile.one_norm)) {
    reject_asymmetry("A", entry->row, entry->column);
  }
  IterativeSetup setup{.A = as_operator(A), .norm = profile.infinity_norm, .method = options.method};
  const Vector diagonal = diagonal_of(A);
  choose_preconditioner(setup, options, jacobi_if_positive(diagonal),
                        [&](Preconditioner /*name*/) { return jacobi(diagonal); });
  return iterate(setup, B, X, options, clock);
}

SolveReport solve_iteratively(const LinearOperator& A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                              Stopwatch clock) {
  IterativeSetup setup{.A = A, .norm = {}, .method = SolveMethod::cg};
  choose_preconditioner(setup, options, Preconditioner::none, [](Preconditioner name) -> LinearOperator {
    fail(ErrorCode::invalid_argument,
         "preconditioner is {}, which needs the entries of A; pass a custom_preconditioner",
         name_of(name, preconditioner_names));
  });
  SolveReport report = iterate(setup, B, X, options, clock);
  const bool failed = report.status == Status::stalled || report.status == Status::iteration_limit;
  if (failed && !seems_symmetric(A))
    report.warnings.emplace_back("the operator is not symmetric, which this method needs");
  return report;
}

}  // namespace orthant
