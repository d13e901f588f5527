// Argument checks. Each takes the argument's name as the caller knows it, for the message.
#pragma once

#include <cmath>

#include <limits>
#include <string_view>

#include "core/fail.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// The position of the first NaN or Inf, or -1.
template <Scalar T = double>
[[nodiscard]] Index find_non_finite(VectorIn<T> x);

template <Scalar T = double>
void require_finite(std::string_view name, VectorIn<T> x);
template <Scalar T = double>
void require_finite(std::string_view name, MatrixIn<T> A);

/// "b has 3 entries, but A has 4 rows" comes from ("b", 3, "entries", "A", 4, "rows").
void require_match(std::string_view name, Index size, std::string_view unit, std::string_view other_name,
                   Index other_size, std::string_view other_unit);

void require_square(std::string_view name, Index rows, Index cols);

/// B is finite and has a row for each of A. A single column is called b in the message.
void require_right_side(ConstMatrixView B, Index rows);

/// The option `start` is empty, or finite and of this size.
void require_start(ConstVectorView start, Index size);

/// The operands of y = op(A) x have the right lengths and share no memory.
void require_product_operands(Index rows, Index cols, ConstVectorView x, ConstVectorView y, Transpose transpose);

/// A matrix counts as symmetric when no entry differs from its mirror image by more than this times |A|_1.
template <Scalar T>
inline constexpr Real<T> symmetry_tolerance = 256 * std::numeric_limits<Real<T>>::epsilon();

/// Whether mirrored entries differ by no more than rounding, given the sums of magnitudes in their two rows or columns.
/// A norm of the whole matrix would let one large entry excuse any difference elsewhere.
template <Scalar T = double>
bool is_rounding_asymmetry(double difference, double first_sum, double second_sum) {
  return std::isfinite(difference) &&
         difference <= symmetry_tolerance<T> * std::sqrt(first_sum) * std::sqrt(second_sum);
}

// The ways in which a factorization can refuse its matrix, worded once.
[[noreturn]] void reject_asymmetry(std::string_view name, Index row, Index column);
[[noreturn]] void reject_singular(std::string_view evidence);
[[noreturn]] void reject_indefinite(Index pivot);
[[noreturn]] void reject_overflow();

/// A size as the 32-bit integer that BLAS and LAPACK take.
[[nodiscard]] int blas_int(Index size);

}  // namespace orthant
