// The factorization handle. C has one function for what are several constructors in C++, so one options struct too.
#pragma once

#include <functional>
#include <memory>

#include "core/field_table.hpp"
#include "matrix.hpp"
#include "orthant/dense/qr.hpp"
#include "orthant/sparse/ldlt.hpp"

namespace orthant::capi {

struct FactorizeOptions {
  Ordering ordering = Ordering::automatic;
  ConstIndexView custom_order{};
  std::optional<Triangle> triangle{};
  Pivoting pivoting = Pivoting::none;
  Extent extent = Extent::thin;
  int threads = 0;

  SymmetricKind kind = SparseLdltOptions{}.kind;
  ConstVectorView signs{};
  double regularization = SparseLdltOptions{}.regularization;
  Index max_refinements = SparseLdltOptions{}.max_refinements;
  bool lu_fallback = SparseLdltOptions{}.lu_fallback;
};

/// Shared with the operators that apply its inverse, which so follow a refactor.
struct SharedFactorization {
  std::shared_ptr<Factorization> factor;
  /// Factorizes new values in the way that the first were: for dense and banded factorizations.
  std::function<std::unique_ptr<Factorization>(const orthant_matrix*)> remake{};
  std::shared_ptr<const Factorization> borrowed{};
  FactorizeOptions options{};
};

}  // namespace orthant::capi

struct orthant_factorization {
  std::shared_ptr<orthant::capi::SharedFactorization> shared;

  explicit orthant_factorization(orthant::capi::SharedFactorization content)
      : shared(std::make_shared<orthant::capi::SharedFactorization>(std::move(content))) {}
};

namespace orthant::capi {

inline SharedFactorization& content_of(const orthant_factorization* handle) {
  return *required(handle, "factorization").shared;
}

}  // namespace orthant::capi

template <>
const orthant::Table<orthant::capi::FactorizeOptions>& orthant::table_of();
