// The directions along which some constraints keep their values, to first order.
#pragma once

#include <optional>

#include "constrained/problem.hpp"
#include "orthant/sparse/ldlt.hpp"

namespace orthant::constrained {

class TangentSpace {
 public:
  /// Of the constraints whose multipliers are not 0, and of all equalities.
  TangentSpace(const Problem& problem, const Point& point, ConstVectorView multipliers);

  void project(VectorView v) const;

 private:
  Vector is_free_;
  std::optional<SparseLdlt> system_;
};

}  // namespace orthant::constrained
