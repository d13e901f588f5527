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

/// Entries of a basis in either precision, as doubles.
template <class Lanes, class T>
HWY_INLINE Doubles::Vec load_basis(Lanes lanes, const T* from) {
  const hn::Rebind<T, Doubles::Tag> narrow;
  if constexpr (std::is_same_v<T, double>) {
    return lanes.load(from);
  } else if constexpr (std::is_same_v<Lanes, Doubles>) {
    return hn::PromoteTo(Doubles::tag, hn::LoadU(narrow, from));
  } else {
    std::array<T, hn::MaxLanes(Doubles::tag)> padded{};
    std::copy_n(from, lanes.used, padded.begin());
    return hn::PromoteTo(Doubles::tag, hn::LoadU(narrow, padded.data()));
  }
}

/// sums += V^T w, four columns at a time.
template <class T>
HWY_INLINE void add_dots_of(BasicMatrixView<const T> V, const double* w, double* sums) {
  const Index stride = V.leading_dimension();
  Index j = 0;
  for (; j + 4 <= V.cols(); j += 4) {
    const T* columns = &V(0, j);
    auto first = Doubles::zero();
    auto second = first;
    auto third = first;
    auto fourth = first;
    for_each_register(V.rows(), [&](auto lanes, Index i) HWY_ATTR {
      const auto entries = lanes.load(w + i);
      first = hn::MulAdd(entries, load_basis(lanes, columns + i), first);
      second = hn::MulAdd(entries, load_basis(lanes, columns + stride + i), second);
      third = hn::MulAdd(entries, load_basis(lanes, columns + 2 * stride + i), third);
      fourth = hn::MulAdd(entries, load_basis(lanes, columns + 3 * stride + i), fourth);
    });
    sums[j] += Doubles::sum(first);
    sums[j + 1] += Doubles::sum(second);
    sums[j + 2] += Doubles::sum(third);
    sums[j + 3] += Doubles::sum(fourth);
  }
  for (; j < V.cols(); ++j) {
    sums[j] += sum_over_registers(V.rows(), [w, column = &V(0, j)](auto lanes, Index i, auto sum) HWY_ATTR {
      return hn::MulAdd(lanes.load(w + i), load_basis(lanes, column + i), sum);
    });
  }
}

/// w += sign V weights, four columns at a time.
template <class T>
HWY_INLINE void add_columns_of(double sign, BasicMatrixView<const T> V, const double* weights, double* w) {
  const Index stride = V.leading_dimension();
  Index j = 0;
  for (; j + 4 <= V.cols(); j += 4) {
    const T* columns = &V(0, j);
    const auto first = Doubles::all(sign * weights[j]);
    const auto second = Doubles::all(sign * weights[j + 1]);
    const auto third = Doubles::all(sign * weights[j + 2]);
    const auto fourth = Doubles::all(sign * weights[j + 3]);
    for_each_register(V.rows(), [&](auto lanes, Index i) HWY_ATTR {
      auto sum = hn::MulAdd(first, load_basis(lanes, columns + i), lanes.load(w + i));
      sum = hn::MulAdd(second, load_basis(lanes, columns + stride + i), sum);
      sum = hn::MulAdd(third, load_basis(lanes, columns + 2 * stride + i), sum);
      lanes.store(hn::MulAdd(fourth, load_basis(lanes, columns + 3 * stride + i), sum), w + i);
    });
  }
  for (; j < V.cols(); ++j) {
    const T* column = &V(0, j);
    const auto weight = Doubles::all(sign * weights[j]);
    for_each_register(V.rows(), [&](auto lanes, Index i) HWY_ATTR {
      lanes.store(hn::MulAdd(weight, load_basis(lanes, column + i), lanes.load(w + i)), w + i);
    });
  }
}

// Highway cannot export a template.
void add_double_dots(ConstMatrixView V, const double* w, double* sums) { add_dots_of(V, w, sums); }
void add_float_dots(CompressedBasis V, const double* w, double* sums) { add_dots_of(V, w, sums); }
void add_double_columns(double sign, ConstMatrixView V, const double* weights, double* w) {
  add_columns_of(sign, V, weights, w);
}
void add_float_columns(double sign, CompressedBasis V, const double* weights, double* w) {
  add_columns_of(sign, V, weights, w);
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(add_double_dots);
HWY_EXPORT(add_float_dots);
HWY_EXPORT(add_double_columns);
HWY_EXPORT(add_float_columns);

namespace {

/// About half a megabyte of the basis.
Index strip_rows(Index cols) { return std::max<Index>(65536 / (cols + 1) / 64 * 64, 256); }

template <class T>
void add_dots(BasicMatrixView<const T> V, Index begin, Index count, const double* w, double* sums) {
  if (V.cols() == 0) return;
  if constexpr (std::is_same_v<T, double>) {
    HWY_DYNAMIC_DISPATCH(add_double_dots)(V.block(begin, 0, count, V.cols()), w + begin, sums);
  } else {
    HWY_DYNAMIC_DISPATCH(add_float_dots)(V.block(begin, 0, count, V.cols()), w + begin, sums);
  }
}

template <class T>
void add_columns(double sign, BasicMatrixView<const T> V, Index begin, Index count, const double* weights, double* w) {
  if (V.cols() == 0) return;
  if constexpr (std::is_same_v<T, double>) {
    HWY_DYNAMIC_DISPATCH(add_double_columns)(sign, V.block(begin, 0, count, V.cols()), weights, w + begin);
  } else {
    HWY_DYNAMIC_DISPATCH(add_float_columns)(sign, V.block(begin, 0, count, V.cols()), weights, w + begin);
  }
}

void add_in_strips(const auto V, ConstVectorView c, VectorView y) {
  parallel_for(y.size(), V.cols(), [&](Index begin, Index end) {
    for (const Index strip = strip_rows(8); begin < end; begin += strip)
      add_columns(1, V, begin, std::min(strip, end - begin), c.data(), y.data());
  });
}

}  // namespace

Orthogonalizer::Orthogonalizer(Index most_columns, double allowed)
    : allowed_(allowed), removed_(most_columns), left_(most_columns), partial_sums_(most_columns + 8, thread_count()) {}

template <class T>
double Orthogonalizer::pass(BasicMatrixView<const T> V, VectorView w, Pass kind) {
  const bool subtract = kind != Pass::measure;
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
      if (kind != Pass::subtract) add_dots(V, begin, count, w.data(), sums);
      own_square += simd::sum_squares(1, &w[begin], count);
    }
    return own_square;
  });
  std::copy_n(partial_sums_.data(), V.cols(), left_.data());
  for (int part = 1; part < parts; ++part) simd::axpby(1, &partial_sums_(0, part), 1, left_.data(), V.cols());
  return square > 0x1p-900 && square < infinity ? std::sqrt(square) : kernels::norm2(w);
}

template <class T>
double Orthogonalizer::remove_parts(BasicMatrixView<const T> V, VectorView w, VectorView coefficients, double allowed) {
  constexpr int most_subtractions = 3;
  const double original = pass(V, w, Pass::measure);
  double length = original;
  for (int round = 0; kernels::norm_inf(left_.segment(0, V.cols())) > allowed * length; ++round) {
    if (round == most_subtractions) return 0;
    std::swap(removed_, left_);
    kernels::axpy(1, removed_.segment(0, V.cols()), coefficients.segment(0, V.cols()));
    // Single precision cannot be measured more finely than it is after a subtraction that cancels little.
    const bool is_final = std::is_same_v<T, float> && kernels::norm2(removed_.segment(0, V.cols())) < 0.999 * length;
    length = pass(V, w, is_final ? Pass::subtract : Pass::both);
    if (length <= 2 * epsilon * original) return 0;
  }
  return length < std::numeric_limits<double>::min() ? 0 : length;
}

double Orthogonalizer::extend(ConstMatrixView V, VectorView w, VectorView coefficients) {
  const double length = remove_parts(V, w, coefficients, allowed_);
  if (length != 0) kernels::scale(1 / length, w);
  return length;
}

double Orthogonalizer::extend_compressed(BasicMatrixView<float> V, VectorView w, VectorView coefficients) {
  const CompressedBasis known = V.block(0, 0, V.rows(), V.cols() - 1);
  const double length = remove_parts(known, w, coefficients, std::numeric_limits<float>::epsilon());
  if (length != 0) scale_and_compress(1 / length, w, V.column(V.cols() - 1));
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

void add_combination(ConstMatrixView V, ConstVectorView c, VectorView y) { add_in_strips(V, c, y); }
void add_combination(CompressedBasis V, ConstVectorView c, VectorView y) { add_in_strips(V, c, y); }

void scale_and_compress(double factor, VectorView w, BasicVectorView<float> copy) {
  parallel_for(w.size(), 1, [factor, from = w.data(), to = copy.data()](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) to[i] = static_cast<float>(from[i] *= factor);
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
