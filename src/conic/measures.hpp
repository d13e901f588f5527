// How near a pair of primal and dual points is to optimal.
#pragma once

#include "core/scalar.hpp"
#include "orthant/conic/quadratic_program.hpp"

namespace orthant {

/// An interior-point method goes on to this share of the tolerance, for as long as it gains.
inline constexpr double aimed_share = 0.1;

/// A residual is relative to its right side. Terms that cancel count for this share, which leaves room for their
/// rounding errors.
inline constexpr double cancelled_share = 1e-6;

/// A certificate may need this relative change in the entries of the matrices.
inline constexpr double certificate_tolerance = 1e-9;

struct Measures {
  double objective = 0;
  double dual_objective = 0;
  double primal = infinity;
  double dual = infinity;
  double gap = infinity;

  /// Infinite if any is NaN.
  [[nodiscard]] double worst() const {
    return std::isnan(primal + dual + gap) ? infinity : std::max({primal, dual, gap});
  }

  void copy_to(ProgramReport& report) const {
    report.objective = objective;
    report.dual_objective = dual_objective;
    report.primal_residual = primal;
    report.dual_residual = dual;
    report.duality_gap = gap;
  }
};

}  // namespace orthant
