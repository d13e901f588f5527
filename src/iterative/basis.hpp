// Keeping a tall basis orthonormal. The work is bound by reading the basis, so what counts is the number of passes.
#pragma once

#include <span>

#include "core/random.hpp"
#include "orthant/core/linear_operator.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// A basis stored in single precision, which halves the traffic. The arithmetic on it stays in double.
using CompressedBasis = BasicMatrixView<const float>;

/// Classical Gram-Schmidt against all columns at once. The pass that subtracts also measures what is left, while each
/// strip of rows is in cache, and the subtraction is repeated for as long as that is too much. So two passes are the
/// rule, and orthogonality is known, not assumed.
class Orthogonalizer {
 public:
  /// `allowed` is the largest cosine between the new vector and the basis.
  Orthogonalizer(Index most_columns, double allowed);

  /// Removes from w its parts along the columns of V, adds their sizes to `coefficients`, and normalizes w.
  /// Returns the length that w had left. That is 0, and w undefined, if w lay in the span of V.
  double extend(ConstMatrixView V, VectorView w, VectorView coefficients);
  /// The same against all columns of V but the last, which receives w.
  double extend_compressed(BasicMatrixView<float> V, VectorView w, VectorView coefficients);

  /// Makes w the unit vector along `start`, or a random one if that is empty or zero.
  void begin(ConstVectorView start, VectorView w, Random& random);

  /// Makes w a random unit vector orthogonal to V, or zero if V spans everything.
  void extend_randomly(ConstMatrixView V, VectorView w, Random& random);

 private:
  enum class Pass { measure, subtract, both };

  /// To subtract is w -= V removed_, and to measure is left_ = V^T w. Returns |w|.
  template <class T>
  double pass(BasicMatrixView<const T> V, VectorView w, Pass kind);
  template <class T>
  double remove_parts(BasicMatrixView<const T> V, VectorView w, VectorView coefficients, double allowed);

  double allowed_;
  Vector removed_;
  Vector left_;
  Matrix partial_sums_;
};

/// Products of a basis with several vectors in one pass over it.
class Projector {
 public:
  Projector(Index most_columns, Index most_vectors);

  /// Column j of `products` becomes V^T vectors[j].
  void project(ConstMatrixView V, std::span<const ConstVectorView> vectors, MatrixView products);

 private:
  Matrix partial_sums_;
};

/// op(A) X
[[nodiscard]] Matrix apply_to_columns(const LinearOperator& A, ConstMatrixView X, Transpose transpose = Transpose::no);

/// y += V c
void add_combination(ConstMatrixView V, ConstVectorView c, VectorView y);
void add_combination(CompressedBasis V, ConstVectorView c, VectorView y);

/// w *= factor, and `copy` becomes w.
void scale_and_compress(double factor, VectorView w, BasicVectorView<float> copy);

/// The first Q.cols() columns of V become V Q, without a second copy of V.
void rotate_basis(MatrixView V, ConstMatrixView Q);

}  // namespace orthant
