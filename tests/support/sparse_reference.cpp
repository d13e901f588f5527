#include "support/sparse_reference.hpp"

#include <cmath>
#include <sstream>

#include "core/random.hpp"
#include "support/check.hpp"
#include "support/files.hpp"

namespace orthant::testing {

SparseMatrix random_sparse(Index rows, Index cols, Index per_row, std::uint64_t seed, double shift) {
  Random random(seed);
  std::vector<SparseEntry> entries;
  entries.reserve(static_cast<std::size_t>(rows * (per_row + 1)));
  for (Index k = 0; k < rows * per_row; ++k)
    entries.push_back({random.below(rows), random.below(cols), random.uniform(-1, 1)});
  for (Index i = 0; i < std::min(rows, cols) && shift != 0; ++i) entries.push_back({i, i, shift});
  return SparseMatrix::from_entries(rows, cols, entries);
}

Vector times(const SparseMatrix& A, ConstVectorView x) {
  REQUIRE(A.cols() == x.size());
  const ConstIndexView offsets = A.row_offsets();
  const auto columns = A.column_indices();
  const ConstVectorView values = A.values();
  Vector y(A.rows());
  for (Index i = 0; i < A.rows(); ++i) {
    long double sum = 0;
    for (Index k = offsets[i]; k < offsets[i + 1]; ++k) sum += static_cast<long double>(values[k]) * x[columns[k]];
    y[i] = static_cast<double>(sum);
  }
  return y;
}

double backward_error(const SparseMatrix& A, ConstVectorView x, ConstVectorView b) {
  SparseMatrix magnitudes = A;
  for (double& value : magnitudes.values()) value = std::abs(value);
  const auto largest = [](ConstVectorView v) { return distance(v, Vector(v.size())); };
  const double residual = distance(times(A, x), b);
  if (residual == 0 || residual == inf) return residual;
  return residual / (largest(times(magnitudes, Vector(A.cols(), 1))) * largest(x) + largest(b));
}

double relative_residual(const SparseMatrix& A, ConstVectorView x, ConstVectorView b) {
  Vector r = times(A, x);
  for (Index i = 0; i < r.size(); ++i) r[i] -= b[i];
  return two_norm(r) / two_norm(b);
}

std::string CollectionMatrix::path() const { return data_path("matrices/" + file); }

std::vector<CollectionMatrix> matrix_collection() {
  std::istringstream table(read_file(data_path("matrices/expected.tsv")));
  std::vector<CollectionMatrix> rows;
  std::string rest_of_line;
  for (CollectionMatrix row; std::getline(table, rest_of_line) && table >> row.file >> row.rows >> row.cols >>
                                                                      row.nonzeros >> row.kind >> row.frobenius_norm;) {
    rows.push_back(row);
  }
  REQUIRE(!rows.empty());
  return rows;
}

}  // namespace orthant::testing
