// `minimize` subject to A x = b.
#include "smooth/equality.hpp"

#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "iterative/basis.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/linear/least_squares.hpp"
#include "smooth/equality_newton.hpp"
#include "smooth/tables.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace smooth {
namespace {

/// Rounding in the rows that were solved for can be magnified in those that depend on them.
constexpr double feasible_share = 1e-9;

void require_feasible(const Equalities& constraints, ConstVectorView x, MinimizeReport& report) {
  const Vector r = constraints.residual(x);
  report.primal_residual = kernels::norm_inf(r);
  if (!report.converged() || constraints.hold(x, r, feasible_share)) return;
  report.status = Status::primal_infeasible;
  report.warnings.emplace_back("the rows of A x = b contradict one another; drop one of those that depend on others");
}

/// The objective in the coordinates z of x = origin + basis z.
class Restriction {
 public:
  Restriction(Evaluator& whole, Vector origin, Matrix basis)
      : whole_(whole), origin_(std::move(origin)), basis_(std::move(basis)), point_(origin_.size()) {}

  ConstVectorView lift(ConstVectorView z) {
    kernels::copy(origin_, point_.x);
    add_combination(basis_, z, point_.x);
    return point_.x;
  }

  Objective objective() {
    Objective reduced{.is_quadratic = whole_.objective().is_quadratic};
    reduced.value_and_gradient = [this](ConstVectorView z, VectorView gradient) {
      lift(z);
      whole_.evaluate(point_);
      if (point_.value < infinity) blas::gemv(1.0, basis_, point_.gradient, 0.0, gradient, Transpose::yes);
      return point_.value;
    };
    const auto hessian_at = [this](ConstVectorView z) {
      lift(z);
      return whole_.hessian_operator(point_);
    };
    if (whole_.objective().hessian) {
      reduced.hessian = [this, hessian_at](ConstVectorView z) {
        return product(basis_, apply_to_columns(hessian_at(z), basis_), Transpose::yes);
      };
    }
    if (whole_.objective().hessian_product) {
      reduced.hessian_product = [this, hessian_at](ConstVectorView z, ConstVectorView v, VectorView image) {
        blas::gemv(1.0, basis_, hessian_at(z) * (basis_ * v), 0.0, image, Transpose::yes);
      };
    }
    return reduced;
  }

  [[nodiscard]] Index size() const { return basis_.cols(); }

 private:
  Evaluator& whole_;
  Vector origin_;
  Matrix basis_;
  Iterate point_;
};

/// The multipliers that fit the gradient best, and what is left of it.
void fit_multipliers(Evaluator& evaluator, const SparseMatrix& A, Minimum& result) {
  Vector gradient(result.x.size());
  evaluator.gradient_at(result.x, gradient);
  if (find_non_finite(gradient) >= 0) return;
  const SparseMatrix transposed = transpose(A);
  result.report.multipliers = least_squares(-1 * transposed, gradient).x;
  kernels::axpy(1, transposed * result.report.multipliers, gradient);
  result.report.gradient_norm = kernels::norm_inf(gradient);
}

Minimum by_elimination(const Objective& objective, ConstVectorView x0, const SparseMatrix& A,
                       const Equalities& constraints, MinimizeOptions options) {
  MinimizeReport counts;
  Evaluator whole(objective, x0, {}, counts);
  // The search starts from the feasible point nearest to x0.
  GeneralSolution moves = general_solution(A, constraints.residual(x0));
  kernels::axpby(1, x0, -1, moves.x);
  Restriction restriction(whole, std::move(moves.x), std::move(moves.null_space));
  if (options.monitor) {
    options.monitor = [&restriction, monitor = options.monitor](Progress state) {
      state.x = restriction.lift(state.x);
      return monitor(state);
    };
  }
  Minimum result = minimize(restriction.objective(), Vector(restriction.size()), options);
  result.x = Vector(restriction.lift(result.x));
  if (result.report.status != Status::callback_failed) fit_multipliers(whole, A, result);
  result.report.method = "elimination_" + result.report.method;
  result.report.value_evaluations = counts.value_evaluations;
  result.report.gradient_evaluations = counts.gradient_evaluations;
  result.report.hessian_evaluations = counts.hessian_evaluations;
  require_feasible(constraints, result.x, result.report);
  return result;
}

EqualityMethod choose_method(const Objective& objective, const MinimizeOptions& options) {
  const bool allows_newton =
      (options.method == MinimizeMethod::automatic || options.method == MinimizeMethod::newton) &&
      options.line_search == LineSearch::automatic;
  if (options.equality_method == EqualityMethod::automatic) {
    return allows_newton && (objective.hessian || options.method == MinimizeMethod::newton)
               ? EqualityMethod::infeasible_start
               : EqualityMethod::elimination;
  }
  if (options.equality_method != EqualityMethod::elimination && !allows_newton) {
    fail(ErrorCode::invalid_argument,
         "this equality_method is Newton's, with its own line search; another method takes elimination");
  }
  return options.equality_method;
}

}  // namespace

void require_constraints(const SparseMatrix& A, ConstVectorView b) {
  require_finite("A", A);
  require_right_side(as_column(b), A.rows());
}

Minimum newton_on_rows(const Objective& objective, ConstVectorView x0, const SparseMatrix& A, ConstVectorView b,
                       const IndependentRows& rows, const MinimizeOptions& options, Stopwatch clock,
                       bool stop_when_feasible) {
  Minimum result;
  Evaluator evaluator(objective, x0, {}, result.report);
  const auto kept = Equalities::of(rows.A, rows.b);
  result.report.method = kept.hold(x0, kept.residual(x0)) ? "feasible_newton" : "infeasible_newton";
  result.x = equality_newton(evaluator, *make_kkt_system(evaluator, rows.A), kept, x0, options, clock, result.report,
                             stop_when_feasible);
  result.report.multipliers = rows.spread(result.report.multipliers, A.rows());
  require_feasible(Equalities::of(A, b), result.x, result.report);
  return result;
}

}  // namespace smooth

Minimum minimize(const Objective& objective, ConstVectorView x0, const SparseMatrix& A, ConstVectorView b,
                 const MinimizeOptions& options) {
  using namespace smooth;
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  require_constraints(A, b);
  require_match("A", A.cols(), "columns", "x0", x0.size(), "entries");
  require_finite("x0", x0);
  if (!options.lower.empty() || !options.upper.empty())
    fail(ErrorCode::unsupported, "minimize takes bounds or A x = b, not both");

  const auto constraints = Equalities::of(A, b);
  const EqualityMethod method = choose_method(objective, options);
  if (method == EqualityMethod::feasible_start && !constraints.hold(x0, constraints.residual(x0), feasible_share)) {
    fail(ErrorCode::invalid_argument, "equality_method is feasible_start, but A x0 is not b; use infeasible_start");
  }
  Minimum result = method == EqualityMethod::elimination
                       ? by_elimination(objective, x0, A, constraints, options)
                       : newton_on_rows(objective, x0, A, b, IndependentRows(A, b), options, clock);
  result.report.seconds = clock.seconds();
  explain(result.report);
  return result;
}

Minimum minimize(const Objective& objective, ConstVectorView x0, ConstMatrixView A, ConstVectorView b,
                 const MinimizeOptions& options) {
  return minimize(objective, x0, SparseMatrix::from_dense(A), b, options);
}

}  // namespace orthant
