// Convex functions that are known through their proximal operators, and convex sets through their projections.
#pragma once

#include <memory>

#include "orthant/conic/polyhedron.hpp"
#include "orthant/smooth/objective.hpp"

namespace orthant {
namespace detail {
struct ProximalModel;
}

/// A convex function g, with its operator: the x that minimises g(x) + |x - v|^2 / (2 step).
/// A set is the function that is 0 inside and infinite outside. Cheap to copy, and safe to share among threads.
class ORTHANT_API ProximalOperator {
 public:
  using Value = std::function<double(ConstVectorView x)>;
  /// v and x never overlap.
  using Apply = std::function<void(ConstVectorView v, double step, VectorView x)>;

  ProximalOperator(Value value, Apply apply);
  explicit ProximalOperator(std::shared_ptr<const detail::ProximalModel> model);
  /// A set, by its projection.
  [[nodiscard]] static ProximalOperator set(std::function<void(ConstVectorView v, VectorView x)> project);
  /// A sum of functions of one variable each, which coordinate descent can take.
  [[nodiscard]] static ProximalOperator separable(std::function<double(Index j, double x)> value,
                                                  std::function<double(Index j, double v, double step)> apply);

  /// A point counts as inside a set if its projection moves it by at most a relative 1e-9.
  [[nodiscard]] double value(ConstVectorView x) const;
  /// NaN or Inf in v is an error.
  [[nodiscard]] Vector operator()(ConstVectorView v, double step = 1) const;
  /// For inner loops: it checks only the sizes and the step. x may be v itself.
  void apply(ConstVectorView v, double step, VectorView x) const;

  /// For the library's own use.
  [[nodiscard]] const detail::ProximalModel& model() const noexcept { return *model_; }

  // Copying in place of moving keeps a moved-from operator usable.
  ProximalOperator(const ProximalOperator&) = default;
  ProximalOperator& operator=(const ProximalOperator&) = default;
  ~ProximalOperator() = default;

 private:
  std::shared_ptr<const detail::ProximalModel> model_;
};

/// No weight, radius or width may be negative. A matrix is the vector of its columns, one after another.
namespace prox {

[[nodiscard]] ORTHANT_API ProximalOperator zero();
/// weight |x|_1, or the sum of weights[j] |x[j]|
[[nodiscard]] ORTHANT_API ProximalOperator l1(double weight = 1);
[[nodiscard]] ORTHANT_API ProximalOperator weighted_l1(Vector weights);
/// weight |x|_2
[[nodiscard]] ORTHANT_API ProximalOperator l2(double weight = 1);
/// weight |x|_2^2 / 2
[[nodiscard]] ORTHANT_API ProximalOperator squared_l2(double weight = 1);
/// l1_weight |x|_1 + l2_weight |x|_2^2 / 2
[[nodiscard]] ORTHANT_API ProximalOperator elastic_net(double l1_weight, double l2_weight);
/// weight times the sum of the 2-norms of consecutive groups of these sizes, each times its own weight if given
[[nodiscard]] ORTHANT_API ProximalOperator group_l2(const IndexVector& sizes, double weight = 1, Vector weights = {});
/// weight |x|_inf
[[nodiscard]] ORTHANT_API ProximalOperator l_infinity(double weight = 1);
/// weight times the sum of x^2 / 2 where |x| <= width, and of width (|x| - width / 2) elsewhere
[[nodiscard]] ORTHANT_API ProximalOperator huber(double width = 1, double weight = 1);
/// weight times the sum of max(0, 1 - x[j])
[[nodiscard]] ORTHANT_API ProximalOperator hinge(double weight = 1);
/// weight times the sum of the singular values
[[nodiscard]] ORTHANT_API ProximalOperator nuclear_norm(Index rows, Index cols, double weight = 1);

/// An empty vector leaves that side open.
[[nodiscard]] ORTHANT_API ProximalOperator box(Vector lower, Vector upper);
[[nodiscard]] ORTHANT_API ProximalOperator nonnegative();
/// x >= 0, with this sum
[[nodiscard]] ORTHANT_API ProximalOperator simplex(double total = 1);
[[nodiscard]] ORTHANT_API ProximalOperator l1_ball(double radius = 1);
[[nodiscard]] ORTHANT_API ProximalOperator l2_ball(double radius = 1);
[[nodiscard]] ORTHANT_API ProximalOperator l_infinity_ball(double radius = 1);
/// normal^T x = offset
[[nodiscard]] ORTHANT_API ProximalOperator hyperplane(Vector normal, double offset);
/// normal^T x <= offset
[[nodiscard]] ORTHANT_API ProximalOperator half_space(Vector normal, double offset);
/// A x = b. Rows may repeat, but not contradict.
[[nodiscard]] ORTHANT_API ProximalOperator affine_set(const Coefficients& A, ConstVectorView b);
/// Unless it is a box, each projection solves a QP.
[[nodiscard]] ORTHANT_API ProximalOperator polyhedron(const Polyhedron& set);
/// x[0] is at least the 2-norm of the other entries.
[[nodiscard]] ORTHANT_API ProximalOperator second_order_cone();
/// The symmetric positive semidefinite matrices of this order.
[[nodiscard]] ORTHANT_API ProximalOperator semidefinite_cone(Index order);

/// g*(y), the largest y^T x - g(x). Its operator follows from Moreau's decomposition, for any g. Its value at a point
/// of your choice is known only if g is built in, and otherwise throws `unsupported`; no method needs that.
[[nodiscard]] ORTHANT_API ProximalOperator conjugate(const ProximalOperator& g);

}  // namespace prox

/// The least g(z) + |z - x|^2 / (2 width) over z: a smooth function below g, with the same minimisers.
[[nodiscard]] ORTHANT_API Objective moreau_envelope(const ProximalOperator& g, double width);

}  // namespace orthant
