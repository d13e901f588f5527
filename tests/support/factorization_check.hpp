// Checking any factorization against dense LU of the same matrix.
#pragma once

#include "orthant/dense/lu.hpp"
#include "support/check.hpp"
#include "support/reference.hpp"

namespace orthant::testing {

/// `condition_slack` is the factor by which its condition estimate may differ.
inline void check_against_dense(const Factorization& factor, const Matrix& A, double condition_slack = 1.0001) {
  const DenseLu dense(A);
  const Matrix B = random_matrix(A.rows(), 2, 5);
  for (const Transpose transpose : {Transpose::no, Transpose::yes}) {
    CHECK(distance(factor.solve(B, transpose), dense.solve(B, transpose)) < 1e-10);
  }
  CHECK(factor.log_determinant().log_abs == doctest::Approx(dense.log_determinant().log_abs));
  CHECK(factor.log_determinant().sign == dense.log_determinant().sign);
  CHECK(std::abs(std::log(factor.condition_estimate() / dense.condition_estimate())) < std::log(condition_slack));
}

}  // namespace orthant::testing
