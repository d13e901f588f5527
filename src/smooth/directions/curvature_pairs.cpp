#include "smooth/directions/curvature_pairs.hpp"

#include <array>

#include "core/kernels.hpp"
#include "core/parallel.hpp"

namespace orthant::smooth {

CurvaturePairs::CurvaturePairs(Index size, Index memory)
    : W_(Matrix::uninitialized(size, 2 * memory)),
      gram_(2 * memory, 2 * memory),
      products_(2 * memory, 3),
      projector_(2 * memory, 3) {}

void CurvaturePairs::add(const Iterate& from, const Iterate& to) {
  const auto bend_of = [&](Index begin, Index end) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (Index i = begin; i < end; ++i) sum += (to.x[i] - from.x[i]) * (to.gradient[i] - from.gradient[i]);
    return sum;
  };
  const double bend = parallel_reduce(W_.rows(), 2, bend_of);
  if (!(bend > 0 && bend < infinity)) {
    projector_.project(w(), std::array{to.gradient.view()}, products_.block(0, 2, 2 * count_, 1));
    return;
  }
  const Index memory = W_.cols() / 2;
  newest_ = count_ < memory ? count_++ : (newest_ + 1) % memory;
  const VectorView step = W_.column(2 * newest_);
  const VectorView change = W_.column(2 * newest_ + 1);
  kernels::subtract(to.x, from.x, step);
  kernels::subtract(to.gradient, from.gradient, change);
  projector_.project(w(), std::array<ConstVectorView, 3>{step, change, to.gradient},
                     products_.block(0, 0, 2 * count_, 3));
  for (Index i = 0; i < 2 * count_; ++i) {
    for (const Index k : {0, 1}) gram_(i, 2 * newest_ + k) = gram_(2 * newest_ + k, i) = products_(i, k);
  }
}

}  // namespace orthant::smooth
