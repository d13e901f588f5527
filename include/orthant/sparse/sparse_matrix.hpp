// A sparse matrix in compressed rows, and its arithmetic.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <limits>
#include <span>
#include <variant>

#include "orthant/core/linear_operator.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// Column indices take 32 bits because a product is bound by memory traffic. The number of entries takes 64.
using ColumnIndex = std::int32_t;
inline constexpr Index max_sparse_dimension = std::numeric_limits<ColumnIndex>::max();

/// What the first row and column are called: 0 in C, 1 in Fortran and Julia.
enum class IndexBase { zero, one };

/// A borrowed array of 32-bit or 64-bit indices.
class IndexArray {
 public:
  template <class Container>
    requires detail::Stores<const Container, const std::int32_t>
  IndexArray(const Container& indices) : narrow_(indices) {}
  template <class Container>
    requires detail::Stores<const Container, const std::int64_t>
  IndexArray(const Container& indices) : wide_(indices) {}

  [[nodiscard]] Index size() const noexcept { return narrow_.size() + wide_.size(); }
  Index operator[](Index i) const noexcept { return wide_.empty() ? narrow_[i] : wide_[i]; }

 private:
  BasicVectorView<const std::int32_t> narrow_;
  BasicVectorView<const std::int64_t> wide_;
};

struct SparseEntry {
  Index row = 0;
  Index column = 0;
  double value = 0;
};

namespace detail {

struct Csr {
  Index cols = 0;
  IndexVector offsets;
  BasicVector<ColumnIndex> columns;
  Vector values;
};

}  // namespace detail

/// However it was built, each row's columns ascend without repeats. Zeros that were given stay in the pattern.
class ORTHANT_API SparseMatrix {
 public:
  SparseMatrix() = default;
  /// The zero matrix.
  explicit SparseMatrix(Index rows, Index cols);
  /// For the library's own use: adopts arrays that are known to be valid.
  explicit SparseMatrix(detail::Csr arrays) noexcept : csr_(std::move(arrays)) {}

  // Assembly copies its input, takes entries in any order and sums duplicates.
  // An index out of range or a value that is not finite is an error.
  [[nodiscard]] static SparseMatrix from_entries(Index rows, Index cols, std::span<const SparseEntry> entries);
  [[nodiscard]] static SparseMatrix from_entries(Index rows, Index cols, std::initializer_list<SparseEntry> entries) {
    return from_entries(rows, cols, std::span(entries.begin(), entries.size()));
  }
  [[nodiscard]] static SparseMatrix from_coo(Index rows, Index cols, IndexArray row_indices, IndexArray column_indices,
                                             ConstVectorView values, IndexBase base = IndexBase::zero);
  [[nodiscard]] static SparseMatrix from_csr(Index rows, Index cols, IndexArray row_offsets, IndexArray column_indices,
                                             ConstVectorView values, IndexBase base = IndexBase::zero);
  [[nodiscard]] static SparseMatrix from_csc(Index rows, Index cols, IndexArray column_offsets, IndexArray row_indices,
                                             ConstVectorView values, IndexBase base = IndexBase::zero);
  /// Leaves out the zeros.
  [[nodiscard]] static SparseMatrix from_dense(ConstMatrixView A);
  [[nodiscard]] static SparseMatrix from_diagonal(ConstVectorView entries);
  [[nodiscard]] static SparseMatrix identity(Index size);

  [[nodiscard]] Index rows() const noexcept { return csr_.offsets.empty() ? 0 : csr_.offsets.size() - 1; }
  [[nodiscard]] Index cols() const noexcept { return csr_.cols; }
  /// The number of stored entries.
  [[nodiscard]] Index nonzeros() const noexcept { return csr_.values.size(); }

  /// Row i holds the entries from row_offsets()[i] up to row_offsets()[i + 1].
  [[nodiscard]] ConstIndexView row_offsets() const;
  [[nodiscard]] BasicVectorView<const ColumnIndex> column_indices() const { return csr_.columns; }
  [[nodiscard]] ConstVectorView values() const { return csr_.values; }
  /// New values keep the pattern, and with it any symbolic analysis.
  [[nodiscard]] VectorView values() { return csr_.values; }

  /// Entry (i, j), found by bisection.
  [[nodiscard]] double operator()(Index i, Index j) const;
  [[nodiscard]] Vector diagonal() const;
  [[nodiscard]] Matrix to_dense() const;

  /// y = op(A) x, with the nonzeros shared evenly among the threads.
  void apply(ConstVectorView x, VectorView y, Transpose transpose = Transpose::no) const;

 private:
  detail::Csr csr_;
};

using DenseOrSparse = std::variant<Matrix, SparseMatrix>;

[[nodiscard]] ORTHANT_API SparseMatrix transpose(const SparseMatrix& A);
/// alpha A + beta B, on the union of the patterns.
[[nodiscard]] ORTHANT_API SparseMatrix add(double alpha, const SparseMatrix& A, double beta, const SparseMatrix& B);

[[nodiscard]] inline SparseMatrix operator+(const SparseMatrix& A, const SparseMatrix& B) { return add(1, A, 1, B); }
[[nodiscard]] inline SparseMatrix operator-(const SparseMatrix& A, const SparseMatrix& B) { return add(1, A, -1, B); }
[[nodiscard]] ORTHANT_API SparseMatrix operator*(double alpha, SparseMatrix A);
[[nodiscard]] ORTHANT_API SparseMatrix operator*(const SparseMatrix& A, const SparseMatrix& B);
[[nodiscard]] ORTHANT_API Vector operator*(const SparseMatrix& A, ConstVectorView x);

/// A sparse matrix as an operator. It borrows the matrix.
[[nodiscard]] ORTHANT_API LinearOperator as_operator(const SparseMatrix& A);
LinearOperator as_operator(const SparseMatrix&&) = delete;

}  // namespace orthant
