#include "smooth/scalar/search.hpp"

#include "core/checkpoint.hpp"
#include "core/fail.hpp"
#include "smooth/differences.hpp"

namespace orthant::smooth {

void require_point(const char* name, double x) {
  if (!std::isfinite(x)) fail(ErrorCode::non_finite, "{} is {}, but must be finite", name, x);
}

void require_interval(Interval interval) {
  if (!(interval.lower <= interval.upper && std::isfinite(interval.upper - interval.lower))) {
    fail(ErrorCode::invalid_argument, "the interval is from {} to {}, but must be finite and in that order",
         interval.lower, interval.upper);
  }
}

ScalarSearch::ScalarSearch(const ScalarFunction& f, Controls controls, Interval domain, double typical)
    : f_(f), loop_(std::move(controls)), domain_(domain), typical_(typical) {
  if (!f.value) fail(ErrorCode::invalid_argument, "the function needs a value");
}

Sample ScalarSearch::sample(double x) {
  ++result_.report.evaluations;
  return {.x = x, .value = call_user(f_.value, x)};
}

Sample ScalarSearch::sample_height(double x) {
  const double value = sample(x).value;
  return heights_.emplace_back(Sample{.x = x, .value = std::isnan(value) ? infinity : value});
}

double ScalarSearch::difference(FunctionRef<double(double)> function, double x, double widening) {
  const double value = function(x);
  const double typical = widening * std::max(typical_, std::abs(x));
  double derivative = 0;
  differentiate([&](ConstVectorView at, VectorView result) { result[0] = function(at[0]); }, {&x, 1}, {&value, 1},
                {&typical, 1}, Box({&domain_.lower, 1}, {&domain_.upper, 1}, 1), {&derivative, 1, 1});
  return derivative;
}

double ScalarSearch::slope(double x) {
  if (!f_.derivative) return difference([this](double at) { return sample(at).value; }, x, 1);
  ++result_.report.evaluations;
  return call_user(f_.derivative, x);
}

double ScalarSearch::curvature(double x) {
  if (!f_.second_derivative) return difference([this](double at) { return slope(at); }, x, f_.derivative ? 1 : 20);
  ++result_.report.evaluations;
  return call_user(f_.second_derivative, x);
}

std::optional<Ending> ScalarSearch::limit() const {
  const std::optional<Status> status = loop_.limit_reached();
  return status ? std::optional(Ending{*status}) : std::nullopt;
}

void ScalarSearch::set_answer(Sample best) {
  result_.x = best.x;
  result_.report.value = best.value;
}

void ScalarSearch::advance(Sample best, double measure) {
  set_answer(best);
  loop_.record(measure, {&result_.x, 1}, best.value);
}

ScalarSolution ScalarSearch::finish(std::string_view name, FunctionRef<Ending()> method) {
  Ending ending = loop_.run(method);
  if (ending.status == Status::converged && !std::isfinite(result_.report.value)) ending = not_finite_here;
  result_.report.method = name;
  conclude(result_.report, ending, loop_);
  return result_;
}

}  // namespace orthant::smooth
