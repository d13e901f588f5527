#include "iterative/basis.hpp"

#include "core/blas_scope.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "core/simd.hpp"
#include "dense/entries.hpp"
#include "orthant/core/threads.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "iterative/basis.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

/// sums[0..3] += the products of w with four columns.
void add_four_dots(const double* columns, Index stride, const double* w, Index size, double* sums) {
  auto first = Doubles::zero();
  auto second = first;
  auto third = first;
  auto fourth = first;
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    const auto entries = lanes.load(w + i);
    first = hn::MulAdd(entries, lanes.load(columns + i), first);
    second = hn::MulAdd(entries, lanes.load(columns + stride + i), second);
    third = hn::MulAdd(entries, lanes.load(columns + 2 * stride + i), third);
    fourth = hn::MulAdd(entries, lanes.load(columns + 3 * stride + i), fourth);
  });
  sums[0] += Doubles::sum(first);
  sums[1] += Doubles::sum(second);
  sums[2] += Doubles::sum(third);
  sums[3] += Doubles::sum(fourth);
}

/// w += sign times the combination of four columns.
void add_four_columns(double sign, const double* columns, Index stride, const double* weights, double* w, Index size) {
  const auto first = Doubles::all(sign * weights[0]);
  const auto second = Doubles::all(sign * weights[1]);
  const auto third = Doubles::all(sign * weights[2]);
  const auto fourth = Doubles::all(sign * weights[3]);
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    auto sum = hn::MulAdd(first, lanes.load(columns + i), lanes.load(w + i));
    sum = hn::MulAdd(second, lanes.load(columns + stride + i), sum);
    sum = hn::MulAdd(third, lanes.load(columns + 2 * stride + i), sum);
    lanes.store(hn::MulAdd(fourth, lanes.load(columns + 3 * stride + i), sum), w + i);
  });
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(add_four_dots);
HWY_EXPORT(add_four_columns);

namespace {

/// About half a megabyte of the basis.
Index strip_rows(Index cols) { return std::max<Index>(65536 / (cols + 1) / 64 * 64, 256); }

void add_dots(ConstMatrixView V, Index begin, Index count, const double* w, double* sums) {
  Index j = 0;
  for (; j + 4 <= V.cols(); j += 4)
    HWY_DYNAMIC_DISPATCH(add_four_dots)(&V(begin, j), V.leading_dimension(), w + begin, count, sums + j);
  for (; j < V.cols(); ++j) sums[j] += simd::dot(&V(begin, j), w + begin, count);
}

void add_columns(double sign, ConstMatrixView V, Index begin, Index count, const double* weights, double* w) {
  Index j = 0;
  for (; j + 4 <= V.cols(); j += 4)
    HWY_DYNAMIC_DISPATCH(add_four_columns)(sign, &V(begin, j), V.leading_dimension(), weights + j, w + begin, count);
  for (; j < V.cols(); ++j) simd::axpby(sign * weights[j], &V(begin, j), 1, w + begin, count);
}

}  // namespace

Orthogonalizer::Orthogonalizer(Index most_columns, double allowed)
    : allowed_(allowed), removed_(most_columns), left_(most_columns), partial_sums_(most_columns + 8, thread_count()) {}

double Orthogonalizer::pass(ConstMatrixView V, VectorView w, bool subtract) {
  const Index n = w.size();
  const Index strip = strip_rows(subtract ? V.cols() : 8);
  const int parts = std::min(parts_for(n, V.cols() + 1), static_cast<int>(partial_sums_.cols()));
  const double square = reduce_parts(parts, [&](int part) {
    double* sums = &partial_sums_(0, part);
    std::fill_n(sums, V.cols(), 0.0);
    double own_square = 0;
    for (Index begin = part_begin(n, part, parts), end = part_begin(n, part + 1, parts); begin < end; begin += strip) {
      const Index count = std::min(strip, end - begin);
      if (subtract) add_columns(-1, V, begin, count, removed_.data(), w.data());
      add_dots(V, begin, count, w.data(), sums);
      own_square += simd::sum_squares(1, &w[begin], count);
    }
    return own_square;
  });
  std::copy_n(partial_sums_.data(), V.cols(), left_.data());
  for (int part = 1; part < parts; ++part) simd::axpby(1, &partial_sums_(0, part), 1, left_.data(), V.cols());
  return square > 0x1p-900 && square < infinity ? std::sqrt(square) : kernels::norm2(w);
}

double Orthogonalizer::extend(ConstMatrixView V, VectorView w, VectorView coefficients) {
  constexpr int most_subtractions = 3;
  const double original = pass(V, w, false);
  double length = original;
  for (int round = 0; kernels::norm_inf(left_.segment(0, V.cols())) > allowed_ * length; ++round) {
    if (round == most_subtractions) return 0;
    std::swap(removed_, left_);
    kernels::axpy(1, removed_.segment(0, V.cols()), coefficients.segment(0, V.cols()));
    length = pass(V, w, true);
    if (length <= 2 * epsilon * original) return 0;
  }
  if (length < std::numeric_limits<double>::min()) return 0;
  kernels::scale(1 / length, w);
  return length;
}

void Orthogonalizer::extend_randomly(ConstMatrixView V, VectorView w, Random& random) {
  Vector discarded(V.cols());
  for (double& entry : w) entry = random.uniform(-1, 1);
  if (V.cols() >= V.rows() || extend(V, w, discarded) == 0) kernels::fill(w, 0);
}

void Orthogonalizer::begin(ConstVectorView start, VectorView w, Random& random) {
  const ConstMatrixView nothing(nullptr, w.size(), 0);
  if (!start.empty()) kernels::copy(start, w);
  if (start.empty() || extend(nothing, w, {}) == 0) extend_randomly(nothing, w, random);
}

Projector::Projector(Index most_columns, Index most_vectors)
    : partial_sums_(most_columns * most_vectors + 8, thread_count()) {}

void Projector::project(ConstMatrixView V, std::span<const ConstVectorView> vectors, MatrixView products) {
  const Index n = V.rows();
  const Index strip = strip_rows(V.cols()) / 2;
  const int parts = std::min(parts_for(n, V.cols() + 1), static_cast<int>(partial_sums_.cols()));
  static_cast<void>(reduce_parts(parts, [&](int part) {
    std::fill_n(&partial_sums_(0, part), partial_sums_.rows(), 0.0);
    for (Index begin = part_begin(n, part, parts), end = part_begin(n, part + 1, parts); begin < end; begin += strip) {
      double* sums = &partial_sums_(0, part);
      for (const ConstVectorView w : vectors) {
        add_dots(V, begin, std::min(strip, end - begin), w.data(), sums);
        sums += V.cols();
      }
    }
    return 0.0;
  }));
  for (Index j = 0; j < products.cols(); ++j) {
    for (Index i = 0; i < V.cols(); ++i) {
      products(i, j) = 0;
      for (int part = 0; part < parts; ++part) products(i, j) += partial_sums_(j * V.cols() + i, part);
    }
  }
}

Matrix apply_to_columns(const LinearOperator& A, ConstMatrixView X, Transpose transpose) {
  auto Y = Matrix::uninitialized(transpose == Transpose::no ? A.rows() : A.cols(), X.cols());
  A.model().apply_to_block(X, Y, transpose);
  return Y;
}

void add_combination(ConstMatrixView V, ConstVectorView c, VectorView y) {
  parallel_for(y.size(), V.cols(), [&](Index begin, Index end) {
    for (const Index strip = strip_rows(8); begin < end; begin += strip)
      add_columns(1, V, begin, std::min(strip, end - begin), c.data(), y.data());
  });
}

void rotate_basis(MatrixView V, ConstMatrixView Q) {
  reserve_blas_buffers(parts_for(V.rows(), V.cols()));
  parallel_for(V.rows(), V.cols(), [&](Index begin, Index end) {
    const Index strip = std::min(strip_rows(V.cols() + Q.cols()), end - begin);
    auto rotated = Matrix::uninitialized(strip, Q.cols());
    for (; begin < end; begin += strip) {
      const Index count = std::min(strip, end - begin);
      blas::gemm(1.0, V.block(begin, 0, count, V.cols()), Q, 0.0, rotated.block(0, 0, count, Q.cols()));
      copy_entries(rotated.block(0, 0, count, Q.cols()), V.block(begin, 0, count, Q.cols()));
    }
  });
}

}  // namespace orthant
#endif
