// The steps of Goldfarb and Idnani's dual active-set method, for a positive definite Hessian H. From the minimum on a
// working set it brings in one violated constraint after another, dropping those whose multipliers reach zero. It
// needs no feasible start, and since the objective rises with each constraint brought in, no working set returns
// however degenerate the solution is.
#pragma once

#include <vector>

#include "conic/qp/program.hpp"
#include "conic/qp/working_factors.hpp"
#include "core/function_ref.hpp"

namespace orthant::qp {

/// One side of a pair of bounds: sign (value - bound) >= 0.
struct Side {
  Index k;
  double sign;
};

class WorkingSet {
 public:
  /// Writes the objective's gradient at x.
  using Gradient = FunctionRef<void(ConstVectorView x, VectorView gradient)>;

  /// Borrows the program's constraints, whose values may change before each factorize().
  explicit WorkingSet(const Program& program);

  Vector x;

  [[nodiscard]] const std::vector<Side>& sides() const { return sides_; }
  /// The equalities, and the inequalities that x meets to this relative accuracy.
  void propose(std::optional<double> closeness);
  /// Keeps the independent ones among the sides. False if H is not safely positive definite.
  [[nodiscard]] bool factorize(ConstMatrixView H);
  /// False if the working sides imply it.
  bool add(Side side);
  void drop(Index position);

  /// The step to the minimum on the working set, and the multipliers there. With `restores` it also removes the
  /// working sides' violations.
  void find_step(ConstVectorView gradient, VectorView step, bool restores);
  /// The inequality with the most negative multiplier, or -1.
  [[nodiscard]] Index worst_multiplier() const;
  [[nodiscard]] double multiplier(Index position) const { return multipliers_[position]; }
  void copy_multipliers(VectorView all) const;

  /// Goes to that minimum, which also removes the rounding errors of earlier steps.
  void polish(Gradient gradient);
  /// Polishes, and drops sides until every multiplier has the right sign.
  void minimize(Gradient gradient);

  struct Violated {
    Side side;
    double amount;
  };
  /// Of those that are not skipped.
  [[nodiscard]] std::optional<Violated> most_violated();
  void skip(Side side) { is_skipped_[side.k] = true; }
  void skip_none() { std::fill(is_skipped_.begin(), is_skipped_.end(), false); }
  /// Raises the side's multiplier until it holds. False if nothing can give way.
  [[nodiscard]] bool bring_in(Side side);
  /// After that failure, the weights with which the normals cancel: Farkas's, unless rounding was the cause.
  [[nodiscard]] Vector contradiction(Side side) const;

  /// Positive if the side is violated.
  [[nodiscard]] double shortfall(Side side) const;

 private:
  [[nodiscard]] Side side_at(Index position) const { return sides_[static_cast<std::size_t>(position)]; }
  void for_normal(Index k, const auto& visit) const;
  double consider(Side side);

  const Program& program_;
  Index n_;
  WorkingFactors factors_;
  std::vector<Side> sides_;
  Vector normal_;
  Vector step_;
  Vector multipliers_;
  Vector dual_step_;
  BasicVector<bool> is_skipped_;
};

}  // namespace orthant::qp
