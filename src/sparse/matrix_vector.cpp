#include "sparse/matrix_vector.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "core/scratch.hpp"
#include "dense/entries.hpp"

namespace orthant {
namespace {

void scatter_row(const CsrView& A, Index i, double weight, double* sums) {
  const double* values = A.values;
  const ColumnIndex* columns = A.columns;
  Index k = A.offsets[i];
  const Index end = A.offsets[i + 1];
  for (prefetch_entries(A, k + prefetch_distance); k + 8 <= end; k += 8) {
    prefetch_entries(A, k + 8 + prefetch_distance);
#pragma GCC unroll 8
    for (Index p = 0; p < 8; ++p) sums[columns[k + p]] += weight * values[k + p];
  }
  for (; k < end; ++k) sums[columns[k]] += weight * values[k];
}

/// Each thread scatters its rows into a vector of its own, and then the vectors are added.
void sum_scattered_rows(const CsrView& A, VectorView y, Vector& scratch,
                        FunctionRef<void(Index begin, Index end, double* sums)> scatter, Index width = 1) {
  const Index size = y.size();
  const int parts = static_cast<int>(std::clamp<Index>(A.nonzeros() / (size / width + 1), 1, A.parts()));
  if (scratch.size() < size * (parts - 1)) scratch = Vector::uninitialized(size * (parts - 1));
  const auto sums_of = [&](int part) { return part == 0 ? y : scratch.segment(size * (part - 1), size); };
  parallel_parts(parts, [&](int part) {
    const VectorView sums = sums_of(part);
    std::fill(sums.begin(), sums.end(), 0.0);
    scatter(A.first_row(part, parts), A.first_row(part + 1, parts), sums.data());
  });
  for (int part = 1; part < parts; ++part) kernels::axpy(1, sums_of(part), y);
}

class SparseModel final : public detail::OperatorModel {
 public:
  explicit SparseModel(const SparseMatrix& A) : OperatorModel(A.rows(), A.cols()), matrix_(A) {}

  void apply(ConstVectorView x, VectorView y) const override { multiply(matrix_, x, y); }

  void apply_transposed(ConstVectorView x, VectorView y) const override {
    scratch_.use([&](Vector& sums) { multiply_transposed(matrix_, x, y, sums); });
  }

  [[nodiscard]] double apply_and_dot(ConstVectorView x, VectorView y) const override {
    return reduce_rows(matrix_, [&](Index begin, Index end) {
      double dot = 0;
      for_row_products(matrix_, x.data(), begin, end, [&dot, x, y](Index i, double product) {
        y[i] = product;
        dot += x[i] * product;
      });
      return dot;
    });
  }

  /// A few rows at a time go both ways, so the matrix is read from memory once.
  void apply_and_return(ConstVectorView v, double beta, ConstVectorView previous, VectorView u,
                        VectorView w) const override {
    const Index batch = 1 + 128 / mean_row_length(matrix_);
    const auto both_ways = [&](Index begin, Index end, double* sums) {
      for (; begin < end; begin += batch) {
        for_row_products(matrix_, v.data(), begin, std::min(begin + batch, end), [&](Index i, double product) {
          u[i] = beta != 0 ? product - beta * previous[i] : product;
          scatter_row(matrix_, i, u[i], sums);
        });
      }
    };
    scratch_.use([&](Vector& scratch) { sum_scattered_rows(matrix_, w, scratch, both_ways); });
  }

  /// Groups of columns are interleaved, so that one pass over the matrix serves a group with SIMD.
  void apply_to_block(ConstMatrixView X, MatrixView Y, Transpose transpose) const override {
    constexpr Index worth_interleaving = 12;
    if (mean_row_length(matrix_) < worth_interleaving || X.cols() < 4) {
      OperatorModel::apply_to_block(X, Y, transpose);
      return;
    }
    Matrix in(interleaved_width, X.rows());
    auto out = Matrix::uninitialized(interleaved_width, Y.rows());
    Vector scratch;
    for (Index first = 0; first < X.cols(); first += interleaved_width) {
      const Index count = std::min(interleaved_width, X.cols() - first);
      transpose_entries(X.block(0, first, X.rows(), count), in.block(0, 0, count, X.rows()));
      if (transpose == Transpose::no) {
        parallel_rows(
            matrix_, [&](Index begin, Index end) { multiply_interleaved(matrix_, begin, end, in.data(), out.data()); });
      } else {
        const auto scatter = [&](Index begin, Index end, double* sums) {
          scatter_interleaved(matrix_, begin, end, in.data(), sums);
        };
        sum_scattered_rows(matrix_, out.values(), scratch, scatter, interleaved_width);
      }
      transpose_entries(out.block(0, 0, count, Y.rows()), Y.block(0, first, Y.rows(), count));
    }
  }

 private:
  CsrView matrix_;
  Scratch<Vector> scratch_;
};

}  // namespace

void multiply(const CsrView& A, ConstVectorView x, VectorView y) {
  parallel_rows(A, [&](Index begin, Index end) {
    for_row_products(A, x.data(), begin, end, [y](Index i, double product) { y[i] = product; });
  });
}

void residual(const CsrView& A, ConstVectorView x, ConstVectorView b, VectorView r) {
  parallel_rows(A, [&](Index begin, Index end) {
    for_row_products(A, x.data(), begin, end, [b, r](Index i, double product) { r[i] = b[i] - product; });
  });
}

void multiply_transposed(const CsrView& A, ConstVectorView x, VectorView y, Vector& scratch) {
  sum_scattered_rows(A, y, scratch, [&](Index begin, Index end, double* sums) {
    for (Index i = begin; i < end; ++i) scatter_row(A, i, x[i], sums);
  });
}

void SparseMatrix::apply(ConstVectorView x, VectorView y, Transpose transpose) const {
  require_product_operands(rows(), cols(), x, y, transpose);
  if (transpose == Transpose::no) {
    multiply(*this, x, y);
  } else {
    Vector scratch;
    multiply_transposed(*this, x, y, scratch);
  }
}

Vector operator*(const SparseMatrix& A, ConstVectorView x) {
  auto y = Vector::uninitialized(A.rows());
  A.apply(x, y);
  return y;
}

LinearOperator as_operator(const SparseMatrix& A) { return LinearOperator(std::make_shared<SparseModel>(A)); }

}  // namespace orthant
