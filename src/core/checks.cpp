#include "core/checks.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <string>

#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "core/short_vectors.hpp"
#include "core/simd.hpp"

namespace orthant {
namespace {

template <Scalar T>
Index first_non_finite(const T* x, Index size) {
  constexpr Index parts_per_scalar = ComplexScalar<T> ? 2 : 1;
  if (simd::all_finite(reinterpret_cast<const Real<T>*>(x), size * parts_per_scalar)) return -1;
  return std::find_if_not(x, x + size, is_finite<T>) - x;
}

Index earliest(Index first, Index second) { return first >= 0 ? first : second; }

template <Scalar T>
const char* describe(T value) {
  return std::isnan(std::real(value)) || std::isnan(std::imag(value)) ? "NaN" : "infinite";
}

}  // namespace

template <Scalar T>
Index find_non_finite(VectorIn<T> x) {
  if constexpr (!ComplexScalar<T>) {
    if (x.size() <= brief::longest && std::all_of(x.begin(), x.end(), [](T entry) { return std::isfinite(entry); }))
      return -1;
  }
  const auto search = [&](Index begin, Index end) {
    const Index found = first_non_finite(x.data() + begin, end - begin);
    return found < 0 ? found : begin + found;
  };
  return parallel_reduce(x.size(), 1, search, earliest);
}

template <Scalar T>
void require_finite(std::string_view name, VectorIn<T> x) {
  if (const Index i = find_non_finite<T>(x); i >= 0) {
    fail(ErrorCode::non_finite, "{}[{}] is {}; every entry must be finite", name, i, describe(x[i]));
  }
}

template <Scalar T>
void require_finite(std::string_view name, MatrixIn<T> A) {
  if (A.empty()) return;
  const auto search = [&](Index begin, Index end) -> Index {
    for (Index j = begin; j < end; ++j) {
      if (first_non_finite(&A(0, j), A.rows()) >= 0) return j;
    }
    return -1;
  };
  if (const Index j = parallel_reduce(A.cols(), A.rows(), search, earliest); j >= 0) {
    const Index i = first_non_finite(&A(0, j), A.rows());
    fail(ErrorCode::non_finite, "{}({}, {}) is {}; every entry must be finite", name, i, j, describe(A(i, j)));
  }
}

#define ORTHANT_INSTANTIATE(T)                                    \
  template Index find_non_finite<T>(VectorIn<T>);                 \
  template void require_finite<T>(std::string_view, VectorIn<T>); \
  template void require_finite<T>(std::string_view, MatrixIn<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

void require_match(std::string_view name, Index size, std::string_view unit, std::string_view other_name,
                   Index other_size, std::string_view other_unit) {
  if (size != other_size) {
    fail(ErrorCode::size_mismatch, "{} has {} {}, but {} has {} {}; they must match", name, size, unit, other_name,
         other_size, other_unit);
  }
}

void require_square(std::string_view name, Index rows, Index cols) {
  if (rows != cols) fail(ErrorCode::size_mismatch, "{} is {} x {}, but must be square", name, rows, cols);
}

void require_right_side(ConstMatrixView B, Index rows) {
  if (B.cols() == 1) {
    require_match("b", B.rows(), "entries", "A", rows, "rows");
    require_finite("b", B.column(0));
  } else {
    require_match("B", B.rows(), "rows", "A", rows, "rows");
    require_finite("B", B);
  }
}

void require_start(ConstVectorView start, Index size) {
  if (!start.empty()) require_match("start", start.size(), "entries", "the problem", size, "unknowns");
  require_finite("start", start);
}

void require_product_operands(Index rows, Index cols, ConstVectorView x, ConstVectorView y, Transpose transpose) {
  const bool plain = transpose == Transpose::no;
  require_match("x", x.size(), "entries", "A", plain ? cols : rows, plain ? "columns" : "rows");
  require_match("y", y.size(), "entries", "A", plain ? rows : cols, plain ? "rows" : "columns");
  const std::less<> before;
  if (before(x.begin(), y.end()) && before(y.begin(), x.end())) {
    fail(ErrorCode::invalid_argument, "x and y overlap in memory; give the product a vector of its own");
  }
}

void reject_asymmetry(std::string_view name, Index row, Index column) {
  fail(ErrorCode::not_symmetric, "this method needs a symmetric matrix, but {0}({1}, {2}) does not match {0}({2}, {1})",
       name, row, column);
}

void reject_singular(std::string_view evidence) {
  fail(ErrorCode::singular,
       "the matrix is singular: {}; least squares (method svd or lsqr) gives the minimum-norm solution", evidence);
}

void reject_indefinite(Index pivot) {
  fail(ErrorCode::not_positive_definite,
       "the matrix is not positive definite: the pivot of row {} is not positive; use LDL^T or LU", pivot);
}

void reject_overflow() { fail(ErrorCode::non_finite, "the factorization overflowed; scale the matrix down"); }

int blas_int(Index size) {
  if (size > std::numeric_limits<int>::max()) {
    fail(ErrorCode::too_large, "the size {} exceeds {}, the most that BLAS and LAPACK take", size,
         std::numeric_limits<int>::max());
  }
  return static_cast<int>(size);
}

namespace detail {

void check_range(const char* what, Index begin, Index count, Index size) {
  if (begin < 0 || count < 0 || count > size - begin) {
    fail(ErrorCode::invalid_argument, "{}: {} from position {} do not fit in the {} that exist", what, count, begin,
         size);
  }
}

Index element_count(Index rows, Index cols) {
  if (rows < 0 || cols < 0) fail(ErrorCode::invalid_argument, "a matrix cannot be {} x {}", rows, cols);
  Index count = 0;
  if (__builtin_mul_overflow(rows, cols, &count)) {
    fail(ErrorCode::too_large, "a {} x {} matrix has more than 2^63 entries", rows, cols);
  }
  return count;
}

void check_layout(const void* data, Index rows, Index cols, Index leading_dimension) {
  if (element_count(rows, cols) == 0) return;
  if (data == nullptr) fail(ErrorCode::invalid_argument, "the data of a {} x {} matrix is null", rows, cols);
  if (leading_dimension < rows) {
    fail(ErrorCode::invalid_argument, "the leading dimension is {}, but must be at least the {} rows",
         leading_dimension, rows);
  }
}

}  // namespace detail
}  // namespace orthant
