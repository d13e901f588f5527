// Steepest descent in three norms: the direction of length 1 in that norm along which f falls fastest.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "orthant/dense/blas.hpp"
#include "smooth/direction.hpp"

namespace orthant::smooth {
namespace {

class Steepest final : public Direction {
 public:
  Steepest(MinimizeMethod method, const MinimizeOptions& options)
      : method_(method), inverse_metric_(options.inverse_metric), knows_step_(options.step_size || options.lipschitz) {}

  bool propose(const Iterate& point, VectorView d) override {
    if (method_ == MinimizeMethod::steepest_l1) {
      const Index steepest = blas::iamax(point.gradient);
      kernels::fill(d, 0);
      d[steepest] = -point.gradient[steepest];
    } else if (method_ == MinimizeMethod::steepest_quadratic && inverse_metric_) {
      inverse_metric_->apply(point.gradient, d);
      kernels::scale(-1, d);
    } else {
      kernels::axpby(-1, point.gradient, 0, d);
    }
    return false;
  }

  [[nodiscard]] LineSearch usual_search() const override {
    return knows_step_ ? LineSearch::fixed : LineSearch::armijo;
  }

 private:
  MinimizeMethod method_;
  std::optional<LinearOperator> inverse_metric_;
  bool knows_step_;
};

}  // namespace

DirectionPointer make_steepest(MinimizeMethod method, Index size, const MinimizeOptions& options) {
  if (method == MinimizeMethod::steepest_quadratic) {
    if (!options.inverse_metric)
      fail(ErrorCode::invalid_argument, "method is steepest_quadratic, which needs an inverse_metric");
    require_match("inverse_metric", options.inverse_metric->rows(), "rows", "x0", size, "entries");
  }
  return std::make_unique<Steepest>(method, options);
}

}  // namespace orthant::smooth
