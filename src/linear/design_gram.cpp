// The weighted Gram matrix of some columns of a DesignMatrix.
#include "core/blas_scope.hpp"
#include "core/kernels.hpp"
#include "core/simd.hpp"
#include "dense/entries.hpp"
#include "linear/design_matrix.hpp"
#include "orthant/dense/blas.hpp"

namespace orthant {
namespace {

/// Strips of rows, centred and weighted on their way into the cache by load(first row, roots of the weights, strip).
void add_gram_by_strips(ConstVectorView weights, Index begin, Index end, MatrixView G, const auto& load) {
  constexpr Index strip_height = DesignMatrix::strip_height;
  const Index size = G.rows();
  auto strip = Matrix::uninitialized(strip_height, size);
  double* roots = &strip(0, size - 1);
  for (; begin < end; begin += strip_height) {
    const Index count = std::min(strip_height, end - begin);
    if (simd::max_abs(&weights[begin], count) == 0) continue;
    for (Index i = 0; i < count; ++i) roots[i] = std::sqrt(weights[begin + i]);
    load(begin, roots, strip.block(0, 0, count, size - 1));
    const ConstMatrixView Z = strip.block(0, 0, count, size);
    if (G.cols() == size) {
      blas::syrk(1.0, Z, 1.0, G, Triangle::upper, Transpose::yes);
    } else {
      blas::gemm(1.0, Z, Z.block(0, size - G.cols(), count, G.cols()), 1.0, G, Transpose::yes);
    }
  }
}

void load_dense(ConstMatrixView X, ConstIndexView columns, ConstVectorView centres, Index begin, const double* roots,
                MatrixView strip) {
  for (Index k = 0; k < columns.size(); ++k) {
    const double* __restrict from = &X(begin, columns[k]);
    double* __restrict to = &strip(0, k);
    const double centre = centres[columns[k]];
    if (k + 2 < columns.size()) __builtin_prefetch(&X(begin, columns[k + 2]));
    for (Index i = 0; i < strip.rows(); ++i) to[i] = roots[i] * (from[i] - centre);
  }
}

void load_sparse(const CsrView& X, ConstIndexView columns, const ColumnVector& places, ConstVectorView centres,
                 Index begin, const double* roots, MatrixView strip) {
  for (Index k = 0; k < columns.size(); ++k) simd::axpby(-centres[columns[k]], roots, 0, &strip(0, k), strip.rows());
  for (Index i = 0; i < strip.rows(); ++i) {
    X.for_row(begin + i, [&, root = roots[i]](Index j, double entry) {
      if (places[j] >= 0) strip(i, places[j]) = root * (entry - centres[j]);
    });
  }
}

/// Copies the entries of a row whose columns have a place, without a branch. Returns how many there are.
Index keep_placed(const CsrView& X, Index row, const ColumnIndex* places, ColumnIndex* __restrict place,
                  double* __restrict value) {
  Index count = 0;
  X.for_row(row, [&](Index j, double entry) {
    const ColumnIndex found = places[j];
    place[count] = found;
    value[count] = entry;
    count += found >= 0 ? 1 : 0;
  });
  return count;
}

/// Of each pair of entries, one of the two places in G gets the product. Inlined, its loops run out of registers.
[[gnu::noinline]] void add_gram_by_pairs(const CsrView X, const ColumnVector& places, ConstVectorView weights,
                                         Index begin, Index end, MatrixView G, VectorView sums) {
  const Index first = G.rows() - G.cols();
  auto place = ColumnVector::uninitialized(G.rows());
  auto value = Vector::uninitialized(G.rows());
  for (Index i = begin; i < end; ++i) {
    const double weight = weights[i];
    if (weight == 0) continue;
    const Index count = keep_placed(X, i, places.data(), place.data(), value.data());
    for (Index a = 0; a < count; ++a) {
      const double weighted = weight * value[a];
      sums[place[a]] += weighted;
      if (place[a] < first) continue;
      double* column = &G(0, place[a] - first);
      for (Index b = 0; b <= a; ++b) column[place[b]] += weighted * value[b];
      for (Index b = a + 1; b < count && first > 0; ++b) column[place[b]] += place[b] < first ? weighted * value[b] : 0;
    }
  }
}

}  // namespace

// BLAS does about eight products in the time that one takes between a pair of sparse entries.
bool DesignMatrix::is_nearly_dense(ConstIndexView columns) const {
  if (is_dense()) return true;
  const CsrView view(by_columns());
  Index stored = 0;
  for (const Index j : columns) stored += view.length(j);
  return 3 * stored > columns.size() * rows();
}

Matrix DesignMatrix::gram(ConstIndexView columns, ConstVectorView centres, ConstVectorView weights, Index first) const {
  Matrix G =
      rows() > 0 ? own_gram(columns, centres, weights, first) : Matrix(columns.size() + 1, columns.size() + 1 - first);
  team_.add_up(G.values());
  return G;
}

Matrix DesignMatrix::own_gram(ConstIndexView columns, ConstVectorView centres, ConstVectorView weights,
                              Index first) const {
  const Index k = columns.size();
  const Index width = k + 1 - first;
  ColumnVector places(is_dense() ? 0 : cols(), -1);
  for (Index p = 0; p < k && !is_dense(); ++p) places[columns[p]] = static_cast<ColumnIndex>(p);
  const bool by_strips = is_nearly_dense(columns);
  const auto load = [&](Index begin, const double* roots, MatrixView strip) {
    is_dense() ? load_dense(dense_, columns, centres, begin, roots, strip)
               : load_sparse(*sparse_, columns, places, centres, begin, roots, strip);
  };
  const Index strips = rows() / strip_height;
  const int parts = parts_for(strips, strip_height * (is_dense() ? k * (1 + width / 32) : 1 + 4 * entries() / rows()));
  std::vector<Matrix> shares(static_cast<std::size_t>(parts));
  Matrix sums(k + 1, parts);
  reserve_blas_buffers(parts);
  const auto edge = [&](int of) { return of == parts ? rows() : part_begin(strips, of, parts) * strip_height; };
  const Index stride = strip_height * stride_for(strip_height * k * width);
  parallel_strides(parts, edge, stride, [&](int part, Index begin, Index end) {
    Matrix& G = shares[static_cast<std::size_t>(part)];
    if (G.empty()) G = Matrix(k + 1, width);
    by_strips ? add_gram_by_strips(weights, begin, end, G, load)
              : add_gram_by_pairs(*sparse_, places, weights, begin, end, G, sums.column(part));
  });
  Matrix G = std::move(shares[0]);
  for (int part = 1; part < parts; ++part) {
    kernels::axpy(1, shares[static_cast<std::size_t>(part)].values(), G.values());
    kernels::axpy(1, sums.column(part), sums.column(0));
  }
  if (by_strips) {
    if (first == 0) mirror(G, Triangle::upper);
    return G;
  }
  // The ones are a column of zeros whose centre is -1.
  const double total = kernels::norm1(weights);
  const auto centre = [&](Index p) { return p < k ? centres[columns[p]] : -1.0; };
  for (Index q = first; q <= k; ++q) {
    for (Index p = 0; p <= q; ++p) {
      double& entry = G(p, q - first);
      if (p >= first && p < q) entry += G(q, p - first);
      entry += centre(p) * (total * centre(q) - sums(q, 0)) - centre(q) * sums(p, 0);
      if (p >= first) G(q, p - first) = entry;
    }
  }
  return G;
}

}  // namespace orthant
