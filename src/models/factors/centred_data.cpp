#include "models/factors/centred_data.hpp"

#include "core/blas_scope.hpp"
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "dense/entries.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::models {

CentredData::CentredData(Features X, ConstVectorView means, ConstVectorView deviations, bool copies)
    : means_(means),
      scales_(reciprocals(Vector(deviations))),
      copy_(copies ? dense_copy_of(X) : Matrix()),
      dense_(copies ? copy_.view() : X.dense()),
      X_(dense_, copies ? nullptr : X.sparse()) {
  for (Index j = 0; j < copy_.cols(); ++j) {
    for (double& entry : copy_.column(j)) entry = (entry - means_[j]) * scales_[j];
    means_[j] = 0;
    scales_[j] = 1;
  }
}

Matrix CentredData::times(ConstMatrixView V) const {
  Matrix scaled = copy_of(V);
  for (Index k = 0; k < V.cols(); ++k) kernels::multiply(scales_, scaled.column(k), scaled.column(k));
  Matrix image = X_.times(scaled);
  for (Index k = 0; k < V.cols(); ++k) {
    const double mean = kernels::dot(means_, scaled.column(k));
    for (double& entry : image.column(k)) entry -= mean;
  }
  return image;
}

Matrix CentredData::transposed_times(ConstMatrixView U) const {
  Matrix image = X_.times(U, Transpose::yes);
  for (Index k = 0; k < U.cols(); ++k) {
    const double total = std::reduce(U.column(k).begin(), U.column(k).end());
    for (Index j = 0; j < cols(); ++j) image(j, k) = scales_[j] * (image(j, k) - total * means_[j]);
  }
  return image;
}

LinearOperator CentredData::as_operator() const {
  const auto apply = [this, scaled = Vector(cols())](ConstVectorView v, VectorView image) mutable {
    kernels::multiply(scales_, v, scaled);
    X_.multiply(scaled, image);
    const double mean = kernels::dot(means_, scaled);
    for (double& entry : image) entry -= mean;
  };
  const auto apply_transposed = [this](ConstVectorView u, VectorView image) {
    X_.correlate(u, image);
    kernels::axpy(-std::reduce(u.begin(), u.end()), means_, image);
    kernels::multiply(scales_, image, image);
  };
  return {rows(), cols(), apply, apply_transposed};
}

Matrix CentredData::gram() const {
  Matrix G = copy_of(X_.gram(natural_order(cols()), means_, Vector(rows(), 1)).block(0, 0, cols(), cols()));
  for (Index j = 0; j < cols(); ++j) {
    for (Index i = 0; i < cols(); ++i) G(i, j) *= scales_[i] * scales_[j];
  }
  return G;
}

// The columns go in with length 1, which no range of single precision troubles. Its sums are kept short.
Matrix CentredData::rough_gram(ConstVectorView column_norms) const {
  constexpr Index height = 384;
  constexpr Index strips_in_a_sum = 16;
  const Index p = cols();
  const int parts = thread_count();
  std::vector<Matrix> sums(static_cast<std::size_t>(parts));
  reserve_blas_buffers(parts);
  std::vector<BasicMatrix<float>> partials(sums.size());
  const auto edge = [&](int part) { return part_begin(rows(), part, parts); };
  parallel_strides(parts, edge, strips_in_a_sum * height, [&](int part, Index begin, Index end) {
    Matrix& sum = sums[static_cast<std::size_t>(part)];
    BasicMatrix<float>& partial = partials[static_cast<std::size_t>(part)];
    if (sum.empty()) {
      sum = Matrix(p, p);
      partial = BasicMatrix<float>(p, p);
    }
    auto strip = BasicMatrix<float>::uninitialized(height, p);
    for (Index first = begin; first < end; first += height) {
      const Index count = std::min(height, end - first);
      for (Index j = 0; j < p; ++j) {
        const double* from = &dense_(first, j);
        const double mean = means_[j];
        const double scale = column_norms[j] > 0 ? scales_[j] / column_norms[j] : 0;
        float* to = &strip(0, j);
        for (Index i = 0; i < count && j + 1 < p; i += 8) __builtin_prefetch(from + dense_.leading_dimension() + i);
        for (Index i = 0; i < count; ++i) to[i] = static_cast<float>((from[i] - mean) * scale);
      }
      blas::syrk(1.0F, strip.block(0, 0, count, p), 1.0F, partial, Triangle::upper, Transpose::yes);
    }
    for (Index j = 0; j < p; ++j) {
      for (Index i = 0; i <= j; ++i)
        sum(i, j) += column_norms[i] * column_norms[j] * std::exchange(partial(i, j), 0.0F);
    }
  });
  for (std::size_t part = 1; part < sums.size(); ++part) kernels::axpy(1, sums[part].values(), sums[0].values());
  mirror(sums[0], Triangle::upper);
  return std::move(sums[0]);
}

}  // namespace orthant::models
