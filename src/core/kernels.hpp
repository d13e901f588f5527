// Parallel SIMD operations on vectors of doubles, for the inner loops of every method.
// They check nothing and allocate nothing. Operands have equal lengths.
#pragma once

#include "orthant/core/vector.hpp"

namespace orthant::kernels {

void fill(VectorView x, double value);
void copy(ConstVectorView from, VectorView to);

/// y = alpha x + beta y. With beta = 0, y is not read.
void axpby(double alpha, ConstVectorView x, double beta, VectorView y);
inline void axpy(double alpha, ConstVectorView x, VectorView y) { axpby(alpha, x, 1, y); }
inline void scale(double alpha, VectorView x) { axpby(alpha, x, 0, x); }
/// difference = a - b, which may be either of them.
void subtract(ConstVectorView a, ConstVectorView b, VectorView difference);
/// y[i] = d[i] x[i]; y may be x.
void multiply(ConstVectorView d, ConstVectorView x, VectorView y);

[[nodiscard]] double dot(ConstVectorView x, ConstVectorView y);

// Each norm is NaN if an entry is.
[[nodiscard]] double norm1(ConstVectorView x);
/// Safe from overflow and underflow in the squares.
[[nodiscard]] double norm2(ConstVectorView x);
[[nodiscard]] double norm_inf(ConstVectorView x);

}  // namespace orthant::kernels
