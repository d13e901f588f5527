#include "models/svm/machine.hpp"

#include "core/kernels.hpp"

namespace orthant::models {
namespace {

/// Row i has a kink at the bias label - output, and the slope of the losses' sum is the cost of the kinks below the
/// bias less that of all positive rows. So the best bias is a weighted quantile; on a flat stretch, its middle.
double best_bias(const TwoClasses& problem, ConstVectorView outputs) {
  std::vector<std::pair<double, double>> kinks;
  kinks.reserve(static_cast<std::size_t>(outputs.size()));
  double wanted = 0;
  for (Index i = 0; i < outputs.size(); ++i) {
    if (problem.costs[i] > 0) kinks.emplace_back(problem.labels[i] - outputs[i], problem.costs[i]);
    wanted += problem.labels[i] > 0 ? problem.costs[i] : 0;
  }
  const double noise = 1e-12 * wanted;
  const auto by_place = [](const auto& a, const auto& b) { return a.first < b.first; };
  auto low = kinks.begin();
  for (auto high = kinks.end(); high - low > 1;) {
    const auto middle = low + (high - low) / 2;
    std::nth_element(low, middle, high, by_place);
    const double below =
        std::accumulate(low, middle, 0.0, [](double sum, const auto& kink) { return sum + kink.second; });
    (below < wanted - noise ? low : high) = middle;
    if (low == middle) wanted -= below;
  }
  const bool is_flat = low->second <= wanted + noise && low + 1 != kinks.end();
  return is_flat ? (low->first + std::min_element(low + 1, kinks.end(), by_place)->first) / 2 : low->first;
}

}  // namespace

double certify(const TwoClasses& problem, ConstVectorView outputs, double dual_squared_norm, Machine& machine) {
  double scale = 1;
  double primal = infinity;
  if (!std::isfinite(kernels::norm_inf(outputs))) {
    primal = std::numeric_limits<double>::quiet_NaN();
  } else if (problem.is_hard) {
    double lowest_positive = infinity;
    double highest_negative = -infinity;
    for (Index i = 0; i < outputs.size(); ++i) {
      if (problem.costs[i] > 0 && problem.labels[i] > 0) lowest_positive = std::min(lowest_positive, outputs[i]);
      if (problem.costs[i] > 0 && problem.labels[i] < 0) highest_negative = std::max(highest_negative, outputs[i]);
    }
    if (lowest_positive > highest_negative) {
      scale = 2 / (lowest_positive - highest_negative);
      primal = scale * scale * machine.squared_norm / 2;
    }
    machine.bias = -scale * (lowest_positive + highest_negative) / 2;
  } else {
    machine.bias = best_bias(problem, outputs);
    primal = machine.squared_norm / 2;
    for (Index i = 0; i < outputs.size(); ++i)
      primal += problem.costs[i] * std::max(1 - problem.labels[i] * (outputs[i] + machine.bias), 0.0);
  }
  machine.dual = kernels::norm1(machine.beta) - dual_squared_norm / 2;
  machine.gap = primal == infinity ? 1 : std::abs((primal - machine.dual) / primal);
  return scale;
}

void balance(VectorView beta) {
  double positive = 0;
  double negative = 0;
  for (const double entry : beta) {
    positive += std::max(entry, 0.0);
    negative += std::max(-entry, 0.0);
  }
  if (positive == negative) return;
  const double of_positive = std::min(1.0, negative / positive);
  const double of_negative = std::min(1.0, positive / negative);
  for (double& entry : beta) entry *= entry > 0 ? of_positive : of_negative;
}

bool shows_overlap(const TwoClasses& problem, ConstVectorView beta, double dual_squared_norm) {
  const double total = kernels::norm1(beta);
  return problem.is_hard && total > 0 && dual_squared_norm <= 1e-14 * problem.squared_radius * total * total;
}

bool SvmProgress::ends(const TwoClasses& problem, double dual_squared_norm, Machine& machine) {
  loop_.record(machine.gap, {}, machine.dual);
  progress_.observe(machine.gap, machine.dual > (1 + 1e-13) * best_dual_);
  best_dual_ = std::max(best_dual_, machine.dual);
  // On badly scaled data the dual creeps up for ever, and the gap stands still.
  gap_progress_.observe(machine.gap);
  if (machine.gap <= loop_.tolerance()) {
    machine.ending = {Status::converged};
  } else if (shows_overlap(problem, machine.beta, dual_squared_norm)) {
    machine.ending = {
        Status::primal_infeasible,
        "no hard margin exists: the classes overlap, or come within 1e-7 of the data's size; give a finite c"};
  } else if (const auto limit = loop_.limit_reached()) {
    machine.ending = {*limit};
  } else if (progress_.has_stalled() || std::isnan(machine.gap)) {
    machine.ending = {Status::stalled, "rounding errors keep the gap from closing; standardize, or lower c"};
  } else if (gap_progress_.idle() > 300 + problem.labels.size() / 20) {
    machine.ending = {Status::stalled, "the gap has stopped closing; standardize, or lower c"};
  } else {
    return false;
  }
  return true;
}

}  // namespace orthant::models
