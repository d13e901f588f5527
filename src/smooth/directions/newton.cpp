// Newton's direction, -H^-1 g: by Cholesky on the Hessian's own structure, or by conjugate gradients on its products.
#include "core/kernels.hpp"
#include "smooth/direction.hpp"
#include "smooth/hessian.hpp"
#include "smooth/model_steps.hpp"

namespace orthant::smooth {
namespace {

class Newton final : public Direction {
 public:
  explicit Newton(Evaluator& evaluator) : evaluator_(evaluator), step_(evaluator.size()) {}

  Assessment assess(const Iterate& point) override {
    const Hessian H = evaluator_.hessian(point);
    if (!is_finite(H)) return {.failure = bad_hessian};
    return newton_step(H, point.gradient, cholesky_, shifts_, step_);
  }

  bool propose(const Iterate& /*point*/, VectorView d) override {
    kernels::copy(step_, d);
    return true;
  }

  [[nodiscard]] bool sees_curvature() const override { return true; }
  [[nodiscard]] LineSearch usual_search() const override { return LineSearch::armijo; }

 private:
  Evaluator& evaluator_;
  ShiftedCholesky cholesky_;
  ShiftSearch shifts_;
  Vector step_;
};

class NewtonCg final : public Direction {
 public:
  explicit NewtonCg(Evaluator& evaluator) : evaluator_(evaluator), solver_(evaluator.size()) {}

  bool propose(const Iterate& point, VectorView d) override {
    if (!std::exchange(has_failed_, false) &&
        solver_.solve(evaluator_.hessian_operator(point), point.gradient, infinity, d) > 0) {
      return used_hessian_ = true;
    }
    kernels::axpby(-1, point.gradient, 0, d);
    return used_hessian_ = false;
  }

  bool forget() override { return has_failed_ = std::exchange(used_hessian_, false); }
  [[nodiscard]] bool sees_curvature() const override { return true; }

 private:
  Evaluator& evaluator_;
  TruncatedCg solver_;
  bool used_hessian_ = false;
  bool has_failed_ = false;
};

}  // namespace

DirectionPointer make_newton(Evaluator& evaluator) { return std::make_unique<Newton>(evaluator); }
DirectionPointer make_newton_cg(Evaluator& evaluator) { return std::make_unique<NewtonCg>(evaluator); }

}  // namespace orthant::smooth
