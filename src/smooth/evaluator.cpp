#include "smooth/evaluator.hpp"

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "smooth/differences.hpp"
#include "smooth/hessian.hpp"

namespace orthant::smooth {
namespace {

double in_domain(double value) { return std::isnan(value) ? infinity : value; }

}  // namespace

Evaluator::Evaluator(const Objective& objective, ConstVectorView x0, Box box, MinimizeReport& report)
    : objective_(objective), box_(box), report_(report), size_(x0.size()), x0_(x0) {
  if (!objective.value && !objective.value_and_gradient)
    fail(ErrorCode::invalid_argument, "the objective needs a value or a value_and_gradient");
  require_finite("x0", x0);
  if (!has_gradient()) typical_ = typical_sizes(x0);
}

double Evaluator::value(ConstVectorView x) {
  ++report_.value_evaluations;
  if (objective_.value) return in_domain(call_user(objective_.value, x));
  ++report_.gradient_evaluations;
  if (spare_gradient_.size() != size_) spare_gradient_ = Vector(size_);
  return in_domain(call_user(objective_.value_and_gradient, x, spare_gradient_));
}

void Evaluator::begin(Iterate& point) {
  gradient_is_ready_ = static_cast<bool>(objective_.value_and_gradient);
  if (!gradient_is_ready_) {
    point.value = value(point.x);
    return;
  }
  ++report_.value_evaluations;
  ++report_.gradient_evaluations;
  point.value = in_domain(call_user(objective_.value_and_gradient, point.x, point.gradient));
}

void Evaluator::finish(Iterate& point) {
  if (std::exchange(gradient_is_ready_, true)) return;
  if (objective_.gradient) {
    ++report_.gradient_evaluations;
    call_user(objective_.gradient, point.x, point.gradient);
    return;
  }
  const auto function = [this](ConstVectorView x, VectorView result) { result[0] = value(x); };
  differentiate(function, point.x, {&point.value, 1}, typical_, box_, {point.gradient.data(), 1, size_});
}

void Evaluator::evaluate(Iterate& point) {
  begin(point);
  if (point.value < infinity) finish(point);
}

void Evaluator::gradient_at(ConstVectorView x, VectorView gradient) {
  Iterate point(size_);
  kernels::copy(x, point.x);
  evaluate(point);
  point.value < infinity ? kernels::copy(point.gradient, gradient)
                         : kernels::fill(gradient, std::numeric_limits<double>::quiet_NaN());
}

Matrix Evaluator::difference_hessian(const Iterate& point) {
  Matrix H(size_, size_);
  if (objective_.hessian_product) {
    Vector unit(size_);
    for (Index j = 0; j < size_; unit[j++] = 0) {
      unit[j] = 1;
      ++report_.hessian_evaluations;
      call_user(objective_.hessian_product, point.x, unit, H.column(j));
    }
  } else {
    // A gradient that is itself a difference is noisy, and takes wider steps.
    Vector sizes = typical_sizes(x0_);
    for (Index j = 0; j < size_ && !has_gradient(); ++j) sizes[j] = 20 * std::max(sizes[j], std::abs(point.x[j]));
    differentiate([this](ConstVectorView x, VectorView g) { gradient_at(x, g); }, point.x, point.gradient, sizes, box_,
                  H, Order::second);
  }
  for (Index j = 0; j < size_; ++j) {
    for (Index i = 0; i < j; ++i) H(i, j) = H(j, i) = (H(i, j) + H(j, i)) / 2;
  }
  return H;
}

Hessian Evaluator::hessian(const Iterate& point) {
  if (!objective_.hessian) return difference_hessian(point);
  ++report_.hessian_evaluations;
  Hessian H = call_user(objective_.hessian, point.x);
  require_order(H, size_);
  return H;
}

LinearOperator Evaluator::hessian_operator(const Iterate& point) {
  if (objective_.hessian_product) {
    return {size_, size_, [this, &point](ConstVectorView v, VectorView product) {
              ++report_.hessian_evaluations;
              call_user(objective_.hessian_product, point.x, v, product);
            }};
  }
  if (objective_.hessian) {
    return {size_, size_, [H = std::make_shared<const Hessian>(hessian(point))](ConstVectorView v, VectorView product) {
              multiply(*H, v, product);
            }};
  }
  const double reach = std::max(kernels::norm2(point.x), kernels::norm2(typical_sizes(x0_))) *
                       (has_gradient() ? std::sqrt(epsilon) : std::cbrt(epsilon));
  return {size_, size_,
          [this, &point, reach, moved = std::make_shared<Iterate>(size_)](ConstVectorView v, VectorView product) {
            const double length = kernels::norm2(v);
            kernels::fill(product, length > 0 ? std::numeric_limits<double>::quiet_NaN() : 0);
            for (double step = reach / length; length > 0 && std::abs(step) * length > epsilon * reach; step /= -4) {
              kernels::copy(point.x, moved->x);
              kernels::axpy(step, v, moved->x);
              evaluate(*moved);
              if (moved->value == infinity) continue;
              kernels::axpby(1 / step, moved->gradient, 0, product);
              kernels::axpy(-1 / step, point.gradient, product);
              return;
            }
          }};
}

}  // namespace orthant::smooth
