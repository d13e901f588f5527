#include "core/permute.hpp"

#include <numeric>

#include "core/checks.hpp"

namespace orthant {

IndexVector natural_order(Index size) {
  auto order = IndexVector::uninitialized(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

IndexVector inverse_order(ConstIndexView order) {
  auto inverse = IndexVector::uninitialized(order.size());
  for (Index i = 0; i < order.size(); ++i) inverse[order[i]] = i;
  return inverse;
}

int parity(ConstIndexView order) {
  IndexVector sorted(order);
  int sign = 1;
  for (Index i = 0; i < sorted.size(); ++i) {
    for (; sorted[i] != i; sign = -sign) std::swap(sorted[i], sorted[sorted[i]]);
  }
  return sign;
}

void require_permutation(std::string_view name, ConstIndexView order, Index size) {
  require_match(name, order.size(), "entries", "the matrix", size, "to order");
  BasicVector<bool> seen(size);
  for (Index i = 0; i < size; ++i) {
    if (order[i] < 0 || order[i] >= size || std::exchange(seen[order[i]], true)) {
      fail(ErrorCode::invalid_argument, "{}[{}] is {}, but a permutation holds each of 0 to {} once", name, i, order[i],
           size - 1);
    }
  }
}

}  // namespace orthant
