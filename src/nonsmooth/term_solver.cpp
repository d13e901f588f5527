#include "nonsmooth/term_solver.hpp"

#include "core/kernels.hpp"
#include "core/random.hpp"
#include "nonsmooth/composite_run.hpp"
#include "sparse/csr.hpp"

namespace orthant::nonsmooth {
namespace {

/// With at most one entry in each row, the columns are orthogonal.
std::optional<double> gram_multiple(const SparseMatrix& M) {
  Vector squares(M.cols());
  const CsrView rows(M);
  for (Index i = 0; i < rows.rows; ++i) {
    if (rows.length(i) > 1) return std::nullopt;
    rows.for_row(i, [&](Index j, double entry) { squares[j] += entry * entry; });
  }
  const bool are_equal = std::adjacent_find(squares.begin(), squares.end(), std::not_equal_to<>()) == squares.end();
  return are_equal ? std::optional(squares.empty() ? 1 : squares[0]) : std::nullopt;
}

Hessian plus_gram(const Hessian& H, double penalty, const SparseMatrix& M) {
  const SparseMatrix gram = transpose(M) * M;
  if (const auto* sparse = std::get_if<SparseMatrix>(&H)) return add(1, *sparse, penalty, gram);
  Matrix sum = smooth::to_dense(H);
  kernels::axpy(penalty, gram.to_dense().values(), sum.values());
  return sum;
}

}  // namespace

TermSolver::TermSolver(const Term& term, SparseMatrix M)
    : term_(term),
      has_smooth_(term.smooth.value || term.smooth.value_and_gradient || term.smooth.gradient),
      nonsmooth_(term.nonsmooth.value_or(prox::zero())),
      M_(std::move(M)),
      gram_multiple_(gram_multiple(M_)),
      last_input_(M_.cols()),
      image_(M_.rows()),
      pulled_(M_.cols()) {
  nonsmooth_.model().require_size("a block of variables", M_.cols());
}

double TermSolver::minimize(ConstVectorView w, double penalty, double accuracy, VectorView x) {
  if (x.empty()) return 0;
  if (!has_smooth_ && (gram_multiple_ || penalty == 0))
    return solve_by_operator(w, penalty * gram_multiple_.value_or(0), x);
  const bool is_quadratic = !has_smooth_ || (term_.smooth.is_quadratic && term_.smooth.hessian);
  if (is_quadratic && !term_.nonsmooth && solve_quadratic(w, penalty, x)) return 0;
  return solve_iteratively(w, penalty, accuracy, x);
}

// Without a penalty, proximal point steps of growing length home in on the minimum of a strongly convex term.
double TermSolver::solve_by_operator(ConstVectorView w, double penalty, VectorView x) {
  if (penalty > 0) {
    last_step_ = 1 / penalty;
    kernels::axpby(-last_step_, w, 0, last_input_);
    nonsmooth_.model().apply(last_input_, last_step_, x);
    return 0;
  }
  for (const double step : {1e2, 1e6, 1e6, 1e6, 1e10}) {
    kernels::copy(x, pulled_);
    kernels::copy(x, last_input_);
    kernels::axpy(-step, w, last_input_);
    nonsmooth_.model().apply(last_input_, last_step_ = step, x);
    kernels::axpy(-1, x, pulled_);
    if (kernels::norm2(pulled_) <= 1e-13 * kernels::norm2(x)) break;
  }
  return kernels::norm2(pulled_) / last_step_;
}

const Hessian& TermSolver::constant_hessian() {
  if (hessian_) return *hessian_;
  smooth::Iterate origin(M_.cols());
  kernels::fill(origin.x, 0);
  kernels::fill(origin.gradient, 0);
  Hessian H = SparseMatrix(M_.cols(), M_.cols());
  if (has_smooth_) {
    MinimizeReport counts;
    smooth::Evaluator f(term_.smooth, origin.x, {}, counts);
    f.evaluate(origin);
    H = f.hessian(origin);
  }
  gradient_at_zero_ = std::move(origin.gradient);
  return hessian_.emplace(std::move(H));
}

// The ratio of the two curvatures along a random vector.
double TermSolver::natural_penalty() {
  if (!has_smooth_ || !term_.smooth.is_quadratic || !term_.smooth.hessian) return 0;
  const Vector v = Random(1).uniform_vector(M_.cols());
  smooth::multiply(constant_hessian(), v, pulled_);
  M_.apply(v, image_);
  const double ratio = kernels::dot(v, pulled_) / kernels::dot(image_, image_);
  return ratio > 0 && ratio < infinity ? ratio : 0;
}

bool TermSolver::solve_quadratic(ConstVectorView w, double penalty, VectorView x) {
  const Hessian& H = constant_hessian();
  if (penalty != factorized_penalty_) {
    factor_ = gram_multiple_ ? cholesky_.attempt(H, penalty * *gram_multiple_)
                             : cholesky_.attempt(plus_gram(H, penalty, M_), 0);
    factorized_penalty_ = penalty;
    ++factorizations_;
  }
  if (factor_ == nullptr) return false;
  kernels::axpby(-1, w, 0, x);
  kernels::axpy(-1, gradient_at_zero_, x);
  factor_->solve_in_place(x);
  return true;
}

double TermSolver::solve_iteratively(ConstVectorView w, double penalty, double accuracy, VectorView x) {
  MinimizeReport counts;
  std::optional<smooth::Evaluator> f;
  if (has_smooth_) f.emplace(term_.smooth, x, smooth::Box(), counts);
  smooth::Iterate point(x.size());
  const auto evaluate = [&](ConstVectorView at, VectorView gradient) {
    M_.apply(at, image_);
    M_.apply(image_, gradient, Transpose::yes);
    kernels::axpby(1, w, penalty, gradient);
    const double value = kernels::dot(w, at) + penalty * kernels::dot(image_, image_) / 2;
    if (!f) return value;
    kernels::copy(at, point.x);
    f->evaluate(point);
    kernels::axpy(1, point.gradient, gradient);
    return value + point.value;
  };
  const Objective whole{.value_and_gradient = evaluate, .is_quadratic = !has_smooth_ || term_.smooth.is_quadratic};
  const double root = std::sqrt(static_cast<double>(x.size()));
  const double left = solve_inner(whole, nonsmooth_.model(), x, inner_step_, accuracy / root, 1000);
  if (left == infinity) return left;
  evaluate(x, pulled_);
  last_step_ = inner_step_ / 4;
  kernels::copy(x, last_input_);
  kernels::axpy(-last_step_, pulled_, last_input_);
  return root * left;
}

double TermSolver::slope_near(ConstVectorView x, double penalty) {
  smooth::Iterate near(x.size());
  Random random(1);
  for (Index j = 0; j < x.size(); ++j) near.x[j] = x[j] * (1 + 0.01 * random.uniform(-1, 1));
  double slope = 0;
  if (has_smooth_) {
    MinimizeReport counts;
    smooth::Evaluator(term_.smooth, x, {}, counts).evaluate(near);
    if (std::isfinite(near.value)) slope = kernels::norm2(near.gradient);
  }
  if (!term_.nonsmooth || nonsmooth_.model().is_set) return slope;
  for (const double step : {1 / penalty, 1e10 / penalty, 1e20 / penalty}) {
    nonsmooth_.model().apply(near.x, step, near.gradient);
    kernels::axpy(-1, near.x, near.gradient);
    const double move = kernels::norm2(near.gradient);
    if (move > 1e-12 * kernels::norm2(x)) return slope + move / step;
  }
  return slope;
}

// The operator is applied once more, since it may know the value only of its own results.
double TermSolver::value(ConstVectorView x) {
  MinimizeReport counts;
  const double smooth_value = has_smooth_ ? smooth::Evaluator(term_.smooth, x, {}, counts).value(x) : 0;
  return smooth_value + (term_.nonsmooth ? nonsmooth_.model().step_to(last_input_, last_step_, pulled_) : 0);
}

}  // namespace orthant::nonsmooth
