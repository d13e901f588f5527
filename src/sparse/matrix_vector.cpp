#include "sparse/matrix_vector.hpp"

#include <mutex>

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"

namespace orthant {
namespace {

class SparseModel final : public detail::OperatorModel {
 public:
  explicit SparseModel(const SparseMatrix& A) : OperatorModel(A.rows(), A.cols()), matrix_(A) {}

  void apply(ConstVectorView x, VectorView y) const override { multiply(matrix_, x, y); }

  void apply_transposed(ConstVectorView x, VectorView y) const override {
    // One caller at a time reuses the scratch space; a second brings its own.
    const std::unique_lock lock(scratch_mutex_, std::try_to_lock);
    Vector own;
    multiply_transposed(matrix_, x, y, lock.owns_lock() ? scratch_ : own);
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

 private:
  CsrView matrix_;
  mutable std::mutex scratch_mutex_;
  mutable Vector scratch_;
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

// Each thread sums its rows into a vector of its own, and then the vectors are added.
void multiply_transposed(const CsrView& A, ConstVectorView x, VectorView y, Vector& scratch) {
  const Index cols = y.size();
  const int parts = static_cast<int>(std::clamp<Index>(A.nonzeros() / (cols + 1), 1, A.parts()));
  if (scratch.size() < cols * (parts - 1)) scratch = Vector::uninitialized(cols * (parts - 1));
  const auto sums_of = [&](int part) { return part == 0 ? y : scratch.segment(cols * (part - 1), cols); };
  parallel_parts(parts, [&](int part) {
    const VectorView sums = sums_of(part);
    std::fill(sums.begin(), sums.end(), 0.0);
    for (Index i = A.first_row(part, parts), end = A.first_row(part + 1, parts); i < end; ++i) {
      A.for_row(i, [sums, weight = x[i]](Index j, double value) { sums[j] += value * weight; });
    }
  });
  for (int part = 1; part < parts; ++part) kernels::axpy(1, sums_of(part), y);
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
