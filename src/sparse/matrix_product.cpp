// Products of sparse matrices: row i of A B is a combination of rows of B.
#include "core/checks.hpp"
#include "sparse/accumulate.hpp"
#include "sparse/algebra.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant {

SparseMatrix operator*(const SparseMatrix& A, const SparseMatrix& B) {
  require_match("A", A.cols(), "columns", "B", B.rows(), "rows");
  return accumulate_by_rows(A, B.cols(), [&] {
    return [left = CsrView(A), right = CsrView(B)](Index i, const auto& add) {
      left.for_row(i, [&](Index k, double a) { right.for_row(k, [&](Index j, double b) { add(j, a * b); }); });
    };
  });
}

// Each row of R A is used at once, so that product is never stored.
SparseMatrix triple_product(const SparseMatrix& R, const SparseMatrix& A, const SparseMatrix& P) {
  return accumulate_by_rows(R, P.cols(), [&] {
    return [left = CsrView(R), middle = CsrView(A), right = CsrView(P), inner = RowAccumulator(A.cols())](
               Index i, const auto& add) mutable {
      // The rows of A and P that a row of R meets lie far apart, where no hardware prefetcher follows.
      constexpr Index ahead = 3;
      left.for_row(std::min(i + ahead, left.rows - 1), [&](Index k, double /*r*/) {
        prefetch_entries(middle, middle.offsets[k]);
        prefetch_entries(right, right.offsets[k]);
      });
      const auto terms = [&](const auto& add_inner) {
        left.for_row(i, [&](Index k, double r) { middle.for_row(k, [&](Index j, double a) { add_inner(j, r * a); }); });
      };
      for (const Index k : inner.sum(terms))
        right.for_row(k, [&, weight = inner.take(k)](Index j, double p) { add(j, weight * p); });
    };
  });
}

}  // namespace orthant
