// Argument checks. Each takes the argument's name as the caller knows it, for the message.
#pragma once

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

/// The operands of y = op(A) x have the right lengths and share no memory.
void require_product_operands(Index rows, Index cols, ConstVectorView x, ConstVectorView y, Transpose transpose);

/// A size as the 32-bit integer that BLAS and LAPACK take.
[[nodiscard]] int blas_int(Index size);

}  // namespace orthant
