// Ceres's L-BFGS. The variant is its memory, and the tolerance is on the largest entry of the gradient.
#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <ceres/version.h>

#include "nonlinear/problem.hpp"
#include "peer.hpp"

using orthant::bench::NonlinearProblem;

namespace {

class Function final : public ceres::FirstOrderFunction {
 public:
  explicit Function(const NonlinearProblem& problem) : problem_(problem), unused_(problem.start.size()) {}

  bool Evaluate(const double* x, double* value, double* gradient) const override {
    *value = problem_.objective(x, gradient != nullptr ? gradient : unused_.data());
    return true;
  }
  [[nodiscard]] int NumParameters() const override { return problem_.size(); }

 private:
  const NonlinearProblem& problem_;
  mutable std::vector<double> unused_;
};

}  // namespace

const char* peer_version() {
  return ORTHANT_VERSION_TEXT(CERES_VERSION_MAJOR, CERES_VERSION_MINOR, CERES_VERSION_REVISION);
}

int peer_minimize(NonlinearProblem* problem, double tolerance, const char* variant, std::int64_t runs, double* x,
                  double* /*y*/) {
  ceres::GradientProblemSolver::Options settings;
  settings.max_lbfgs_rank = std::stoi(variant);
  settings.use_approximate_eigenvalue_bfgs_scaling = true;
  settings.max_num_iterations = 10000;
  settings.function_tolerance = settings.parameter_tolerance = 0;
  settings.gradient_tolerance = tolerance;
  settings.logging_type = ceres::SILENT;
  while (runs-- > 0) {
    std::ranges::copy(problem->start, x);
    ceres::GradientProblemSolver::Summary summary;
    ceres::Solve(settings, ceres::GradientProblem(new Function(*problem)), x, &summary);
  }
  return 1;
}
