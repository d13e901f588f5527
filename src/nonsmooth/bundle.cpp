// The proximal bundle method (Kiwiel). It minimises the model of the cuts plus |d|^2 / (2 t), and moves the centre
// when the function follows the model. The subproblem's multipliers combine cuts and constraints into one aggregate
// cut, f(x) >= f(centre) - error + subgradient^T (x - centre), which is the certificate and can replace all others.
#include "conic/polyhedron.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/convex_run.hpp"
#include "nonsmooth/cuts.hpp"

namespace orthant::nonsmooth {
namespace {

class Bundle {
 public:
  Bundle(ConvexRun& run, smooth::Iterate start)
      : run_(run),
        n_(run.size()),
        capacity_(static_cast<std::size_t>(run.options().bundle_size.value_or(std::min<Index>(2 * n_ + 10, 100)))),
        point_(std::move(start)),
        model_(point_, run.constraints()),
        slope_(n_),
        t_(run.first_length() / kernels::norm2(point_.gradient)),
        first_t_(t_),
        predicted_(run.first_length() * kernels::norm2(point_.gradient)) {}

  Ending run() {
    while (true) {
      const Ending ending = iterate();
      if (ending.status != Status::stalled && std::isfinite(t_)) bound_globally();
      if (ending.status != Status::converged || !may_fall_further() || !falls_further()) return ending;
    }
  }

 private:
  Ending iterate() {
    for (int failures = 0;;) {
      if (const auto ending = run_.ending()) return *ending;
      if (!solve_model()) {
        if (++failures > 10)
          return {Status::stalled,
                  "the QP of the bundle has become too ill-conditioned; loosen tolerance, or rescale the variables"};
        t_ /= 10;
        continue;
      }
      if (const auto ending = run_.ending()) return *ending;
      if (t_ > 1e25 * first_t_)
        return {Status::stalled,
                "the objective keeps falling, and may be unbounded; look for a missing bound or a wrong sign"};
      if (!run_.evaluate(point_)) {
        if (++failures > 40) return left_domain;
        t_ /= 10;
        continue;
      }
      make_room();
      if (!take_in_point()) return not_convex;
      run_.count_iteration();
    }
  }

  /// The local bound says nothing of a variable in far larger units. Signs of one are a global bound that is much
  /// lower, or an entry of the aggregate that is small without any cancellation.
  [[nodiscard]] bool may_fall_further() {
    const ConvexReport& best = run_.best().report;
    if (!best.local_bound || run_.options().optimum || best.objective - best.lower_bound <= far_fall()) return false;
    if (best.lower_bound > -infinity) return true;
    for (Index j = 0; j < n_; ++j) {
      double terms = 0;
      for (const Cut& cut : model_.cuts()) terms += cut.weight * std::abs(cut.subgradient[j]);
      if (terms > 0 && std::abs(slope_[j]) > terms / 2) return true;
    }
    return false;
  }

  [[nodiscard]] double far_fall() const { return 100 * run_.enough(); }

  /// Tries one step that is long enough for the aggregate's slope to matter.
  bool falls_further() {
    const ConvexReport before = run_.best().report;
    t_ = far_fall() / kernels::dot(slope_, slope_);
    predicted_ = far_fall();
    if (std::isfinite(t_) && solve_model() && run_.evaluate(point_) &&
        point_.value < before.objective - run_.enough()) {
      first_t_ = std::max(first_t_, t_);
      make_room();
      static_cast<void>(take_in_point());
      run_.count_iteration();
      return true;
    }
    run_.set_local_bound(before.local_bound.value_or(-infinity));
    return false;
  }

  /// Sets the next point, the aggregate, and the bound that this gives.
  bool solve_model() {
    const double fall = std::max(predicted_, 1e-3 * run_.enough());
    const double length = std::sqrt(t_) * std::sqrt(fall);
    QuadraticProgram qp = model_.program(length, fall);
    Vector curvature(n_ + 1, 1);
    curvature[n_] = 0;
    qp.Q = SparseMatrix::from_diagonal(curvature);
    if (!std::isfinite(length + kernels::norm_inf(qp.A.values()))) return false;
    const QpSolution answer = solve_subproblem(qp, Vector(n_ + 1));
    if (!answer.report.converged()) return false;
    model_.recover_point(answer.x, length, point_.x);
    aggregate(qp, answer.report, fall / length, fall);
    return true;
  }

  void aggregate(const QuadraticProgram& qp, const QpReport& report, double slope_unit, double fall) {
    const Index m = run_.constraints().A.rows();
    std::vector<Cut>& cuts = model_.cuts();
    const ConstVectorView y = report.row_multipliers;
    const double total = kernels::norm1(y.segment(m, std::ssize(cuts)));
    aggregate_ = {.subgradient = Vector(n_)};
    for (std::size_t k = 0; k < cuts.size(); ++k) {
      cuts[k].weight = std::abs(y[m + static_cast<Index>(k)]) / total;
      kernels::axpy(cuts[k].weight, cuts[k].subgradient, aggregate_.subgradient);
      aggregate_.error += cuts[k].weight * cuts[k].error;
    }
    // Over the feasible points, the constraints' multipliers may be added to it.
    Vector& slope = slope_;
    run_.constraints().A.apply(y.segment(0, m), slope, Transpose::yes);
    kernels::axpy(1, report.bound_multipliers.segment(0, n_), slope);
    kernels::axpby(1, aggregate_.subgradient, -slope_unit / total, slope);
    double error = aggregate_.error;
    const auto add_slack = [&](double multiplier, double lower, double upper) {
      if (multiplier != 0) error -= fall / total * multiplier * (multiplier > 0 ? lower : upper);
    };
    for (Index i = 0; i < m; ++i) add_slack(y[i], qp.row_lower[i], qp.row_upper[i]);
    for (Index j = 0; j < n_; ++j) add_slack(report.bound_multipliers[j], qp.lower[j], qp.upper[j]);

    const double norm = kernels::norm2(slope);
    predicted_ = error + t_ * norm * norm;
    const Vector& best = run_.best().x;
    double at_best = model_.centre_value() - error;
    for (Index j = 0; j < n_; ++j) at_best += slope[j] * (best[j] - model_.centre()[j]);
    slope_share_ = norm * (1 + kernels::norm2(best));
    run_.set_local_bound(at_best - slope_share_);
  }

  /// Unused cuts go first, the worst of them first. If all are in use, the aggregate replaces the two lightest.
  void make_room() {
    std::vector<Cut>& cuts = model_.cuts();
    const auto drop_one = [&] {
      const auto worth = [](const Cut& cut) { return cut.weight > 1e-9 ? cut.weight : -cut.error; };
      cuts.erase(std::min_element(cuts.begin(), cuts.end(), [&](auto& a, auto& b) { return worth(a) < worth(b); }));
    };
    if (cuts.size() < capacity_) return;
    const bool all_in_use = std::all_of(cuts.begin(), cuts.end(), [](const Cut& cut) { return cut.weight > 1e-9; });
    drop_one();
    if (!all_in_use) return;
    drop_one();
    cuts.push_back(aggregate_);
  }

  /// The new t is where a parabola through the two values, with the predicted slope, has its minimum.
  bool take_in_point() {
    const double achieved = (model_.centre_value() - point_.value) / predicted_;
    const double fitted = t_ / (2 * std::max(1 - achieved, 0.05));
    const bool is_serious = achieved >= 0.1;
    if (is_serious) model_.move_centre(point_);
    const double error = model_.add(point_);
    streak_ = is_serious ? std::max(streak_, 0) + 1 : std::min(streak_, 0) - 1;
    const double before = t_;
    if (predicted_ < run_.enough() / 2 && slope_share_ > run_.enough() / 2) {
      t_ *= 4;  // the value has settled, and only cuts from further out can shorten the aggregate
    } else if (is_serious && achieved >= 0.5 && streak_ > 1) {
      t_ = fitted;
    } else if (streak_ > 3) {
      t_ *= 2;
    } else if (streak_ < -3 && error > 10 * predicted_ && predicted_ > 10 * run_.enough()) {
      t_ = std::max(fitted, t_ / 10);
    }
    if (t_ != before) streak_ = is_serious ? 1 : -1;
    return model_.overshoot() <= 100 * run_.enough();
  }

  void bound_globally() {
    const double fall = std::max(predicted_, run_.enough());
    const QuadraticProgram lp = model_.program(std::sqrt(t_) * std::sqrt(fall), fall);
    if (!std::isfinite(kernels::norm_inf(lp.A.values()))) return;
    const QpReport report = solve_subproblem(lp).report;
    if (report.converged())
      run_.raise_bound(model_.centre_value() + fall * std::min(report.dual_objective, report.objective));
  }

  ConvexRun& run_;
  Index n_;
  std::size_t capacity_;
  smooth::Iterate point_;
  CutModel model_;
  Cut aggregate_;
  Vector slope_;  // of the aggregate, with the constraints
  double t_;
  double first_t_;
  double predicted_;  // fall of the model
  double slope_share_ = infinity;
  int streak_ = 0;  // of serious steps, or if negative of null steps
};

}  // namespace

Ending bundle_method(ConvexRun& run) {
  smooth::Iterate start(run.size());
  if (const auto failure = run.start(start)) return *failure;
  return Bundle(run, std::move(start)).run();
}

}  // namespace orthant::nonsmooth
