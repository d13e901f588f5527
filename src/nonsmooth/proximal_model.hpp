// What a ProximalOperator is made of, and the parts from which the built-in ones are put together.
#pragma once

#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "orthant/nonsmooth/proximal.hpp"

namespace orthant {

/// None of these functions checks its arguments, and x may be v.
struct detail::ProximalModel {
  std::optional<Index> size{};  ///< Unset if any will do.
  std::function<double(ConstVectorView x)> value{};
  std::function<void(ConstVectorView v, double step, VectorView x)> apply{};
  /// For when the value of the result is at hand: it applies, and returns that value.
  std::function<double(ConstVectorView v, double step, VectorView x)> apply_with_value{};
  std::function<double(ConstVectorView y)> conjugate_value{};
  /// For a separable function: the operator on the variables from `first` on, which are whole groups.
  std::function<void(Index first, ConstVectorView v, double step, VectorView x)> apply_to_block{};
  IndexVector group_offsets{};  ///< Empty if each variable is its own group.
  bool is_set = false;

  /// Applies, and returns the value at the result.
  [[nodiscard]] double step_to(ConstVectorView v, double step, VectorView x) const;
  void require_size(const char* name, Index given) const;
};

namespace nonsmooth {

using Model = detail::ProximalModel;

/// How far outside its domain a point may lie by rounding, relative to its size.
inline constexpr double domain_slack = 1e-9;

[[nodiscard]] inline double indicator(bool is_inside) { return is_inside ? 0 : infinity; }
[[nodiscard]] inline bool is_at_most(double value, double limit) {
  return value <= limit + domain_slack * std::abs(limit);
}

[[nodiscard]] ProximalOperator share(Model model);

/// Finite, and at least 0.
void require_weight(const char* name, double weight);
void require_weights(const char* name, ConstVectorView weights);
void require_positive(const char* name, double value);

/// `support` is the largest y^T x over the set, if that is known.
[[nodiscard]] Model set_model(std::optional<Index> size, std::function<void(ConstVectorView v, VectorView x)> project,
                              std::function<double(ConstVectorView y)> support);

/// A projection lands on a set's edge, where a logarithm is not finite. This moves such an x a little towards a point
/// that is inside the usual sets. False if that gives no finite point.
[[nodiscard]] bool move_off_edge(const Model& set, VectorView x);

}  // namespace nonsmooth
}  // namespace orthant
