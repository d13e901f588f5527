// From a factorization's first solution to a refined and checked one.
#pragma once

#include "core/stopwatch.hpp"
#include "linear/least_squares/reduction.hpp"

namespace orthant::lsq {

struct Finished {
  Matrix X;  ///< In the caller's scale.
  LeastSquaresReport report;
  /// The largest |b - A x| / (|A| |x| + |b|): at rounding level when A x = b has a solution.
  double inconsistency = 0;
};

[[nodiscard]] Finished refine_and_check(const Problem& problem, const Reduction& reduction, double lambda,
                                        const LeastSquaresOptions& options, Stopwatch clock);

/// Takes the worse status, each larger measure and all new warnings.
void merge_into(LeastSquaresReport& total, const LeastSquaresReport& part);

}  // namespace orthant::lsq
