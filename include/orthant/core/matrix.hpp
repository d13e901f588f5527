// Dense column-major matrices: BasicMatrix owns aligned memory, BasicMatrixView borrows anyone's.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <type_traits>
#include <utility>

#include "orthant/core/vector.hpp"

namespace orthant {
namespace detail {

/// rows * cols, or an error when either is negative or the product overflows.
[[nodiscard]] ORTHANT_API Index element_count(Index rows, Index cols);

/// Throws unless the numbers describe a column-major matrix.
ORTHANT_API void check_layout(const void* data, Index rows, Index cols, Index leading_dimension);

}  // namespace detail

/// A borrowed matrix whose entry (i, j) is data[i + j * leading_dimension]. A Matrix, or a column-major Eigen or
/// Armadillo matrix, converts to it without a copy. The memory must outlive the view.
template <class T>
class BasicMatrixView {
 public:
  using value_type = std::remove_const_t<T>;

  BasicMatrixView() = default;
  BasicMatrixView(T* data, Index rows, Index cols) : BasicMatrixView(data, rows, cols, rows) {}
  BasicMatrixView(T* data, Index rows, Index cols, Index leading_dimension)
      : data_(data), rows_(rows), cols_(cols), leading_dimension_(std::max<Index>({leading_dimension, rows, 1})) {
    detail::check_layout(data, rows, cols, leading_dimension);
  }

  template <class Container>
    requires(!std::same_as<std::remove_cvref_t<Container>, BasicMatrixView> && detail::Stores<Container, T> &&
             detail::TwoDimensional<Container>)
  BasicMatrixView(Container&& container) : BasicMatrixView(borrow(container)) {}

  [[nodiscard]] T* data() const noexcept { return data_; }
  [[nodiscard]] Index rows() const noexcept { return rows_; }
  [[nodiscard]] Index cols() const noexcept { return cols_; }
  [[nodiscard]] Index leading_dimension() const noexcept { return leading_dimension_; }
  [[nodiscard]] bool empty() const noexcept { return rows_ == 0 || cols_ == 0; }
  T& operator()(Index i, Index j) const noexcept { return data_[i + j * leading_dimension_]; }

  [[nodiscard]] BasicVectorView<T> column(Index j) const { return {block(0, j, rows_, 1).data(), rows_}; }

  /// The `rows` by `cols` block whose first entry is (i, j).
  [[nodiscard]] BasicMatrixView block(Index i, Index j, Index rows, Index cols) const {
    detail::check_range("rows", i, rows, rows_);
    detail::check_range("columns", j, cols, cols_);
    return {rows == 0 || cols == 0 ? data_ : &(*this)(i, j), rows, cols, leading_dimension_};
  }

 private:
  template <class Container>
  static BasicMatrixView borrow(Container& matrix) {
    if constexpr (detail::ArmadilloDense<Container>) {
      return {matrix.memptr(), static_cast<Index>(matrix.n_rows), static_cast<Index>(matrix.n_cols)};
    } else if constexpr (requires { matrix.outerStride(); }) {
      if (Container::IsRowMajor != 0 || matrix.innerStride() != 1) {
        detail::throw_error(ErrorCode::invalid_argument, "a matrix view needs column-major data; copy the matrix");
      }
      return {matrix.data(), matrix.rows(), matrix.cols(), matrix.outerStride()};
    } else {
      return {matrix.data(), matrix.rows(), matrix.cols(), matrix.leading_dimension()};
    }
  }

  T* data_ = nullptr;
  Index rows_ = 0;
  Index cols_ = 0;
  Index leading_dimension_ = 1;
};

/// An owning matrix. `Matrix{{1, 2}, {3, 4}}` lists the rows, as on paper; the storage is by columns.
template <class T>
class BasicMatrix {
 public:
  using value_type = T;

  BasicMatrix() = default;
  explicit BasicMatrix(Index rows, Index cols, T value = T{})
      : values_(detail::element_count(rows, cols), value), rows_(rows), cols_(cols) {}
  BasicMatrix(std::initializer_list<std::initializer_list<T>> rows)
      : BasicMatrix(static_cast<Index>(rows.size()), rows.size() == 0 ? 0 : static_cast<Index>(rows.begin()->size())) {
    for (Index i = 0; i < rows_; ++i) {
      const auto& row = rows.begin()[i];
      if (static_cast<Index>(row.size()) != cols_) {
        detail::throw_error(ErrorCode::size_mismatch, "the rows of a matrix must all have the same length");
      }
      for (Index j = 0; j < cols_; ++j) (*this)(i, j) = row.begin()[j];
    }
  }
  explicit BasicMatrix(BasicMatrixView<const T> A) : BasicMatrix(uninitialized(A.rows(), A.cols())) {
    for (Index j = 0; j < cols_ && rows_ > 0; ++j) std::copy_n(&A(0, j), rows_, &(*this)(0, j));
  }

  BasicMatrix(const BasicMatrix&) = default;
  BasicMatrix(BasicMatrix&& other) noexcept
      : values_(std::move(other.values_)), rows_(std::exchange(other.rows_, 0)), cols_(std::exchange(other.cols_, 0)) {}
  BasicMatrix& operator=(BasicMatrix other) noexcept {
    values_ = std::move(other.values_);
    rows_ = other.rows_;
    cols_ = other.cols_;
    return *this;
  }
  ~BasicMatrix() = default;

  /// For a matrix that is about to be overwritten: saves a pass over the memory.
  [[nodiscard]] static BasicMatrix uninitialized(Index rows, Index cols) {
    BasicMatrix A;
    A.values_ = BasicVector<T>::uninitialized(detail::element_count(rows, cols));
    A.rows_ = rows;
    A.cols_ = cols;
    return A;
  }

  [[nodiscard]] static BasicMatrix identity(Index size) {
    BasicMatrix A(size, size);
    for (Index i = 0; i < size; ++i) A(i, i) = T{1};
    return A;
  }

  [[nodiscard]] T* data() noexcept { return values_.data(); }
  [[nodiscard]] const T* data() const noexcept { return values_.data(); }
  [[nodiscard]] Index rows() const noexcept { return rows_; }
  [[nodiscard]] Index cols() const noexcept { return cols_; }
  [[nodiscard]] Index leading_dimension() const noexcept { return std::max<Index>(rows_, 1); }
  [[nodiscard]] bool empty() const noexcept { return values_.empty(); }
  T& operator()(Index i, Index j) noexcept { return values_[i + j * rows_]; }
  const T& operator()(Index i, Index j) const noexcept { return values_[i + j * rows_]; }

  /// All entries, column after column.
  [[nodiscard]] BasicVectorView<T> values() { return values_; }
  [[nodiscard]] BasicVectorView<const T> values() const { return values_; }

  [[nodiscard]] BasicMatrixView<T> view() { return {data(), rows_, cols_}; }
  [[nodiscard]] BasicMatrixView<const T> view() const { return {data(), rows_, cols_}; }
  [[nodiscard]] BasicVectorView<T> column(Index j) { return view().column(j); }
  [[nodiscard]] BasicVectorView<const T> column(Index j) const { return view().column(j); }
  [[nodiscard]] BasicMatrixView<T> block(Index i, Index j, Index rows, Index cols) {
    return view().block(i, j, rows, cols);
  }
  [[nodiscard]] BasicMatrixView<const T> block(Index i, Index j, Index rows, Index cols) const {
    return view().block(i, j, rows, cols);
  }

  friend bool operator==(const BasicMatrix&, const BasicMatrix&) = default;

 private:
  BasicVector<T> values_;
  Index rows_ = 0;
  Index cols_ = 0;
};

using Matrix = BasicMatrix<double>;
using MatrixView = BasicMatrixView<double>;
using ConstMatrixView = BasicMatrixView<const double>;

/// The matrix counterparts of VectorIn and VectorOut.
template <class T>
using MatrixIn = std::type_identity_t<BasicMatrixView<const T>>;
template <class T>
using MatrixOut = std::type_identity_t<BasicMatrixView<T>>;

/// The element type of anything that converts to a view.
template <class Container>
using ScalarOf = std::remove_const_t<detail::ElementOf<Container>>;

/// A view of x as a matrix of one column.
template <class Container>
[[nodiscard]] BasicMatrixView<detail::ElementOf<Container>> as_column(Container&& x) {
  const BasicVectorView<detail::ElementOf<Container>> view(x);
  return {view.data(), view.size(), 1};
}

}  // namespace orthant
