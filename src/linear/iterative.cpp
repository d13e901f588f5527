#include "linear/iterative.hpp"

#include "core/checks.hpp"
#include "dense/entries.hpp"
#include "iterative/tables.hpp"
#include "linear/direct.hpp"
#include "linear/krylov_plan.hpp"
#include "linear/preconditioning.hpp"
#include "linear/tables.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/csr.hpp"

namespace orthant {
namespace {

/// What is known about A, whatever form it came in.
struct Facts {
  LinearOperator A;
  bool symmetric;
  std::optional<double> norm{};  ///< |A|_inf
  DiagonalSigns signs = DiagonalSigns::unknown;
  const SparseMatrix* sparse = nullptr;
  std::optional<ConstMatrixView> dense{};

  [[nodiscard]] MatrixTraits traits() const { return {A.rows(), symmetric, signs, sparse != nullptr}; }
};

/// The preconditioner for one method, with whatever it borrows.
class Preconditioning {
 public:
  Preconditioning(const Facts& facts, SolveMethod method, const SolveOptions& options, IterationLoop& set_up) {
    require_preconditioner_for(facts.A.rows(), options);
    inverse_ = options.custom_preconditioner;
    if (inverse_) return;
    const Preconditioner chosen = preconditioner_for(facts.traits(), method, options);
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
    const auto build = [&] {
      inverse_ = build_preconditioner(facts.dense ? converted_ : *facts.sparse, chosen,
                                      {.drop_tolerance = options.drop_tolerance,
                                       .fill_factor = options.fill_factor,
                                       .near_null_space = options.near_null_space,
                                       .block_size = options.block_size});
    };
    const Vector zeros(set_up.is_watched() && options.start.empty() ? facts.A.rows() : 0);
    const ConstVectorView start = options.start.empty() ? zeros : options.start.segment(0, facts.A.rows());
    is_interrupted_ = set_up.interruptibly(build, start).has_value();
  }

  [[nodiscard]] bool is_interrupted() const { return is_interrupted_; }
  [[nodiscard]] const LinearOperator* inverse() const { return inverse_ ? &*inverse_ : nullptr; }
  [[nodiscard]] std::string_view name() const { return name_; }

 private:
  SparseMatrix converted_;
  std::optional<LinearOperator> inverse_;
  std::string_view name_ = "custom";
  bool is_interrupted_ = false;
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

SolveReport run_methods(const Facts& facts, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                        Stopwatch clock, Criterion criterion) {
  const bool by_backward_error = criterion == Criterion::backward_error;
  const Vector dense_sums = facts.dense ? row_sums(*facts.dense) : Vector();
  std::function<double(Index)> row_sum;
  if (facts.dense) row_sum = [&](Index i) { return dense_sums[i]; };
  if (facts.sparse != nullptr) {
    row_sum = [rows = CsrView(*facts.sparse)](Index i) {
      double sum = 0;
      rows.for_row(i, [&](Index /*column*/, double entry) { sum += std::abs(entry); });
      return sum;
    };
  }
  return run_methods(facts.traits(), options, X, [&](SolveMethod name, MatrixView into) {
    IterationLoop set_up(Controls::limits_of(options), clock);
    const Preconditioning preconditioning(facts, name, options, set_up);
    WorkspaceLease memory(options.workspace);
    const KrylovSystem system{.A = facts.A,
                              .preconditioner = preconditioning.inverse(),
                              .norm = facts.norm,
                              .by_backward_error = by_backward_error,
                              .row_sum = row_sum};
    const auto run_with = [&](const SolveOptions& controls) {
      return run_on_columns(*make_method(name, B.rows(), options, memory), system, B, into, controls, clock);
    };
    // Without a preconditioner there is only the start to measure.
    SolveReport report =
        preconditioning.is_interrupted() ? run_with({.max_iterations = 0, .start = options.start}) : run_with(options);
    set_up.report_interruption(report);
    report.method = name_of(name, solve_method_names);
    report.preconditioner = preconditioning.name();
    return report;
  });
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
    report.warnings.emplace_back("the operator is not symmetric, which this method needs; take gmres");
  return report;
}

}  // namespace orthant
