#include "orthant/nonsmooth/smooth_terms.hpp"

#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/simd.hpp"
#include "dense/entries.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/matrix_vector.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

/// The map from x to A x - b.
class AffineMap {
 public:
  AffineMap(DenseOrSparse A, Vector b) : b_(std::move(b)), is_dense_(std::holds_alternative<Matrix>(A)) {
    require_right_side(as_column(b_), std::visit([](const auto& matrix) { return matrix.rows(); }, A));
    if (is_dense_) {
      dense_ = std::get<Matrix>(std::move(A));
      require_finite("A", dense_);
    } else {
      rows_ = std::get<SparseMatrix>(std::move(A));
      require_finite("A", rows_);
      columns_ = transpose(rows_);
    }
  }

  [[nodiscard]] Index rows() const { return b_.size(); }
  [[nodiscard]] Index cols() const { return is_dense_ ? dense_.cols() : rows_.cols(); }

  /// A x. A mostly zero x, as an l1 penalty makes it, reads only its columns of a dense A.
  [[nodiscard]] Vector times(ConstVectorView x) const {
    require_match("x", x.size(), "entries", "A", cols(), "columns");
    if (!is_dense_) return rows_ * x;
    const Index used = x.size() - std::count(x.begin(), x.end(), 0.0);
    if (3 * used > 2 * x.size()) return dense_ * x;
    Vector y(rows());
    parallel_for(rows(), used / 4 + 1, [&](Index begin, Index end) {
      for (Index j = 0; j < x.size(); ++j) {
        if (x[j] != 0) simd::axpby(x[j], dense_.data() + j * rows() + begin, 1, y.data() + begin, end - begin);
      }
    });
    return y;
  }

  [[nodiscard]] Vector operator()(ConstVectorView x) const {
    Vector r = times(x);
    kernels::axpy(-1, b_, r);
    return r;
  }

  /// y = A^T u
  void pull_back(ConstVectorView u, VectorView y) const {
    is_dense_ ? blas::gemv(1.0, dense_, u, 0.0, y, Transpose::yes) : columns_.apply(u, y);
  }

  [[nodiscard]] double column_dot(Index j, ConstVectorView r) const {
    return is_dense_ ? simd::dot(dense_.data() + j * rows(), r.data(), rows()) : row_product(columns_, j, r.data());
  }

  void add_column(Index j, double weight, VectorView r) const {
    if (is_dense_) return simd::axpby(weight, dense_.data() + j * rows(), 1, r.data(), rows());
    CsrView(columns_).for_row(j, [&](Index i, double entry) { r[i] += weight * entry; });
  }

  /// A^T A. For a wide dense A it stays a product, so that a solve with it factorizes the smaller side.
  [[nodiscard]] Hessian gram() const {
    if (!is_dense_) return columns_ * rows_;
    if (2 * rows() < cols()) return LowRankHessian{.diagonal = Vector(cols()), .factor = transpose(dense_)};
    Matrix H(cols(), cols());
    blas::syrk(1.0, dense_, 0.0, H, Triangle::lower, Transpose::yes);
    mirror(H, Triangle::lower);
    return H;
  }

 private:
  Vector b_;
  bool is_dense_;
  Matrix dense_;
  SparseMatrix rows_;
  SparseMatrix columns_;
};

/// `outer` returns the value at r = A x - b, and overwrites r with the gradient there.
Objective composed(const std::shared_ptr<const AffineMap>& map, const auto& outer) {
  return {.value = [map, outer](ConstVectorView x) { return outer((*map)(x).view()); },
          .value_and_gradient =
              [map, outer](ConstVectorView x, VectorView gradient) {
                Vector r = (*map)(x);
                const double value = outer(r.view());
                map->pull_back(r, gradient);
                return value;
              }};
}

}  // namespace

Objective least_squares_objective(DenseOrSparse A, Vector b) {
  const auto map = std::make_shared<const AffineMap>(std::move(A), std::move(b));
  Objective objective = composed(map, [](VectorView r) { return kernels::dot(r, r) / 2; });
  objective.hessian = [map](ConstVectorView /*x*/) { return map->gram(); };
  objective.hessian_product = [map](ConstVectorView /*x*/, ConstVectorView v, VectorView product) {
    map->pull_back(map->times(v), product);
  };
  objective.is_quadratic = true;
  objective.partials = [map](ConstVectorView x) {
    const auto r = std::make_shared<Vector>((*map)(x));
    return Partials{.derivative = [map, r](ConstVectorView /*x*/, Index j) { return map->column_dot(j, *r); },
                    .moved = [map, r](Index j, double change) { map->add_column(j, change, *r); }};
  };
  return objective;
}

Objective smoothed_maximum(DenseOrSparse A, Vector b, double width) {
  nonsmooth::require_positive("width", width);
  if (b.empty()) fail(ErrorCode::invalid_argument, "b is empty, so there is nothing to take the maximum of");
  return composed(std::make_shared<const AffineMap>(std::move(A), std::move(b)), [width](VectorView r) {
    const double top = *std::max_element(r.begin(), r.end());
    for (double& entry : r) entry = std::exp((entry - top) / width);
    const double total = kernels::norm1(r);
    kernels::scale(1 / total, r);
    return top + width * std::log(total / static_cast<double>(r.size()));
  });
}

Objective smoothed_support(DenseOrSparse A, Vector b, const ProximalOperator& set, double width) {
  nonsmooth::require_positive("width", width);
  set.model().require_size("b", b.size());
  return composed(std::make_shared<const AffineMap>(std::move(A), std::move(b)), [set, width](VectorView r) {
    auto u = Vector::uninitialized(r.size());
    kernels::axpby(1 / width, r, 0, u);
    const double cost = set.model().step_to(u, 1 / width, u);
    const double value = kernels::dot(u, r) - width * kernels::dot(u, u) / 2 - cost;
    kernels::copy(u, r);
    return value;
  });
}

}  // namespace orthant
