// They all work on Z, the columns of X centred, weighted and of length 1, which is never formed.
#include "models/penalized/first_order.hpp"

#include "core/kernels.hpp"
#include "core/memory.hpp"
#include "dense/entries.hpp"
#include "models/tables.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/nonsmooth/composite.hpp"
#include "orthant/nonsmooth/splitting.hpp"

namespace orthant::models {
namespace {

class NormalizedProblem {
 public:
  explicit NormalizedProblem(State& state)
      : state_(state), task_(state.task), scales_(task_.squares), roots_(task_.weights), target_(state.loss.target()) {
    for (double& scale : scales_) scale = scale > 0 ? 1 / std::sqrt(scale) : 0;
    for (double& root : roots_) root = std::sqrt(root);
    const double mean =
        task_.options.intercept ? kernels::dot(target_, task_.weights) / kernels::norm1(task_.weights) : 0;
    for (Index i = 0; i < target_.size(); ++i) target_[i] = roots_[i] * (target_[i] - mean);
  }

  [[nodiscard]] const Vector& target() const { return target_; }

  [[nodiscard]] Vector start() const {
    Vector x = state_.w;
    for (Index j = 0; j < x.size(); ++j) x[j] *= std::sqrt(task_.squares[j]);
    return x;
  }

  [[nodiscard]] Vector times(ConstVectorView x) const {
    Vector w(x);
    kernels::multiply(scales_, w, w);
    Vector y(roots_.size());
    task_.X.multiply(w, y);
    const double mean = kernels::dot(task_.means, w);
    for (Index i = 0; i < y.size(); ++i) y[i] = roots_[i] * (y[i] - mean);
    return y;
  }

  [[nodiscard]] Vector transposed_times(Vector r) const {
    const double total = kernels::dot(roots_, r);
    kernels::multiply(roots_, r, r);
    Vector c(scales_.size());
    task_.X.correlate(r, c);
    for (Index j = 0; j < c.size(); ++j) c[j] = scales_[j] * (c[j] - total * task_.means[j]);
    return c;
  }

  [[nodiscard]] Objective misfit() const {
    const auto evaluate = [this](ConstVectorView x, VectorView gradient) {
      Vector r = times(x);
      kernels::axpy(-1, target_, r);
      kernels::copy(transposed_times(r), gradient);
      return kernels::dot(r, r) / 2;
    };
    return {.value_and_gradient = evaluate, .is_quadratic = true};
  }

  [[nodiscard]] ProximalOperator penalty() const {
    const auto l1 = [this](Index j) { return state_.l1[j] * scales_[j]; };
    const auto l2 = [this](Index j) { return state_.l2[j] * scales_[j] * scales_[j]; };
    return ProximalOperator::separable([=](Index j, double x) { return l1(j) * std::abs(x) + l2(j) * x * x / 2; },
                                       [=](Index j, double v, double step) {
                                         return (v - std::clamp(v, -step * l1(j), step * l1(j))) / (1 + step * l2(j));
                                       });
  }

  /// Makes x the state's point.
  Certificate adopt(ConstVectorView x) {
    kernels::multiply(scales_, x, state_.w);
    state_.refresh();
    state_.correlate(state_.usable);
    return state_.certify(state_.usable);
  }

  /// The x with (Z^T Z + shift I) x = b. The eigenvectors of the smaller side serve every shift.
  [[nodiscard]] Vector solve_shifted(double shift, Vector b) {
    const bool is_wide = roots_.size() < scales_.size();
    if (!spectrum_) spectrum_ = symmetric_eigen(is_wide ? row_gram() : column_gram(), Triangle::upper);
    Vector coordinates = product(spectrum_->vectors, is_wide ? times(b) : b, Transpose::yes);
    for (Index k = 0; k < coordinates.size(); ++k) coordinates[k] /= std::max(spectrum_->values[k], 0.0) + shift;
    Vector solved = spectrum_->vectors * coordinates;
    if (!is_wide) return solved;
    kernels::axpby(-1 / shift, transposed_times(std::move(solved)), 1 / shift, b);
    return b;
  }

 private:
  static void require_room(Index order) {
    require_memory("the Gram matrix", 32 * std::pow(static_cast<double>(order), 2));
  }

  [[nodiscard]] Matrix column_gram() const {
    const Index p = scales_.size();
    require_room(p);
    IndexVector all(p);
    std::iota(all.begin(), all.end(), 0);
    Matrix G = copy_of(task_.X.gram(all, task_.means, task_.weights).block(0, 0, p, p));
    for (Index j = 0; j < p; ++j) {
      for (Index i = 0; i < p; ++i) G(i, j) *= scales_[i] * scales_[j];
    }
    return G;
  }

  [[nodiscard]] Matrix row_gram() const {
    constexpr Index width = 128;
    const Index n = roots_.size();
    require_room(n);
    Matrix G(n, n);
    for (Index first = 0; first < scales_.size(); first += width) {
      Matrix strip(n, std::min(width, scales_.size() - first));
      for (Index k = 0; k < strip.cols(); ++k) {
        task_.X.add_column(first + k, 1, strip.column(k));
        for (Index i = 0; i < n; ++i)
          strip(i, k) = roots_[i] * scales_[first + k] * (strip(i, k) - task_.means[first + k]);
      }
      blas::syrk(1.0, strip, 1.0, G, Triangle::upper);
    }
    return G;
  }

  State& state_;
  const Task& task_;
  Vector scales_;
  Vector roots_;
  Vector target_;
  std::optional<SymmetricEigen<double>> spectrum_;
};

/// Counts an iteration, and takes the gap of x, with which it also says whether to go on.
class Referee {
 public:
  Referee(NormalizedProblem& problem, IterationLoop& loop)
      : problem_(problem), loop_(loop), last_(problem.adopt(problem.start())) {}

  void judge(ConstVectorView x) { last_ = problem_.adopt(x); }
  [[nodiscard]] const Certificate& last() const { return last_; }
  [[nodiscard]] std::optional<Status> status() const {
    return last_.error() <= loop_.tolerance() ? Status::converged : loop_.limit_reached();
  }
  [[nodiscard]] IterationLoop& loop() { return loop_; }
  Action count() {
    loop_.record(last_.error(), {}, last_.objective);
    return status() ? Action::stop : Action::proceed;
  }

 private:
  NormalizedProblem& problem_;
  IterationLoop& loop_;
  Certificate last_;
};

void run_gradient(NormalizedProblem& problem, Referee& referee, CompositeMethod method) {
  const Monitor watch = [&](const Progress& progress) {
    if (progress.iteration % 10 == 0) referee.judge(progress.x);
    return referee.count();
  };
  const CompositeOptions options{.method = method,
                                 .tolerance = 0,
                                 .max_iterations = std::numeric_limits<Index>::max(),
                                 .monitor = referee.loop().for_inner_method(watch)};
  const Vector x = minimize_composite(problem.misfit(), problem.penalty(), problem.start(), options).x;
  if (referee.status() != Status::converged) referee.judge(x);
}

// The primal splits x = z. The dual maximises t^T target - |t|^2 / 2 - penalty*(z) with Z^T t = z: its first block
// solves (I + Z Z^T / step) t = target + Z v / step and passes on Z^T t, and its multipliers are x.
void run_admm(NormalizedProblem& problem, Referee& referee, bool is_dual) {
  constexpr Index between_checks = 10;
  const Vector pulled = problem.transposed_times(problem.target());
  const auto primal_block = [&](ConstVectorView v, double step, VectorView x) {
    Vector b = pulled;
    kernels::axpy(1 / step, v, b);
    kernels::copy(problem.solve_shifted(1 / step, std::move(b)), x);
  };
  const auto dual_block = [&](ConstVectorView v, double step, VectorView image) {
    Vector t = problem.target();
    kernels::axpy(1 / step, problem.times(v), t);
    kernels::axpby(step, problem.solve_shifted(step, problem.transposed_times(std::move(t))), 0, image);
  };
  const auto unused_value = [](ConstVectorView /*x*/) { return 0.0; };
  const SplitProblem split{.f = {.nonsmooth = is_dual ? ProximalOperator(unused_value, dual_block)
                                                      : ProximalOperator(unused_value, primal_block)},
                           .g = {.nonsmooth = is_dual ? prox::conjugate(problem.penalty()) : problem.penalty()},
                           .c = Vector(pulled.size())};
  SplitSolution last{.y = {}, .z = is_dual ? Vector() : problem.start(), .report = {}};
  last.report.penalty = 1;
  for (Index round = 0; !referee.status(); ++round) {
    last = minimize_split(
        split,
        {.tolerance = 0,
         .max_iterations = between_checks,
         .monitor = referee.loop().for_inner_method([&](const Progress& /*progress*/) { return referee.count(); }),
         .penalty = last.report.penalty,
         .adaptive = (round & (round - 1)) == 0,
         .start = last.z,
         .start_multipliers = last.report.multipliers});
    Vector x = is_dual ? last.report.multipliers : last.z;
    const double noise = is_dual ? 16 * epsilon * last.report.penalty * kernels::norm_inf(last.z) : 0;
    for (double& entry : x) entry = std::abs(entry) <= noise ? 0 : entry;
    referee.judge(x);
    if (last.report.status != Status::iteration_limit) break;
  }
}

}  // namespace

FitReport solve_by_first_order(State& state, double lambda, LassoMethod method, IterationLoop& loop) {
  state.set_lambda(lambda);
  const Index before = loop.iterations();
  NormalizedProblem problem(state);
  Referee referee(problem, loop);
  if (referee.status()) {
    // Nothing to do.
  } else if (method == LassoMethod::admm || method == LassoMethod::dual_admm) {
    run_admm(problem, referee, method == LassoMethod::dual_admm);
  } else {
    run_gradient(
        problem, referee,
        method == LassoMethod::accelerated ? CompositeMethod::accelerated : CompositeMethod::proximal_gradient);
  }
  const std::string name(name_of(method, lasso_method_names));
  FitReport report = state.report(referee.last(), name.c_str(), {referee.status().value_or(Status::stalled)});
  report.iterations = loop.iterations() - before;
  return report;
}

}  // namespace orthant::models
