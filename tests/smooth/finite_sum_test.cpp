#include "orthant/smooth/finite_sum.hpp"

#include "examples.hpp"
#include "orthant/linear/least_squares.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

FiniteSum mean_square(const Matrix& samples, const Vector& y) {
  const auto batch = [&](ConstVectorView x, ConstIndexView terms, VectorView gradient) {
    std::fill(gradient.begin(), gradient.end(), 0);
    double value = 0;
    const auto count = static_cast<double>(terms.size());
    for (const Index i : terms) {
      const double r = dot(samples.column(i), x) - y[i];
      value += r * r / 2 / count;
      for (Index j = 0; j < x.size(); ++j) gradient[j] += r * samples(j, i) / count;
    }
    return value;
  };
  return {.count = y.size(), .batch = batch};
}

}  // namespace

TEST_CASE("stochastic gradient nears the least-squares fit, and repeats with its seed") {
  const Matrix samples = random_matrix(4, 500, 1);
  const Vector y = random_vector(500, 2);
  const FiniteSum sum = mean_square(samples, y);
  const Vector best = least_squares(transposed(samples), y).x;
  const auto error = [&](const FiniteSumOptions& options) {
    return distance(minimize_sum(sum, Vector(4, 1), options).x, best);
  };

  const double noise = error({.step_size = 0.3, .schedule = StepSchedule::constant, .batch_size = 10});
  CHECK(noise < 0.3);
  CHECK(error({.step_size = 0.3, .schedule = StepSchedule::constant, .batch_size = 10, .averaging = true}) < noise / 5);
  for (const auto schedule : {StepSchedule::inverse_sqrt, StepSchedule::inverse, StepSchedule::cosine})
    CHECK(error({.step_size = 0.3, .schedule = schedule, .batch_size = 10}) < noise / 3);
  CHECK(error({.momentum = 0.9, .max_iterations = 20}) < error({.max_iterations = 20}) / 5);
  CHECK(error({.seed = 4}) == error({.seed = 4}));
  CHECK(error({.seed = 4}) != error({.seed = 5}));

  CHECK(minimize_sum(sum, Vector(4, 1)).report.status == Status::iteration_limit);
  CHECK(minimize_sum(sum, Vector(4, 1), {.step_size = 0.3, .tolerance = 0.02}).report.converged());
  const auto diverged = minimize_sum(sum, Vector(4, 1), {.step_size = 1e4});
  CHECK(diverged.report.status == Status::non_finite);
  CHECK(std::isfinite(two_norm(diverged.x)));
  CHECK_ERROR(minimize_sum({}, Vector(1)), invalid_argument, "batch");
}
