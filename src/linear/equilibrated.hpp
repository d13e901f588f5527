// Solving with A through a factorization of R A C, where the diagonal R and C bring every row and column to a
// largest entry near 1. That makes pivots comparable, and lets any matrix fit the range of single precision.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "orthant/core/factorization.hpp"

namespace orthant {

/// Powers of two, so that scaling makes no rounding error.
struct Scaling {
  Vector rows;
  Vector columns;

  static Scaling none(Index size) { return {.rows = Vector(size, 1), .columns = Vector(size, 1)}; }
  /// R = C near 1 / sqrt(magnitudes), which keeps a matrix symmetric.
  static Scaling symmetric(Vector magnitudes);
};

class Equilibrated {
 public:
  Equilibrated(Scaling scaling, std::unique_ptr<Factorization> factor, std::optional<std::string> ordering = {})
      : scaling_(std::move(scaling)), factor_(std::move(factor)), ordering_(std::move(ordering)) {}
  Equilibrated(Scaling scaling, std::unique_ptr<BasicFactorization<float>> factor)
      : scaling_(std::move(scaling)), single_factor_(std::move(factor)) {}

  /// B = op(A)^-1 B
  void solve_in_place(MatrixView B, Transpose transpose = Transpose::no) const;

  /// The backward error of x in the scaled system, given r = b - A x. Unlike the caller's own, it does not overlook
  /// small rows and columns.
  [[nodiscard]] double scaled_backward_error(ConstVectorView r, ConstVectorView x, ConstVectorView b) const;

  [[nodiscard]] const Scaling& scaling() const { return scaling_; }
  [[nodiscard]] const std::optional<std::string>& ordering() const { return ordering_; }

 private:
  void solve_in_single_precision(MatrixView B, Transpose transpose) const;

  Scaling scaling_;
  std::unique_ptr<Factorization> factor_;
  std::unique_ptr<BasicFactorization<float>> single_factor_;
  std::optional<std::string> ordering_;
};

}  // namespace orthant
