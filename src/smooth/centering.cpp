// Analytic centres of polyhedra.
#include "orthant/smooth/centering.hpp"

#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "orthant/dense/products.hpp"
#include "smooth/centering_call.hpp"
#include "smooth/equality.hpp"
#include "smooth/equality_newton.hpp"
#include "sparse/algebra.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

using namespace smooth;

/// -sum log s, and its gradient.
double log_barrier(ConstVectorView s, VectorView gradient) {
  double value = 0;
  for (Index i = 0; i < s.size(); ++i) {
    if (!(s[i] > 0)) return infinity;
    value -= std::log(s[i]);
    gradient[i] = -1 / s[i];
  }
  return value;
}

Vector reciprocals(Vector s) {
  for (double& entry : s) entry = 1 / entry;
  return s;
}

/// The log barrier of the variables from `first` on.
Objective positivity_barrier(Index first) {
  return {.value_and_gradient =
              [first](ConstVectorView x, VectorView gradient) {
                kernels::fill(gradient.segment(0, first), 0);
                return log_barrier(x.segment(first, x.size() - first), gradient.segment(first, x.size() - first));
              },
          .hessian =
              [first](ConstVectorView x) {
                Vector diagonal(x.size());
                for (Index i = first; i < x.size(); ++i) diagonal[i] = std::min(1 / (x[i] * x[i]), 1e300);
                return SparseMatrix::from_diagonal(diagonal);
              }};
}

/// c.x - sum log(b - A x), whose Hessian is A^T diag(b - A x)^-2 A.
class SlackBarrier {
 public:
  SlackBarrier(SparseMatrix A, Vector b, Vector c) : A_(std::move(A)), b_(std::move(b)), c_(std::move(c)) {}

  [[nodiscard]] Vector slacks(ConstVectorView x) const {
    Vector s = A_ * x;
    kernels::axpby(1, b_, -1, s);
    return s;
  }

  /// If x is not strictly inside, infeasible Newton on A x + s = b, s > 0 runs until it is.
  [[nodiscard]] Minimum minimize_from(Vector x, const CenteringCall& call) const {
    Minimum inside = find_inside(std::move(x), call);
    if (inside.report.status != Status::converged) return inside;
    MinimizeOptions options = call.newton;
    options.time_limit = std::max(options.time_limit - call.clock.seconds(), 0.0);
    Minimum result = minimize(objective(), inside.x, options);
    result.report.iterations += inside.report.iterations;
    return result;
  }

 private:
  [[nodiscard]] Objective objective() const {
    const auto value_and_gradient = [this](ConstVectorView x, VectorView gradient) {
      Vector s = slacks(x);
      const double value = log_barrier(s, s);
      A_.apply(s, gradient, Transpose::yes);
      kernels::axpby(1, c_, -1, gradient);
      return value + kernels::dot(c_, x);
    };
    const auto hessian = [this](ConstVectorView x) -> Hessian {
      const SparseMatrix weighted = scaled(A_, reciprocals(slacks(x)), {});
      if (4 * A_.nonzeros() <= A_.rows() * A_.cols()) return transpose(weighted) * weighted;
      const Matrix dense = weighted.to_dense();
      return product(dense, dense, Transpose::yes);
    };
    return {.value_and_gradient = value_and_gradient, .hessian = hessian};
  }

  [[nodiscard]] Minimum find_inside(Vector x, const CenteringCall& call) const {
    const Index n = x.size();
    Vector s = slacks(x);
    const auto is_inside = [](ConstVectorView values) {
      return std::all_of(values.begin(), values.end(), [](double value) { return value > 0; });
    };
    Minimum result{.x = std::move(x), .report = {}};
    if (!is_inside(s)) {
      const double largest = kernels::norm_inf(s);
      Vector both(n + s.size(), largest > 0 ? largest : 1);
      kernels::copy(result.x, both.segment(0, n));
      const SparseMatrix extended = transpose(stack(transpose(A_), SparseMatrix::identity(s.size())));
      MinimizeOptions options = call.newton;
      if (options.monitor) {
        options.monitor = [&call](Progress state) {
          state.x = {};
          return call.newton.monitor(state);
        };
      }
      result = newton_on_rows(positivity_barrier(n), both, extended, b_, {extended, b_, natural_order(s.size())},
                              options, call.clock, true);
      result.x = Vector(result.x.segment(0, n));
      result.report.multipliers = {};
      s = slacks(result.x);
    }
    if (is_inside(s)) {
      result.report.status = Status::converged;
      result.report.warnings.clear();
    }
    return result;
  }

  SparseMatrix A_;
  Vector b_;
  Vector c_;
};

/// The dual function is to be maximised: -b.y + sum log(A^T y) + n. Then x = 1 / (A^T y).
Minimum center_by_dual(const SparseMatrix& A, ConstVectorView b, const IndependentRows& rows,
                       const CenteringCall& call) {
  const SlackBarrier dual(-1 * transpose(rows.A), Vector(A.cols()), rows.b);
  const Vector all = call.start_or(Vector(A.rows()));
  Vector y(rows.kept.size());
  for (Index i = 0; i < y.size(); ++i) y[i] = all[rows.kept[i]];

  Minimum result = dual.minimize_from(std::move(y), call);
  MinimizeReport& report = result.report;
  report.multipliers = rows.spread(result.x, A.rows());
  result.x = reciprocals(dual.slacks(result.x));
  Vector unused(A.cols());
  report.objective = log_barrier(result.x, unused);
  report.gradient_norm = 0;
  const auto constraints = Equalities::of(A, b);
  const Vector r = constraints.residual(result.x);
  report.primal_residual = kernels::norm_inf(r);
  // An unbounded dual proves that no x > 0 is feasible.
  const bool violates =
      report.converged() && !constraints.hold(result.x, r, std::max(1e-7, 10 * call.newton.tolerance.value_or(0)));
  if (violates || report.status == Status::dual_infeasible) {
    report.status = Status::primal_infeasible;
    report.warnings = {"no x > 0 satisfies A x = b; check the signs in A and b"};
  }
  return result;
}

Minimum center_by_primal(const SparseMatrix& A, ConstVectorView b, const IndependentRows& rows,
                         const CenteringCall& call, bool finds_feasible_first) {
  const Objective barrier = positivity_barrier(0);
  const Vector x0 = call.start_or(Vector(A.cols(), 1));
  Minimum first = newton_on_rows(barrier, x0, A, b, rows, call.newton, call.clock, finds_feasible_first);
  const auto kept = Equalities::of(rows.A, rows.b);
  if (!finds_feasible_first || first.report.status != Status::stopped || !kept.hold(first.x, kept.residual(first.x)))
    return first;
  Minimum result = newton_on_rows(barrier, first.x, A, b, rows, call.newton, call.clock);
  result.report.iterations += first.report.iterations;
  return result;
}

}  // namespace

Minimum analytic_center(const SparseMatrix& A, ConstVectorView b, const CenteringOptions& options) {
  const CenteringCall call(options);
  require_constraints(A, b);
  Minimum result = SlackBarrier(A, Vector(b), Vector(A.cols())).minimize_from(call.start_or(Vector(A.cols())), call);
  result.report.method = "newton";
  result.report.seconds = call.clock.seconds();
  explain(result.report);
  return result;
}

Minimum equality_center(const SparseMatrix& A, ConstVectorView b, const CenteringOptions& options) {
  const CenteringCall call(options);
  require_constraints(A, b);
  const IndependentRows rows(A, b);
  Minimum result = options.method == CenteringMethod::dual
                       ? center_by_dual(A, b, rows, call)
                       : center_by_primal(A, b, rows, call, options.method == CenteringMethod::primal);
  result.report.method = name_of(options.method, centering_method_names);
  result.report.seconds = call.clock.seconds();
  explain(result.report);
  return result;
}

Minimum analytic_center(ConstMatrixView A, ConstVectorView b, const CenteringOptions& options) {
  return analytic_center(SparseMatrix::from_dense(A), b, options);
}
Minimum equality_center(ConstMatrixView A, ConstVectorView b, const CenteringOptions& options) {
  return equality_center(SparseMatrix::from_dense(A), b, options);
}

}  // namespace orthant
