// The handle of a proximal operator, and the parameters from which a built-in one is made.
#pragma once

#include "boundary.hpp"
#include "core/field_table.hpp"
#include "orthant/nonsmooth/proximal.hpp"

struct orthant_proximal {
  orthant::ProximalOperator function;
};

namespace orthant {

struct ProximalParameters {
  double weight = 1;
  ConstVectorView weights{};
  double l2_weight = 1;
  double width = 1;
  double radius = 1;
  double total = 1;
  ConstVectorView lower{};
  ConstVectorView upper{};
  ConstVectorView normal{};
  double offset = 0;
  ConstIndexView group_sizes{};
  Index rows = 0;
  Index cols = 0;
};

template <>
const Table<ProximalParameters>& table_of();

namespace capi {

inline const ProximalOperator& proximal_of(const orthant_proximal* handle) {
  return required(handle, "the proximal operator").function;
}

}  // namespace capi
}  // namespace orthant
