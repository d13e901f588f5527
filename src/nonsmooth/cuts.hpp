// The model of a convex function as the largest of its linear minorants, written around a centre:
//
//     f(centre + d) >= f(centre) - error + subgradient^T d
#pragma once

#include <vector>

#include "orthant/conic/polyhedron.hpp"
#include "smooth/evaluator.hpp"

namespace orthant::nonsmooth {

struct Cut {
  Vector subgradient;
  double error = 0;
  double weight = 0;  ///< Its multiplier in the last subproblem.
};

class CutModel {
 public:
  /// Borrows the completed constraints.
  CutModel(const smooth::Iterate& centre, const Polyhedron& constraints);

  [[nodiscard]] const Vector& centre() const { return centre_; }
  [[nodiscard]] double centre_value() const { return centre_value_; }
  [[nodiscard]] std::vector<Cut>& cuts() { return cuts_; }

  /// Returns the new cut's error.
  double add(const smooth::Iterate& point);
  void move_centre(const smooth::Iterate& point);
  /// The most by which a cut has lain above the function, beyond rounding. For a convex function it is 0.
  [[nodiscard]] double overshoot() const { return overshoot_; }

  /// The LP for the model's least change, in the variables d / length and then change / fall. Its rows are the
  /// constraints and then the cuts. Units in which the solution is near 1 make it as accurate as it can be.
  [[nodiscard]] QuadraticProgram program(double length, double fall) const;
  /// The point that a solution of that program stands for, within its bounds.
  void recover_point(ConstVectorView solution, double length, VectorView x) const;

 private:
  double checked(double error, double terms);

  const Polyhedron& constraints_;
  Vector centre_;
  double centre_value_;
  std::vector<Cut> cuts_;
  double overshoot_ = 0;
};

}  // namespace orthant::nonsmooth
