#include "models/factors/nmf_start.hpp"

#include "core/kernels.hpp"
#include "core/random.hpp"
#include "models/factors/leading_subspace.hpp"

namespace orthant::models {

// NNDSVD (Boutsidis and Gallopoulos) keeps the heavier of the two nonnegative parts of each singular pair. A start
// needs only rough pairs. Components for which there is none keep their random entries, made small.
FactorPair first_factors(const DesignMatrix& X, double mean, const NmfOptions& options) {
  const Index k = options.components;
  const bool is_random = options.initial == NmfStart::random;
  const double size = (is_random ? 2 : 0.01) * std::sqrt(mean / static_cast<double>(k));
  FactorPair start{Matrix(X.rows(), k), Matrix(X.cols(), k)};
  Random random(static_cast<std::uint64_t>(options.seed));
  for (Matrix* factor : {&start.U, &start.V}) {
    for (double& entry : factor->values()) entry = size * random.uniform();
  }
  if (is_random || mean == 0) return start;

  LeadingSubspace subspace(X.rows(), X.cols(), k + 8);
  const auto times = [&](ConstMatrixView B, Transpose transpose) { return X.times(B, transpose); };
  Svd<double> pairs;
  for (int steps = 0; steps < 3; ++steps) pairs = subspace.step(times);
  const auto part = [](ConstVectorView x, double sign) {
    Vector kept(x);
    for (double& entry : kept) entry = std::max(sign * entry, 0.0);
    return kept;
  };
  for (Index c = 0; c < std::min(k, pairs.values.size()) && pairs.values[c] > 1e-12 * pairs.values[0]; ++c) {
    double heaviest = 0;
    for (const double sign : {1.0, -1.0}) {
      const Vector u = part(pairs.U.column(c), sign);
      const Vector v = part(pairs.V.column(c), sign);
      const double weight = kernels::norm2(u) * kernels::norm2(v);
      if (weight <= heaviest) continue;
      heaviest = weight;
      kernels::axpby(std::sqrt(pairs.values[c] * weight) / kernels::norm2(u), u, 0, start.U.column(c));
      kernels::axpby(std::sqrt(pairs.values[c] * weight) / kernels::norm2(v), v, 0, start.V.column(c));
    }
  }
  return start;
}

}  // namespace orthant::models
