// The orderings behind compute_ordering, for the factorizations' own use.
#pragma once

#include <string>

#include "orthant/sparse/factorization.hpp"

namespace orthant {

/// A graph is a symmetric matrix of which only the pattern counts.
[[nodiscard]] IndexVector reverse_cuthill_mckee(const SparseMatrix& graph);

/// An order of the columns for QR: every method but colamd works on the pattern of A^T A, even for square A.
[[nodiscard]] IndexVector order_columns(const SparseMatrix& A, Ordering ordering);

/// For FactorCost: the name of the ordering that the options ask for.
[[nodiscard]] std::string ordering_name(const SparseFactorOptions& options);

/// Whether the options leave the ordering to the factorization.
[[nodiscard]] inline bool leaves_order_open(const SparseFactorOptions& options) {
  return options.ordering == Ordering::automatic && options.custom_order.empty();
}

}  // namespace orthant
