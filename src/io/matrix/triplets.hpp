// From the sizes and entries that a file lists to a sparse matrix.
#pragma once

#include "core/chunked_list.hpp"
#include "core/team.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

enum class Storage { general, symmetric, skew_symmetric, hermitian };

struct MatrixShape {
  Storage storage = Storage::general;
  Index rows = 0;
  Index cols = 0;
  Index entries = 0;  ///< How many the body should list. Only a claim.
};

struct Triplet {
  ColumnIndex row;
  ColumnIndex column;
  double value;
};

/// These throw a LineError.
void check_dimensions(const MatrixShape& shape);
void check_emptiness(const MatrixShape& shape);

/// These rows of the matrix, with the other triangle filled in if it has symmetry. Repeated entries are summed.
[[nodiscard]] SparseMatrix assemble_triplets(const std::string& path, const MatrixShape& shape, RowRange rows,
                                             const ChunkedList<Triplet>& triplets);

}  // namespace orthant
