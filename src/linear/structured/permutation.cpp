#include "orthant/linear/permutation.hpp"

#include "core/checks.hpp"
#include "core/permute.hpp"

namespace orthant {

Permutation::Permutation(ConstIndexView order) : order_(order) { require_permutation("order", order, order.size()); }

Permutation Permutation::inverse() const { return Permutation(inverse_order(order_)); }

LogDeterminant<double> Permutation::log_determinant() const { return {.sign = static_cast<double>(parity(order_))}; }

void Permutation::apply(MatrixView B, Transpose transpose) const {
  require_match("B", B.rows(), "rows", "the permutation", size(), "columns");
  permute_rows(order_, B, transpose);
}

void Permutation::apply_inverse(MatrixView B, Transpose transpose) const {
  permute_rows(order_, B, transpose == Transpose::no ? Transpose::yes : Transpose::no);
}

Vector Permutation::operator*(ConstVectorView x) const {
  Vector y(x);
  apply(as_column(y));
  return y;
}

Permutation Permutation::operator*(const Permutation& other) const {
  require_match("the second permutation", other.size(), "rows", "the first", size(), "columns");
  IndexVector order = other.order_;
  permute_rows(order_, as_column(order));
  return Permutation(order);
}

}  // namespace orthant
