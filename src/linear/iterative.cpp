#include "linear/iterative.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "iterative/krylov.hpp"
#include "iterative/tables.hpp"
#include "linear/direct.hpp"
#include "linear/preconditioning.hpp"
#include "linear/tables.hpp"
#include "orthant/dense/products.hpp"

namespace orthant {
namespace {

constexpr double default_relative_residual = 1e-8;

enum class DiagonalSigns { positive, nonzero, some_zero, unknown };

DiagonalSigns signs_of(ConstVectorView diagonal) {
  if (std::all_of(diagonal.begin(), diagonal.end(), [](double entry) { return entry > 0; }))
    return DiagonalSigns::positive;
  return std::find(diagonal.begin(), diagonal.end(), 0.0) == diagonal.end() ? DiagonalSigns::nonzero
                                                                            : DiagonalSigns::some_zero;
}

/// What is known about A, whatever form it came in.
struct Facts {
  LinearOperator A;
  bool symmetric;
  std::optional<double> norm{};  ///< |A|_inf
  DiagonalSigns signs = DiagonalSigns::unknown;
  const SparseMatrix* sparse = nullptr;
  std::optional<ConstMatrixView> dense{};
};

bool needs_symmetry(SolveMethod method) { return method == SolveMethod::cg || method == SolveMethod::minres; }

std::vector<SolveMethod> methods_for(const Facts& facts, const SolveOptions& options) {
  if (options.method != SolveMethod::automatic) return {options.method};
  const bool keeps_symmetry =
      options.preconditioner != Preconditioner::ilu0 && options.preconditioner != Preconditioner::ilut;
  if (!facts.symmetric || !keeps_symmetry) return {SolveMethod::gmres, SolveMethod::bicgstab};
  if (facts.signs == DiagonalSigns::positive || facts.signs == DiagonalSigns::unknown)
    return {SolveMethod::cg, SolveMethod::minres, SolveMethod::gmres};
  return {SolveMethod::minres, SolveMethod::gmres};
}

Preconditioner default_preconditioner(const Facts& facts, SolveMethod method) {
  constexpr Index worth_multigrid = 20000;
  if (facts.signs == DiagonalSigns::unknown) return Preconditioner::none;
  if (!needs_symmetry(method) && facts.sparse != nullptr)
    return facts.signs == DiagonalSigns::some_zero ? Preconditioner::ilut : Preconditioner::ilu0;
  if (facts.signs == DiagonalSigns::some_zero) return Preconditioner::none;
  const bool suits_multigrid =
      method == SolveMethod::cg && facts.signs == DiagonalSigns::positive && facts.sparse != nullptr;
  return suits_multigrid && facts.A.rows() >= worth_multigrid ? Preconditioner::amg : Preconditioner::jacobi;
}

/// The preconditioner for one method, with whatever it borrows.
class Preconditioning {
 public:
  Preconditioning(const Facts& facts, SolveMethod method, const SolveOptions& options) {
    if (const auto& custom = options.custom_preconditioner) {
      require_match("custom_preconditioner", custom->rows(), "rows", "A", facts.A.rows(), "rows");
      require_square("custom_preconditioner", custom->rows(), custom->cols());
      inverse_ = custom;
      return;
    }
    const Preconditioner chosen = options.preconditioner == Preconditioner::automatic
                                      ? default_preconditioner(facts, method)
                                      : options.preconditioner;
    name_ = name_of(chosen, preconditioner_names);
    if (chosen == Preconditioner::none) return;
    if (facts.sparse == nullptr && !facts.dense) {
      fail(ErrorCode::invalid_argument,
           "preconditioner is {}, which needs the entries of A; pass a custom_preconditioner", name_);
    }
    if (chosen == Preconditioner::jacobi) {
      Vector diagonal = facts.dense ? diagonal_of(*facts.dense) : facts.sparse->diagonal();
      if (needs_symmetry(method))
        std::transform(diagonal.begin(), diagonal.end(), diagonal.begin(),
                       [](double entry) { return std::abs(entry); });
      inverse_ = jacobi(std::move(diagonal));
      return;
    }
    if (facts.dense) converted_ = SparseMatrix::from_dense(*facts.dense);
    inverse_ = build_preconditioner(facts.dense ? converted_ : *facts.sparse, chosen,
                                    {.drop_tolerance = options.drop_tolerance,
                                     .fill_factor = options.fill_factor,
                                     .near_null_space = options.near_null_space,
                                     .block_size = options.block_size});
  }

  [[nodiscard]] const LinearOperator* inverse() const { return inverse_ ? &*inverse_ : nullptr; }
  [[nodiscard]] std::string_view name() const { return name_; }

 private:
  SparseMatrix converted_;
  std::optional<LinearOperator> inverse_;
  std::string_view name_ = "custom";
};

std::unique_ptr<KrylovMethod> make_method(SolveMethod method, Index size, const SolveOptions& options,
                                          WorkspaceLease& memory) {
  switch (method) {
    case SolveMethod::cg: return make_cg(size, memory);
    case SolveMethod::minres: return make_minres(size, memory);
    case SolveMethod::bicgstab: return make_bicgstab(size, memory);
    default: return make_gmres(size, options.restart, method == SolveMethod::fgmres, memory);
  }
}

void add_column(SolveReport& report, const KrylovOutcome& outcome) {
  report.backward_error = std::max(report.backward_error, outcome.backward_error);
  report.relative_residual = max_or_nan(report.relative_residual, outcome.relative_residual);
  if (!report.converged()) return;
  report.status = outcome.ending.status;
  if (!outcome.ending.reason.empty()) report.warnings.emplace_back(outcome.ending.reason);
}

SolveReport run_method(SolveMethod name, const Facts& facts, ConstMatrixView B, MatrixView X,
                       const SolveOptions& options, Stopwatch clock, Criterion criterion) {
  const Index n = B.rows();
  const Preconditioning preconditioning(facts, name, options);
  WorkspaceLease method_memory(options.workspace);
  const std::unique_ptr<KrylovMethod> method = make_method(name, n, options, method_memory);
  const bool by_backward_error = criterion == Criterion::backward_error;
  Controls controls = Controls::from(options, by_backward_error ? default_backward_error : default_relative_residual,
                                     std::max<Index>(1000, 10 * n));
  const Vector sums = by_backward_error && facts.sparse != nullptr ? row_sums(*facts.sparse) : Vector();
  const KrylovSystem system{.A = facts.A,
                            .preconditioner = preconditioning.inverse(),
                            .norm = facts.norm,
                            .by_backward_error = by_backward_error,
                            .row_sums = sums};

  SolveReport report;
  report.status = Status::converged;
  report.method = name_of(name, solve_method_names);
  report.preconditioner = preconditioning.name();
  for (Index j = 0; j < B.cols(); ++j) {
    const VectorView x = X.column(j);
    options.start.empty() ? kernels::fill(x, 0) : kernels::copy(options.start.segment(j * n, n), x);
    if (report.status == Status::stopped) controls.max_iterations = 0;
    IterationLoop loop(controls, clock);
    WorkspaceLease memory(options.workspace);
    add_column(report, run_krylov(*method, system, B.column(j), x, loop, memory));
    report.iterations = std::max(report.iterations, loop.iterations());
  }
  return report;
}

/// A method that breaks down or stalls hands over to the next. A limit ends the solve.
SolveReport run_methods(const Facts& facts, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                        Stopwatch clock, Criterion criterion) {
  const std::vector<SolveMethod> methods = methods_for(facts, options);
  SolveReport best = run_method(methods.front(), facts, B, X, options, clock, criterion);
  std::vector<std::string> failures;
  for (std::size_t next = 1; next < methods.size() && best.status == Status::stalled; ++next) {
    auto other_x = Matrix::uninitialized(X.rows(), X.cols());
    SolveReport other = run_method(methods[next], facts, B, other_x, options, clock, criterion);
    if (other.converged() || other.relative_residual < best.relative_residual) {
      std::swap(best, other);
      copy_entries(other_x, X);
    }
    failures.push_back(describe_failure(other));
    if (other.status == Status::stopped) best.status = Status::stopped;
  }
  best.warnings.insert(best.warnings.begin(), failures.begin(), failures.end());
  return best;
}

}  // namespace

std::string describe_failure(const SolveReport& report) {
  return fmt::format("{} with preconditioner {} was tried, and ended as {} after {} iterations", report.method,
                     report.preconditioner.value_or("none"), to_string(report.status), report.iterations);
}

SolveReport solve_iteratively(const SparseMatrix& A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                              Stopwatch clock, Criterion criterion) {
  const double norm = infinity_norm(A);
  if (!std::isfinite(norm)) require_finite("A", A);
  const bool symmetry_matters = needs_symmetry(options.method) || options.method == SolveMethod::automatic;
  const auto asymmetry = symmetry_matters ? find_asymmetry(A) : std::nullopt;
  if (asymmetry && needs_symmetry(options.method)) reject_asymmetry("A", asymmetry->row, asymmetry->column);
  const Facts facts{
      .A = as_operator(A), .symmetric = !asymmetry, .norm = norm, .signs = signs_of(A.diagonal()), .sparse = &A};
  return run_methods(facts, B, X, options, clock, criterion);
}

SolveReport solve_iteratively(ConstMatrixView A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                              Stopwatch clock) {
  const MatrixProfile profile = inspect(A)->profile();
  const auto asymmetry = find_asymmetry(A);
  if (asymmetry && needs_symmetry(options.method)) reject_asymmetry("A", asymmetry->row, asymmetry->column);
  const Facts facts{.A = as_operator(A),
                    .symmetric = !asymmetry,
                    .norm = profile.infinity_norm,
                    .signs = signs_of(diagonal_of(A)),
                    .dense = A};
  return run_methods(facts, B, X, options, clock, Criterion::relative_residual);
}

SolveReport solve_iteratively(const LinearOperator& A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                              Stopwatch clock) {
  // The probe costs two products, so a named method is probed only to explain a failure.
  const bool is_named = options.method != SolveMethod::automatic;
  SolveReport report = run_methods({.A = A, .symmetric = is_named || seems_symmetric(A)}, B, X, options, clock,
                                   Criterion::relative_residual);
  const bool failed = report.status == Status::stalled || report.status == Status::iteration_limit;
  if (failed && needs_symmetry(options.method) && !seems_symmetric(A))
    report.warnings.emplace_back("the operator is not symmetric, which this method needs");
  return report;
}

}  // namespace orthant
