// A second opinion on whether an unsymmetric matrix has an eigenvalue that is more wanted than those found.
//
// Restarted Arnoldi favours the corners of the spectrum, and can purge a value that stands out only a little from a
// long side. The power method cannot: a random vector that is propagated by exp(t A), or by powers of A, grows if there
// is such a value, and otherwise dies away.
#pragma once

#include "core/random.hpp"
#include "orthant/iterative/eigs.hpp"

namespace orthant::spectral {

struct Propagation {
  enum class Finding { none, outlier, undecided };

  Finding finding;
  double margin;  ///< If undecided: nothing lies farther beyond the last value than this.
  Vector vector;  ///< For an outlier: it is rich in that one's eigenvector.
};

/// `radius` estimates the spectral radius. A margin of `enough` counts as none.
[[nodiscard]] Propagation search_for_outlier(const LinearOperator& A, const Eigenpairs& found, Which which,
                                             double radius, double enough, Index most_products, Random& random);

}  // namespace orthant::spectral
