#include "models/factors/leading_subspace.hpp"

#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/iterative/truncated_svd.hpp"

namespace orthant::models {

LeadingSubspace::LeadingSubspace(Index rows, Index cols, Index width) : side_(std::min(rows, cols)), V_(cols, 0) {
  resize(width);
}

void LeadingSubspace::resize(Index width) {
  auto resized = Matrix::uninitialized(V_.rows(), std::min(width, side_));
  const Index kept = std::min(V_.cols(), resized.cols()) * V_.rows();
  std::generate(std::copy_n(V_.data(), kept, resized.data()), resized.values().end(),
                [&] { return random_.uniform(-1, 1); });
  V_ = std::move(resized);
}

Svd<double> LeadingSubspace::step(BlockProduct A) {
  const Matrix basis = DenseQr<double>(A(V_, Transpose::no)).q();
  Svd<double> small = svd(A(basis, Transpose::yes));
  V_ = small.U;
  return {.U = product(basis, small.V), .values = std::move(small.values), .V = std::move(small.U)};
}

Svd<double> LeadingSubspace::shrink(BlockProduct A, double level, Index most) {
  constexpr Index spare = 6;
  // New random columns take a step of their own to mean anything.
  for (bool is_fresh = false;;) {
    Svd<double> found = shrunk(step(A), level);
    const Index count = found.values.size();
    const Index width = V_.cols();
    const Index wanted = std::min({count == width ? 2 * width : count + spare + count / 8, most + spare, side_});
    if (count + spare / 2 > width && wanted > width) {
      resize(wanted);
      is_fresh = true;
    } else if (!std::exchange(is_fresh, false)) {
      if (wanted + spare < width) resize(wanted);
      return found;
    }
  }
}

Svd<double> shrunk(const Svd<double>& triplets, double level) {
  const Index count =
      std::count_if(triplets.values.begin(), triplets.values.end(), [level](double value) { return value > level; });
  Svd<double> kept{.U = copy_of(triplets.U.block(0, 0, triplets.U.rows(), count)),
                   .values = Vector(triplets.values.segment(0, count)),
                   .V = copy_of(triplets.V.block(0, 0, triplets.V.rows(), count))};
  for (double& value : kept.values) value -= level;
  return kept;
}

Matrix scaled_left(const Svd<double>& triplets) {
  Matrix left = triplets.U;
  for (Index k = 0; k < left.cols(); ++k) kernels::scale(triplets.values[k], left.column(k));
  return left;
}

double spectral_norm(const LinearOperator& A, double accuracy) {
  const SingularTriplets largest =
      truncated_svd(A, {.count = 1, .tolerance = std::clamp(accuracy, 1e-14, 0.1), .max_iterations = 50});
  return largest.values[0] + largest.residuals[0];
}

}  // namespace orthant::models
