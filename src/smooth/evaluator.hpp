// The objective as the methods see it: every derivative exists, is counted, and has been checked for its size.
#pragma once

#include "orthant/smooth/minimize.hpp"
#include "smooth/box.hpp"

namespace orthant::smooth {

/// A point with its value and gradient.
struct Iterate {
  Vector x;
  Vector gradient;
  double value = infinity;

  explicit Iterate(Index size) : x(Vector::uninitialized(size)), gradient(Vector::uninitialized(size)) {}
};

class Evaluator {
 public:
  /// Counts in `report`.
  Evaluator(const Objective& objective, ConstVectorView x0, Box box, MinimizeReport& report);

  /// Infinity outside the domain.
  [[nodiscard]] double value(ConstVectorView x);

  /// Sets the value at point.x. It leaves the gradient for finish(), unless that comes at no extra cost.
  void begin(Iterate& point);
  /// Sets the gradient, after begin() found a finite value.
  void finish(Iterate& point);
  void evaluate(Iterate& point);

  [[nodiscard]] Hessian hessian(const Iterate& point);
  /// The Hessian by its products. It borrows the point, which must not change meanwhile.
  [[nodiscard]] LinearOperator hessian_operator(const Iterate& point);

  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] ConstVectorView start() const { return x0_; }
  /// Of the gradient, also by differences.
  [[nodiscard]] Index gradient_count() const {
    return has_gradient() ? report_.gradient_evaluations : report_.value_evaluations / (2 * size_ + 1);
  }
  [[nodiscard]] bool has_gradient() const { return objective_.gradient || objective_.value_and_gradient; }

  /// The gradient at any point; NaN outside the domain.
  void gradient_at(ConstVectorView x, VectorView gradient);

 private:
  [[nodiscard]] Matrix difference_hessian(const Iterate& point);

  const Objective& objective_;
  Box box_;
  MinimizeReport& report_;
  Index size_;
  Vector typical_;  // empty unless a derivative may have to be approximated
  ConstVectorView x0_;
  Vector spare_gradient_;
  bool gradient_is_ready_ = false;
};

}  // namespace orthant::smooth
