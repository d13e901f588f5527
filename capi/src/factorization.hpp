// The factorization handle. C has one function for what are several constructors in C++, so one options struct too.
#pragma once

#include <functional>
#include <memory>

#include "core/field_table.hpp"
#include "matrix.hpp"
#include "orthant/dense/qr.hpp"
#include "orthant/sparse/factorization.hpp"

namespace orthant::capi {

struct FactorizeOptions {
  Ordering ordering = Ordering::automatic;
  ConstIndexView custom_order{};
  std::optional<Triangle> triangle{};
  Pivoting pivoting = Pivoting::none;
  Extent extent = Extent::thin;
  int threads = 0;
};

/// Shared with the operators that apply its inverse, which so follow a refactor.
struct SharedFactorization {
  std::unique_ptr<Factorization> factor;
  /// Factorizes new values in the way that the first were. Only a dense factorization has it.
  std::function<std::unique_ptr<Factorization>(ConstMatrixView)> remake{};
  FactorizeOptions options{};
};

}  // namespace orthant::capi

struct orthant_factorization {
  std::shared_ptr<orthant::capi::SharedFactorization> shared;

  explicit orthant_factorization(orthant::capi::SharedFactorization content)
      : shared(std::make_shared<orthant::capi::SharedFactorization>(std::move(content))) {}
};

template <>
const orthant::Table<orthant::capi::FactorizeOptions>& orthant::table_of();
