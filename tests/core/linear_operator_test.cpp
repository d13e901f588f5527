#include "orthant/core/linear_operator.hpp"

#include "support/check.hpp"

using namespace orthant;

TEST_CASE("an operator applies its functions and checks its operands") {
  const auto sum = [](ConstVectorView x, VectorView y) { y[0] = x[0] + x[1]; };
  const auto spread = [](ConstVectorView x, VectorView y) { y[0] = y[1] = x[0]; };
  const LinearOperator A(1, 2, sum, spread);
  CHECK(A * Vector{3, 4} == Vector{7});
  Vector y(2);
  A.apply(Vector{5}, y, Transpose::yes);
  CHECK(y == Vector{5, 5});

  CHECK_ERROR(A * Vector(3), size_mismatch, "x has 3 entries, but A has 2 columns");
  CHECK_ERROR(A.apply(y, y.segment(0, 1)), invalid_argument, "overlap");
  CHECK_ERROR(LinearOperator(1, 2, sum).apply(Vector{5}, y, Transpose::yes), invalid_argument, "no transpose");
  CHECK_ERROR(LinearOperator(1, 2, nullptr), invalid_argument, "empty");
}

TEST_CASE("a diagonal operator scales each entry") {
  CHECK(LinearOperator::diagonal({2, 3}) * Vector{1, -1} == Vector{2, -3});
  CHECK_ERROR(LinearOperator::diagonal({1, testing::not_a_number}), non_finite, "entries[1] is NaN");
}
