// The sparse counterparts of reference.hpp.
#pragma once

#include <string>
#include <vector>

#include "orthant/sparse/sparse_matrix.hpp"
#include "support/reference.hpp"

namespace orthant::testing {

/// About `per_row` entries in each row, plus `shift` on the diagonal.
SparseMatrix random_sparse(Index rows, Index cols, Index per_row, std::uint64_t seed, double shift = 0);

Vector times(const SparseMatrix& A, ConstVectorView x);
double backward_error(const SparseMatrix& A, ConstVectorView x, ConstVectorView b);
/// |b - A x|_2 / |b|_2
double relative_residual(const SparseMatrix& A, ConstVectorView x, ConstVectorView b);

/// A row of matrices/expected.tsv in the test data.
struct CollectionMatrix {
  std::string file;
  Index rows = 0;
  Index cols = 0;
  Index nonzeros = 0;
  std::string kind;
  double frobenius_norm = 0;

  [[nodiscard]] std::string path() const;
};

std::vector<CollectionMatrix> matrix_collection();

}  // namespace orthant::testing
