#include "plain.hpp"

namespace orthant::testing {
namespace {

template <class Entry>
Plain tabulate(Index rows, Index cols, const Entry& entry) {
  Plain A(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) A.entries(i, j) = entry(i, j);
  }
  return A;
}

}  // namespace

Plain Plain::diagonal(const Plain& values) {
  const Index size = values.entries.rows();
  return tabulate(size, size, [&](Index i, Index j) { return i == j ? values.entries(i, 0) : 0; });
}

Plain Plain::op(Transpose transpose) const {
  if (transpose == Transpose::no) return *this;
  return tabulate(entries.cols(), entries.rows(), [&](Index i, Index j) {
    return transpose == Transpose::yes ? entries(j, i) : std::conj(entries(j, i));
  });
}

Plain Plain::triangle(Triangle kept, Diagonal diagonal) const {
  return tabulate(entries.rows(), entries.cols(), [&](Index i, Index j) -> Complex {
    if (i == j) return diagonal == Diagonal::unit ? 1 : entries(i, j);
    return (i > j) == (kept == Triangle::lower) ? entries(i, j) : 0;
  });
}

Plain Plain::rows_in(ConstIndexView order) const {
  return tabulate(order.size(), entries.cols(), [&](Index i, Index j) { return entries(order[i], j); });
}

Plain operator*(const Plain& A, const Plain& B) {
  REQUIRE(A.entries.cols() == B.entries.rows());
  return tabulate(A.entries.rows(), B.entries.cols(), [&](Index i, Index j) {
    Complex sum = 0;
    for (Index k = 0; k < A.entries.cols(); ++k) sum += A.entries(i, k) * B.entries(k, j);
    return sum;
  });
}

Plain operator*(Complex alpha, const Plain& A) {
  return tabulate(A.entries.rows(), A.entries.cols(), [&](Index i, Index j) { return alpha * A.entries(i, j); });
}

Plain operator+(const Plain& A, const Plain& B) {
  return tabulate(A.entries.rows(), A.entries.cols(),
                  [&](Index i, Index j) { return A.entries(i, j) + B.entries(i, j); });
}

double gap(const Plain& A, const Plain& B) {
  const auto parts = [](const Plain& M) {
    return ConstMatrixView(reinterpret_cast<const double*>(M.entries.data()), 2 * M.entries.rows(), M.entries.cols());
  };
  return distance(parts(A), parts(B));
}

Plain random_complex(Index rows, Index cols, std::uint64_t seed) {
  const Matrix parts = random_matrix(2 * rows, cols, seed);
  return tabulate(rows, cols, [&](Index i, Index j) { return Complex(parts(2 * i, j), parts(2 * i + 1, j)); });
}

}  // namespace orthant::testing
