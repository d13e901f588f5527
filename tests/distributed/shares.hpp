// Cutting a whole problem, which every rank of a test makes alike, down to one rank's rows.
#pragma once

#include "orthant/distributed/distributed.hpp"

namespace orthant::testing {

/// The first call starts MPI, as any of the library's would.
inline int rank_count() {
  static_cast<void>(distributed::share_of(MPI_COMM_WORLD, 0));
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

inline bool is_last_rank() {
  const int size = rank_count();
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank == size - 1;
}

/// Equal shares; or with a gap, none for the first rank and uneven ones for the others.
inline distributed::Share own_share(Index rows, bool has_gap) {
  const Index size = rank_count();
  if (!has_gap || size == 1) return distributed::share_of(MPI_COMM_WORLD, rows);
  const Index rank = distributed::share_of(MPI_COMM_WORLD, size).first;
  const auto edge = [&](Index of) { return of == 0 ? 0 : rows * (of - 1) * (of - 1) / ((size - 1) * (size - 1)); };
  return {edge(rank), edge(rank + 1) - edge(rank)};
}

inline ConstVectorView rows_of(ConstVectorView x, distributed::Share own) { return x.segment(own.first, own.count); }
inline ConstMatrixView rows_of(ConstMatrixView A, distributed::Share own) {
  return A.block(own.first, 0, own.count, A.cols());
}

inline SparseMatrix rows_of(const SparseMatrix& A, distributed::Share own) {
  if (own.count == 0) return {};
  IndexVector offsets(A.row_offsets().segment(own.first, own.count + 1));
  const Index skipped = offsets[0];
  for (Index& offset : offsets) offset -= skipped;
  const Index count = offsets[own.count];
  return SparseMatrix::from_csr(own.count, A.cols(), offsets, A.column_indices().segment(skipped, count),
                                A.values().segment(skipped, count));
}

inline Vector whole_of(ConstVectorView part, distributed::Share own, Index rows) {
  Vector whole(rows);
  std::copy(part.begin(), part.end(), whole.begin() + own.first);
  MPI_Allreduce(MPI_IN_PLACE, whole.data(), static_cast<int>(rows), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return whole;
}

}  // namespace orthant::testing
