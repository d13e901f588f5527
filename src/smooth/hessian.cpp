#include "smooth/hessian.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/scalar.hpp"
#include "dense/entries.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/iterative/eigs.hpp"
#include "orthant/linear/block.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace smooth {
namespace {

/// The lowest pair; a value of 0 if the products were not finite.
Curvature lowest_pair(const auto& H, EigsOptions options) {
  options.count = 1;
  options.which = Which::smallest;
  const Eigenpairs pairs = eigs(H, options);
  if (pairs.values.empty()) return {.value = 0, .direction = {}};
  return {.value = pairs.values[0], .direction = Vector(pairs.vectors.column(0))};
}

Vector lifted(Vector diagonal, double shift) {
  for (double& entry : diagonal) entry += shift;
  return diagonal;
}

}  // namespace

void require_order(const Hessian& H, Index size) {
  const auto require_rows = [size](const char* name, Index rows) {
    require_match(name, rows, "rows", "x", size, "entries");
  };
  const auto require_whole = [&](const auto& matrix) {
    require_rows("the Hessian", matrix.rows());
    require_square("the Hessian", matrix.rows(), matrix.cols());
    constexpr double rounding = 1e-6;  // generous, since it may come from finite differences
    const double largest = magnitude(H);
    if (const auto entry = std::isfinite(largest) ? find_asymmetry(matrix, rounding * largest) : std::nullopt)
      reject_asymmetry("Hessian", entry->row, entry->column);
  };
  if (const auto* dense = std::get_if<Matrix>(&H)) require_whole(*dense);
  if (const auto* sparse = std::get_if<SparseMatrix>(&H)) require_whole(*sparse);
  if (const auto* parts = std::get_if<LowRankHessian>(&H)) {
    require_rows("the Hessian's diagonal", parts->diagonal.size());
    require_rows("the Hessian's factor", parts->factor.rows());
  }
}

bool is_finite(const Hessian& H) { return std::isfinite(magnitude(H)); }

double magnitude(const Hessian& H) {
  double largest = 0;
  if (const auto* parts = std::get_if<LowRankHessian>(&H)) {
    largest = kernels::norm_inf(parts->diagonal) + std::pow(kernels::norm_inf(parts->factor.values()), 2);
  } else {
    largest = kernels::norm_inf(std::holds_alternative<Matrix>(H) ? std::get<Matrix>(H).values()
                                                                  : std::get<SparseMatrix>(H).values());
  }
  return largest == 0 ? 1 : largest;
}

void multiply(const Hessian& H, ConstVectorView v, VectorView product) {
  if (const auto* dense = std::get_if<Matrix>(&H)) blas::gemv(1.0, *dense, v, 0.0, product);
  if (const auto* sparse = std::get_if<SparseMatrix>(&H)) sparse->apply(v, product);
  if (const auto* parts = std::get_if<LowRankHessian>(&H)) {
    kernels::multiply(parts->diagonal, v, product);
    blas::gemv(1.0, parts->factor, orthant::product(parts->factor, v, Transpose::yes), 1.0, product);
  }
}

Matrix to_dense(const Hessian& H) {
  if (const auto* dense = std::get_if<Matrix>(&H)) return *dense;
  if (const auto* sparse = std::get_if<SparseMatrix>(&H)) return sparse->to_dense();
  const auto& [diagonal, factor] = std::get<LowRankHessian>(H);
  Matrix whole = product(factor, factor, Transpose::no, Transpose::yes);
  for (Index i = 0; i < diagonal.size(); ++i) whole(i, i) += diagonal[i];
  return whole;
}

Matrix shifted(Matrix H, double shift) {
  for (Index i = 0; i < H.rows(); ++i) H(i, i) += shift;
  return H;
}

SparseMatrix shifted(const SparseMatrix& H, double shift) { return add(1, H, shift, SparseMatrix::identity(H.rows())); }

const SparseLdlt& ReusedLdlt::factorize(const SparseMatrix& A) {
  try {
    if (factor_) {
      factor_->refactor(A);
      return *factor_;
    }
  } catch (const Error& error) {
    if (error.code() != ErrorCode::pattern_changed) throw;
  }
  SparseLdlt& fresh = factor_.emplace(SparseLdlt::analyze(A, {.triangle = Triangle::lower, .kind = kind_}));
  fresh.refactor(A);
  return fresh;
}

const Factorization* ShiftedCholesky::attempt(const Hessian& H, double shift) {
  other_.reset();
  try {
    if (const auto* sparse = std::get_if<SparseMatrix>(&H)) return &sparse_.factorize(shifted(*sparse, shift));
    if (const auto* dense = std::get_if<Matrix>(&H))
      other_ = std::make_unique<DenseCholesky<double>>(shifted(copy_of(*dense), shift), Triangle::lower);
    if (const auto* parts = std::get_if<LowRankHessian>(&H)) {
      const Vector diagonal = lifted(parts->diagonal, shift);
      const bool is_positive = std::all_of(diagonal.begin(), diagonal.end(), [](double entry) { return entry > 0; });
      if (is_positive) other_ = std::make_unique<LowRankUpdate>(diagonal, parts->factor, transpose(parts->factor));
    }
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite && error.code() != ErrorCode::non_finite &&
        error.code() != ErrorCode::singular)
      throw;
  }
  return other_.get();
}

double ShiftSearch::checked(double shift) {
  if (shift == infinity)
    fail(ErrorCode::non_finite, "no shift makes the Hessian positive definite; scale the objective down");
  return shift;
}

Curvature lowest_curvature(const Hessian& H) {
  constexpr double accuracy = 1e-12;
  const auto* parts = std::get_if<LowRankHessian>(&H);
  const Index size = parts != nullptr ? parts->diagonal.size()
                                      : (std::holds_alternative<Matrix>(H) ? std::get<Matrix>(H).rows()
                                                                           : std::get<SparseMatrix>(H).rows());
  return lowest_pair(
      LinearOperator(size, size, [&](ConstVectorView v, VectorView product) { multiply(H, v, product); }),
      {.tolerance = accuracy, .max_iterations = 300});
}

Curvature lowest_curvature(const LinearOperator& H) { return lowest_pair(H, {.tolerance = 0.01, .max_iterations = 2}); }

}  // namespace smooth

Objective quadratic_objective(Hessian H, Vector c) {
  smooth::require_order(H, c.size());
  require_finite("c", c);
  if (!smooth::is_finite(H)) fail(ErrorCode::non_finite, "H has an entry that is NaN or infinite");
  const auto matrix = std::make_shared<const Hessian>(std::move(H));
  return {.value_and_gradient =
              [matrix, c = std::move(c)](ConstVectorView x, VectorView gradient) {
                require_match("x", x.size(), "entries", "c", c.size(), "entries");
                smooth::multiply(*matrix, x, gradient);
                const double value = kernels::dot(x, gradient) / 2 + kernels::dot(x, c);
                kernels::axpy(1, c, gradient);
                return value;
              },
          .hessian = [matrix](ConstVectorView /*x*/) { return *matrix; },
          .hessian_product = [matrix](ConstVectorView /*x*/, ConstVectorView v,
                                      VectorView product) { smooth::multiply(*matrix, v, product); },
          .is_quadratic = true};
}

}  // namespace orthant
