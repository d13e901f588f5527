#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>

#include "measure.hpp"
#include "objectives.hpp"

namespace orthant::bench {
namespace {

class Rosenbrock final : public ceres::FirstOrderFunction {
 public:
  bool Evaluate(const double* x, double* value, double* gradient) const override {
    *value = rosenbrock({x, rosenbrock_size}, {gradient != nullptr ? gradient : unused_.data(), rosenbrock_size});
    return true;
  }
  [[nodiscard]] int NumParameters() const override { return rosenbrock_size; }

 private:
  mutable Vector unused_ = Vector::uninitialized(rosenbrock_size);
};

void minimize_rosenbrock(benchmark::State& state, int memory) {
  const Vector start = rosenbrock_start(rosenbrock_size);
  const ceres::GradientProblem problem(new Rosenbrock);
  ceres::GradientProblemSolver::Options settings;
  settings.max_lbfgs_rank = memory;
  settings.use_approximate_eigenvalue_bfgs_scaling = true;
  settings.max_num_iterations = 10000;
  settings.function_tolerance = settings.parameter_tolerance = 0;
  settings.gradient_tolerance = 3e-8;
  settings.logging_type = ceres::SILENT;
  const auto work = [&] {
    Vector x = start;
    ceres::GradientProblemSolver::Summary summary;
    ceres::Solve(settings, problem, x.data(), &summary);
    return x;
  };
  measure(state, work, rosenbrock_error);
}
ORTHANT_BENCHMARK("memory_6", 1, minimize_rosenbrock, 6);

}  // namespace
}  // namespace orthant::bench
