#include "models/penalized/state.hpp"

#include "core/kernels.hpp"

namespace orthant::models {

State::State(const Task& given, Index output)
    : task(given),
      loss(given, output),
      w(given.X.cols()),
      linear(given.X.rows()),
      correlations(w.size()),
      l1(w.size()),
      l2(w.size()) {
  for (Index j = 0; j < w.size(); ++j) {
    if (task.squares[j] > 0) usable.push_back(j);
  }
  if (task.options.intercept && !loss.is_quadratic()) {
    const double mean_label = task.team.sum(kernels::dot(loss.target(), task.weights)) / task.total_weight;
    intercept = 2 * std::atanh(std::clamp(mean_label, -1 + epsilon, 1 - epsilon));
  }
  loss_value = loss.evaluate(linear, intercept);
  settle_intercept();
  first_loss_ = loss_value;
}

void State::set_lambda(double lambda) {
  const ConstVectorView factors = task.options.penalty_weights;
  const double share = task.l1_share();
  for (Index j = 0; j < w.size(); ++j) {
    const double strength = lambda * task.units[j] * (factors.empty() ? 1 : factors[j]);
    l1[j] = share * strength;
    l2[j] = (1 - share) * strength * task.units[j];
  }
  has_l1 = kernels::norm_inf(l1) > 0;
  is_penalized = has_l1 || kernels::norm_inf(l2) > 0;
}

double State::penalty(ConstVectorView coefficients) const {
  double sum = 0;
  for (Index j = 0; j < w.size(); ++j)
    sum += std::abs(coefficients[j]) * (l1[j] + l2[j] * std::abs(coefficients[j]) / 2);
  return sum;
}

void State::refresh() {
  task.X.multiply(w, linear);
  loss_value = loss.evaluate(linear, intercept);
  settle_intercept();
}

void State::settle_intercept() {
  if (task.options.intercept) loss_value = loss.centre(linear, intercept, loss_value);
}

void State::correlate(ConstIndexView columns) {
  const Vector& r = loss.residuals();
  task.X.correlate(r, columns, correlations);
  const double total = task.options.intercept ? task.team.sum(std::reduce(r.begin(), r.end())) : 0;
  for (const Index j : columns) correlations[j] -= total * task.means[j];
}

double State::largest_violation() const {
  double largest = 0;
  for (const Index j : usable) {
    if (l1[j] > 0) largest = std::max(largest, std::abs(correlations[j]) / l1[j]);
  }
  return largest;
}

// Each term of the gap is Fenchel and Young's inequality for one coefficient, so none cancels another.
Certificate State::certify(ConstIndexView columns) const {
  Certificate found{.objective = loss_value + penalty(w), .gap = 0};
  for (const Index j : columns) {
    if (l1[j] > 0 && l2[j] == 0) found.share = std::min(found.share, l1[j] / std::abs(correlations[j]));
  }
  // The residuals of a perfect fit are rounding errors, of no particular direction.
  const double length =
      std::sqrt(2 * loss.largest_curvature() * (loss_value + (loss.is_quadratic() ? 1e-10 * first_loss_ : 0)));
  for (const Index j : columns) {
    const double pull = found.share * correlations[j];
    if (l1[j] == 0 && l2[j] == 0) {
      if (pull != 0)
        found.gradient = max_or_nan(std::abs(correlations[j]) / (length * std::sqrt(task.squares[j])), found.gradient);
      continue;
    }
    const double inside = std::clamp(pull, -l1[j], l1[j]);
    found.gap += l1[j] * std::abs(w[j]) - inside * w[j];
    const double imbalance = pull - inside - l2[j] * w[j];  // whose square may underflow
    if (l2[j] > 0) found.gap += imbalance * (imbalance / (2 * l2[j]));
  }
  found.gap += loss.gap_at(found.share, loss_value);
  return found;
}

FitReport State::report(const Certificate& certificate, const char* method, Ending ending) const {
  FitReport report;
  report.status = ending.status;
  report.method = method;
  if (!ending.reason.empty()) report.warnings.emplace_back(ending.reason);
  report.objective = certificate.objective;
  for (Index j = 0; j < w.size(); ++j) {
    if (l1[j] > 0 || l2[j] > 0) report.duality_gap = certificate.relative_gap();
    if (l1[j] == 0 && l2[j] == 0) report.gradient_norm = certificate.gradient;
  }
  return report;
}

}  // namespace orthant::models
