// The frame of the property suite: seeded awkward problems, none of which may crash or hang a solver, or draw a
// `converged` that a plain check in extended precision refutes. ORTHANT_PROBLEMS sets how many each family gets, and
// ORTHANT_FIRST_SEED where they start.
#pragma once

#include <cmath>
#include <initializer_list>
#include <vector>

#include "core/random.hpp"
#include "orthant/core/report.hpp"
#include "orthant/sparse/sparse_matrix.hpp"
#include "support/check.hpp"

namespace orthant::testing {

/// Its range holds the square of any double.
using Wide = long double;
using WideVector = std::vector<Wide>;

[[nodiscard]] WideVector widened(ConstVectorView x);
/// A x - b, where an empty b is zero.
[[nodiscard]] WideVector misfit(ConstMatrixView A, ConstVectorView x, ConstVectorView b = {});
/// A^T r
[[nodiscard]] WideVector pulled_back(ConstMatrixView A, const WideVector& r);
[[nodiscard]] Wide length(const WideVector& x);
[[nodiscard]] inline Wide length(ConstVectorView x) { return length(widened(x)); }

class Draw : public Random {
 public:
  using Random::Random;

  template <class T>
  T among(std::initializer_list<T> choices) {
    return choices.begin()[below(std::ssize(choices))];
  }
  bool chance(double probability) { return uniform() < probability; }

  /// 0, 1 and small ones often.
  Index size(Index largest = 24);
  /// Half of the time 1, and otherwise from 1e-150 to 1e150.
  double scale();
  /// With entries of about 1 times `scale`: plain, of low rank, with repeated or zero rows or columns, or graded.
  Matrix matrix(Index rows, Index cols, double scale);
  Matrix symmetric(Index size, double scale);
  Vector vector(Index size, double scale);

  std::string story;  ///< What was drawn, for the message of a failure.
};

/// Runs `trial` for each seed. It returns whether the solver converged, after checking that claim, and may let an Error
/// pass. At least `least_share` must converge, so that refusing everything does not pass.
void for_many_problems(double least_share, const std::function<bool(Draw&)>& trial, long usual_count = 100);

/// Whether it converged. Any other status has to come with a warning.
[[nodiscard]] bool converged_or_explained(const Report& report);

/// A solve of a problem whose answer is known.
struct Trial {
  Report report;
  /// Of the answer, as a multiple of the largest error that may be called `converged`.
  double error;
};

/// Judges one method by itself. No claim may be false, any other status needs a warning, at least `least_share` must
/// converge, and at most `most_disowned` may be right to a thousandth of the allowed error without saying so. With
/// ORTHANT_PROBLEMS set, it prints the counts, and ORTHANT_METHOD selects by the start of the name.
struct Expectation {
  double least_share;
  double most_disowned = 0.02;
  long usual_count = 30;  ///< Of problems, without ORTHANT_PROBLEMS.
};
void judge_method(const std::string& name, Expectation expected, const std::function<Trial(Draw&)>& solve);

}  // namespace orthant::testing
