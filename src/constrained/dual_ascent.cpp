#include "constrained/dual_ascent.hpp"

#include <bit>

#include "conic/polyhedron.hpp"
#include "core/kernels.hpp"
#include "orthant/nonsmooth/composite.hpp"
#include "sparse/algebra.hpp"
#include "sparse/scaling.hpp"

namespace orthant::constrained {
namespace {

class DualAscent {
 public:
  DualAscent(const DualProblem& dual, Run& run)
      : dual_(dual),
        run_(run),
        problem_(run.problem),
        n_(problem_.n()),
        first_(dual.prices_bounds ? 0 : n_),
        M_(dual.prices_bounds ? stack(SparseMatrix::identity(n_), problem_.bounds().A) : problem_.bounds().A),
        scales_(unit_scales(column_norms(transpose(M_)))),
        point_(problem_.new_point()),
        prices_(n_),
        multipliers_(n_ + problem_.m()) {
    M_ = scaled(std::move(M_), scales_, {});
    static_cast<void>(problem_.differentiate_rows(point_));
  }

  Ending run() {
    const qp::Program& bounds = problem_.bounds();
    Vector low(M_.rows());
    Vector high(M_.rows());
    for (Index r = 0; r < M_.rows(); ++r) {
      low[r] = -scales_[r] * bounds.upper[first_ + r];
      high[r] = -scales_[r] * bounds.lower[first_ + r];
    }
    const Objective smooth_part{.value_and_gradient = std::bind_front(&DualAscent::evaluate, this),
                                .is_quadratic = dual_.is_quadratic};
    std::optional<Ending> ending;
    const Monitor watch = [&](const Progress& progress) {
      ending = observe(progress);
      return ending ? Action::stop : Action::proceed;
    };
    const CompositeOptions options{.tolerance = 0,
                                   .max_iterations = std::numeric_limits<Index>::max(),
                                   .monitor = run_.loop().for_inner_method(watch)};
    const Status status =
        minimize_composite(smooth_part, prox::conjugate(prox::box(low, high)), Vector(M_.rows()), options)
            .report.status;
    if (!ending && status == Status::stopped) ending = Ending{run_.loop().limit_reached().value_or(status)};
    if (status == Status::callback_failed)
      return {status, "a callback returned an error; mend its cause, and run again from this point"};
    if (status == Status::non_finite && lowers_.empty())
      return {status, "a block has no finite minimum at prices of 0; is its objective finite at the start?"};
    if (ending && ending->status == Status::primal_infeasible) return *ending;
    if ((dual_.is_quadratic || !ending) && !bound_from_above()) return contradiction;
    if (dual_.is_quadratic && !uppers_.empty()) uppers_.back() = upper_;
    return ending.value_or(
        Ending{Status::stalled, "the dual function no longer rises; is the objective strictly convex?"});
  }

  void complete(DualSolution& answer) {
    answer.report.lower_bounds = Vector(ConstVectorView(lowers_));
    answer.report.upper_bounds = Vector(ConstVectorView(uppers_));
  }

  /// The feasible point with the lowest value so far becomes the run's answer.
  void keep_feasible_point() {
    if (feasible_.empty()) return;
    point_.x = feasible_;
    if (problem_.evaluate_fully(point_)) run_.keep(point_, multipliers_, run_.judge(point_, multipliers_));
  }

 private:
  double evaluate(ConstVectorView y, VectorView gradient) {
    M_.apply(y, prices_, Transpose::yes);
    dual_.minimize(prices_, point_);
    M_.apply(point_.x, gradient);
    return kernels::dot(prices_, point_.x) - point_.value;
  }

  /// The last evaluation was at this iterate.
  std::optional<Ending> observe(const Progress& progress) {
    for (Index r = 0; r < M_.rows(); ++r) multipliers_[first_ + r] = scales_[r] * progress.x[r];
    for (Index j = 0; j < first_; ++j) {
      const double slope = point_.gradient[j] - prices_[j];
      multipliers_[j] = point_.x[j] == problem_.bounds().pressed_bound(j, slope) ? slope : 0;
    }
    problem_.bounds().A.apply(point_.x, point_.rows);
    const double value = -progress.objective.value_or(infinity);
    lowers_.push_back(std::max(value, lowers_.empty() ? -infinity : lowers_.back()));
    const bool projects = std::has_single_bit(lowers_.size()) && (dual_.is_quadratic || lowers_.size() == 256);
    const double error = run_.judge(point_, multipliers_).worst();
    run_.loop().record(error, point_.x, value);
    if (projects && !bound_from_above()) return contradiction;
    if (dual_.is_quadratic) uppers_.push_back(upper_);
    const std::optional<Status> status = error <= run_.tolerance() ? Status::converged : run_.loop().limit_reached();
    return status ? std::optional(Ending{*status}) : std::nullopt;
  }

  /// False if there is no feasible point.
  bool bound_from_above() {
    QpSolution nearest = project_onto(completed(dual_.whole.linear, n_), run_.last_x());
    if (dual_.is_quadratic && nearest.report.converged()) {
      const double value = problem_.objective().value(nearest.x);
      if (value < std::exchange(upper_, std::min(upper_, value))) feasible_ = std::move(nearest.x);
    }
    return nearest.report.status != Status::primal_infeasible;
  }

  const DualProblem& dual_;
  Run& run_;
  Problem& problem_;
  Index n_;
  Index first_;  // of the bounds that have a price
  SparseMatrix M_;
  Vector scales_;
  Point point_;
  Vector prices_;
  Vector multipliers_;
  double upper_ = infinity;
  Vector feasible_;
  std::vector<double> lowers_;
  std::vector<double> uppers_;
};

}  // namespace

DualSolution ascend_dual(const DualProblem& dual, const DualOptions& options, const Stopwatch& clock) {
  const Vector origin(dual.variables);
  Problem problem(dual.whole, origin);
  IterationLoop loop(Controls::from(options, 1e-8, 100'000), clock);
  Run run(problem, loop, origin, false);
  DualAscent ascent(dual, run);
  const std::optional<std::string> crossed = qp::find_crossed_bounds(problem.bounds());
  const std::optional<Status> limit = loop.limit_reached();
  const Ending ending = crossed ? Ending{Status::primal_infeasible, *crossed} : (limit ? Ending{*limit} : ascent.run());
  if (ending.status != Status::converged) ascent.keep_feasible_point();
  auto [x, report] = std::move(run).solution(ending);
  DualSolution answer{.x = std::move(x), .report = {}};
  answer.report.objective = report.objective;
  answer.report.residuals = report.residuals;
  answer.report.multipliers = std::move(report.multipliers);
  static_cast<Report&>(answer.report) = report;
  ascent.complete(answer);
  return answer;
}

}  // namespace orthant::constrained
