// The first factors of an NMF.
#pragma once

#include "models/samples.hpp"

namespace orthant::models {

struct FactorPair {
  Matrix U;
  Matrix V;
};

/// `mean` is that of all the entries of X.
[[nodiscard]] FactorPair first_factors(const DesignMatrix& X, double mean, const NmfOptions& options);

}  // namespace orthant::models
