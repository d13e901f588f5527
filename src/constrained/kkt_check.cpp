#include "constrained/kkt_check.hpp"

#include "constrained/tangent_space.hpp"

namespace orthant::constrained {
namespace {

/// An interior method ends the square root of its tolerance away from a constraint whose multiplier is 0.
constexpr double near_share = 1e-4;

/// Of a variable's bound, or from n on of a row.
void for_normal_of(const Point& point, Index k, const auto& visit) {
  const Index n = point.x.size();
  k < n ? visit(k, 1.0) : CsrView(point.jacobian).for_row(k - n, visit);
}

/// A scale for the objective, whose value is none, since a constant may be added to it. Only so much of the gradient
/// counts as the multipliers balance: the rest is an error, which the wall of a valley makes huge.
double objective_terms_at(const Point& point, ConstVectorView multipliers) {
  double of_gradient = 0;
  for (Index j = 0; j < point.x.size(); ++j) of_gradient += std::abs(point.gradient[j] * point.x[j]);
  double balanced = 0;
  for (Index k = 0; k < multipliers.size(); ++k) {
    if (multipliers[k] != 0)
      for_normal_of(point, k,
                    [&](Index j, double entry) { balanced += std::abs(multipliers[k] * entry * point.x[j]); });
  }
  return std::min(of_gradient, balanced);
}

/// The Lagrangian, with fixed multipliers, along the active constraints. A bound from which its slope leads away holds
/// nothing, and loses its multiplier.
class LagrangianNeighbourhood final : public stopping::Neighbourhood {
 public:
  LagrangianNeighbourhood(Problem& problem, const Point& point, VectorView multipliers, bool stays_feasible)
      : problem_(problem),
        point_(point),
        multipliers_(multipliers),
        stays_feasible_(stays_feasible),
        probe_(problem.new_point()),
        storage_(problem.n(), 4) {
    const Index n = problem.n();
    const VectorView own_gradient = storage_.column(0);
    const VectorView errors = storage_.column(1);
    const VectorView magnitudes = storage_.column(2);
    lagrangian_gradient(point, 1, y(), own_gradient);
    for (Index j = 0; j < n; ++j) multipliers[j] = multipliers[j] * own_gradient[j] < 0 ? 0 : multipliers[j];
    kernels::subtract(own_gradient, multipliers.segment(0, n), errors);
    for (Index j = 0; j < n; ++j) magnitudes[j] = std::abs(point.gradient[j]);
    for (Index k = 0; k < multipliers.size(); ++k) {
      if (multipliers[k] != 0)
        for_normal_of(point, k, [&](Index j, double entry) { magnitudes[j] += std::abs(multipliers[k] * entry); });
    }
    x = point.x;
    start = problem.objective().start();
    gradient = own_gradient;
    residual = errors;
    terms = magnitudes;
    has_exact_gradient = problem.has_derivatives();
    value = point.value;
  }

  VectorView probe() override { return probe_.x; }

  ConstVectorView gradient_at_probe() override {
    if (stays_feasible_) {
      kernels::axpy(-1, x, probe_.x);
      keep_tangent(probe_.x);
      kernels::axpy(1, x, probe_.x);
    }
    if (!problem_.evaluate_rows(probe_) || (stays_feasible_ && has_left_feasible_set())) return {};
    problem_.objective().begin(probe_);
    if (!std::isfinite(probe_.value) || !problem_.differentiate(probe_)) return {};
    lagrangian_gradient(probe_, 1, y(), storage_.column(3));
    return storage_.column(3);
  }

  void keep_tangent(VectorView v) override {
    if (!tangents_) tangents_.emplace(problem_, point_, multipliers_);
    tangents_->project(v);
  }

 private:
  [[nodiscard]] ConstVectorView y() const { return multipliers_.segment(problem_.n(), problem_.m()); }

  [[nodiscard]] bool has_left_feasible_set() const {
    for (Index i = 0; i < problem_.m(); ++i) {
      const Index k = problem_.n() + i;
      double rounding = 0;
      for_normal_of(point_, k, [&](Index j, double entry) { rounding += 16 * epsilon * std::abs(entry * x[j]); });
      if (!problem_.bounds().is_equality(k) && problem_.violation(probe_, i) > problem_.violation(point_, i) + rounding)
        return true;
    }
    return false;
  }

  Problem& problem_;
  const Point& point_;
  ConstVectorView multipliers_;
  bool stays_feasible_;
  Point probe_;
  Matrix storage_;
  std::optional<TangentSpace> tangents_;
};

}  // namespace

ScaledKktCheck::ScaledKktCheck(Problem& problem, double tolerance)
    : problem_(problem), tolerance_(tolerance), accuracy_(stopping::accuracy_for(tolerance)) {}

double ScaledKktCheck::measure_constraints(const Point& point, ConstVectorView multipliers) {
  const Index n = problem_.n();
  const qp::Program& bounds = problem_.bounds();
  const stopping::Sizes sizes(point.x, problem_.objective().start());
  const double objective_terms = objective_terms_at(point, multipliers);

  active_ = Vector(multipliers);
  double worst = 0;
  for (Index k = 0; k < multipliers.size(); ++k) {
    const double value = k < n ? point.x[k] : point.rows[k - n];
    const double allowed = bounds.clamp(k, value);
    if (allowed == value && multipliers[k] == 0) continue;
    const double bound = allowed == value ? bounds.pressed_bound(k, multipliers[k]) : allowed;
    double terms = 0;
    double unit_terms = 0;
    double normal = 0;
    for_normal_of(point, k, [&](Index j, double entry) {
      terms += std::abs(entry * point.x[j]);
      unit_terms += std::abs(entry) * sizes.unit(j);
      normal += std::abs(entry);
    });
    const double distance = std::abs(value - bound) - 16 * epsilon * terms;
    if (distance <= 0) continue;
    const double cost = multipliers[k] != 0 ? std::abs(multipliers[k]) * distance / objective_terms : 0;
    // Huge terms that cancel excuse only their rounding errors.
    double error = std::max(distance / (std::abs(bound) + std::min(terms, normal)), cost);
    // Terms that tend to 0 along with the distance give it no scale, and the variables' units stand in.
    if (bound == 0 && distance > near_share * terms)
      error = std::min(error, accuracy_ / tolerance_ * distance / unit_terms);
    if (allowed != value) {
      worst = std::max(worst, error);
    } else if (error > accuracy_) {
      const bool is_near = distance <= near_share * (terms + (bound == 0 ? unit_terms : 0));
      if (!(is_near && cost <= accuracy_)) active_[k] = 0;
    }
  }
  return worst;
}

ConstVectorView ScaledKktCheck::active_multipliers(const Point& point, ConstVectorView multipliers) {
  static_cast<void>(measure_constraints(point, multipliers));
  return active_;
}

// A constraint that x is not on loses its multiplier, so a failure of complementarity shows in the distance.
void ScaledKktCheck::raise(KktResiduals& residuals, const Point& point, ConstVectorView multipliers) {
  const double to_tolerance = tolerance_ / accuracy_;
  residuals.feasibility = std::max(residuals.feasibility, to_tolerance * measure_constraints(point, multipliers));
  if (!(residuals.worst() <= tolerance_)) return;
  LagrangianNeighbourhood near(problem_, point, active_, stays_feasible);
  stopping::Distance distance(near, accuracy_, problem_.objective().gradient_count());
  const double error =
      runaway.is_still_falling(point.x, point.value, near.residual) ? 1 : to_tolerance * distance.error();
  residuals.stationarity = std::max(residuals.stationarity, error);
}

}  // namespace orthant::constrained
