#include "iterative/spectral/krylov_schur.hpp"

#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "core/permute.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "orthant/dense/eigen.hpp"

namespace orthant::spectral {
namespace {

bool starts_pair(const Matrix& T, Index i) { return i + 1 < T.rows() && T(i + 1, i) != 0; }

/// Of the block of a real Schur form that starts at row i.
std::complex<double> block_eigenvalue(const Matrix& T, Index i) {
  return {T(i, i), starts_pair(T, i) ? std::sqrt(std::abs(T(i + 1, i))) * std::sqrt(std::abs(T(i, i + 1))) : 0};
}

}  // namespace

double score(Which which, std::complex<double> value) {
  if (which == Which::magnitude) return std::abs(value);
  return which == Which::largest ? value.real() : -value.real();
}

KrylovSchur::KrylovSchur(const LinearOperator& A, bool symmetric, Which which, Index subspace, ConstVectorView start,
                         Random& random)
    : A_(A),
      symmetric_(symmetric),
      which_(which),
      random_(random),
      V_(Matrix::uninitialized(A.rows(), subspace + 1)),
      H_(subspace + 1, subspace),
      orthogonalizer_(subspace + 1, 32 * epsilon) {
  orthogonalizer_.begin(start, V_.column(0), random_);
}

bool KrylovSchur::step(Index j) {
  const VectorView w = V_.column(j + 1);
  const VectorView h = H_.column(j);
  const ConstMatrixView known = V_.block(0, 0, V_.rows(), j + 1);
  A_.model().apply(V_.column(j), w);
  if (symmetric_ && j > kept_) {
    // After the three-term recurrence only rounding errors are left, and one pass usually shows them harmless.
    h[j - 1] = H_(j, j - 1);
    kernels::axpy(-h[j - 1], V_.column(j - 1), w);
    h[j] = kernels::dot(V_.column(j), w);
    kernels::axpy(-h[j], V_.column(j), w);
  }
  h[j + 1] = orthogonalizer_.extend(known, w, h);
  if (h[j + 1] == 0) orthogonalizer_.extend_randomly(known, w, random_);
  return find_non_finite(h) < 0;
}

void KrylovSchur::diagonalize() {
  const Index m = H_.cols();
  const auto [values, vectors] = symmetric_eigen(H_.block(0, 0, m, m), Triangle::lower);
  IndexVector order = natural_order(m);
  const ConstVectorView unsorted = values;
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return score(which_, unsorted[a]) > score(which_, unsorted[b]); });
  T_ = Matrix(m, m);
  Q_ = Matrix(m, m);
  for (Index j = 0; j < m; ++j) {
    T_(j, j) = values[order[j]];
    kernels::copy(vectors.column(order[j]), Q_.column(j));
  }
}

void KrylovSchur::triangularize() {
  const int m = blas_int(H_.cols());
  T_ = copy_of(H_.block(0, 0, m, m));
  Q_ = Matrix(m, m);
  Matrix parts(m, 2);
  int sorted = 0;
  const BlasScope scope(0);
  const int unconverged = lapack::with_workspace<double>(3 * H_.cols(), [&](double* work, int length) {
    return LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', nullptr, m, T_.data(), m, &sorted, &parts(0, 0), &parts(0, 1),
                              Q_.data(), m, work, length, nullptr);
  });
  if (unconverged > 0) fail(ErrorCode::internal, "the QR algorithm did not converge");

  const auto next = [&](int i) { return i + (starts_pair(T_, i) ? 2 : 1); };
  for (int front = 0; front < m; front = next(front)) {
    int best = front;
    for (int i = next(front); i < m; i = next(i)) {
      if (score(which_, block_eigenvalue(T_, i)) > score(which_, block_eigenvalue(T_, best))) best = i;
    }
    // It refuses only to exchange values too close to tell apart, whose order does not matter.
    int from = best + 1;
    int to = front + 1;
    lapack::checked(
        LAPACKE_dtrexc_work(LAPACK_COL_MAJOR, 'V', m, T_.data(), m, Q_.data(), m, &from, &to, parts.data()));
  }
}

std::optional<RitzValues> KrylovSchur::expand() {
  const Index m = H_.cols();
  for (Index j = kept_; j < m; ++j) {
    if (!step(j)) return std::nullopt;
  }
  symmetric_ ? diagonalize() : triangularize();

  RitzValues ritz{.scores = Vector(m), .magnitudes = Vector(m), .residuals = Vector(m)};
  for (Index i = 0; i < m; ++i) {
    const Index first = i > 0 && starts_pair(T_, i - 1) ? i - 1 : i;
    ritz.scores[i] = score(which_, block_eigenvalue(T_, first));
    ritz.magnitudes[i] = std::abs(block_eigenvalue(T_, first));
    ritz.residuals[i] = H_(m, m - 1) * std::hypot(Q_(m - 1, first), starts_pair(T_, first) ? Q_(m - 1, first + 1) : 0);
  }
  norm_ = std::max(norm_, symmetric_ ? kernels::norm_inf(ritz.magnitudes) : kernels::norm_inf(T_.values()));
  return ritz;
}

Index KrylovSchur::truncate(Index count) {
  const Index m = H_.cols();
  kept_ = count + (starts_pair(T_, count - 1) ? 1 : 0);
  rotate_basis(V_.block(0, 0, V_.rows(), m), Q_.block(0, 0, m, kept_));
  kernels::copy(V_.column(m), V_.column(kept_));
  const double last_length = H_(m, m - 1);
  kernels::fill(H_.values(), 0);
  copy_entries(T_.block(0, 0, kept_, kept_), H_.block(0, 0, kept_, kept_));
  for (Index j = 0; j < kept_; ++j) H_(kept_, j) = last_length * Q_(m - 1, j);
  return kept_;
}

void KrylovSchur::reseed() {
  for (Index j = 0; j < kept_; ++j) H_(kept_, j) = 0;
  orthogonalizer_.extend_randomly(basis(), V_.column(kept_), random_);
}

}  // namespace orthant::spectral
