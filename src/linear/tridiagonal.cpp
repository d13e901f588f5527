// LU of a tridiagonal matrix.
#include "linear/tridiagonal.hpp"
#include "core/determinant.hpp"
#include "dense/lapack.hpp"

namespace orthant {

TridiagonalLu::TridiagonalLu(ConstVectorView below, ConstVectorView diagonal, ConstVectorView above)
    : below_(below), diagonal_(diagonal), above_(above), second_above_(diagonal.size()), pivots_(diagonal.size()) {
  const int n = blas_int(size());
  for (const auto& [name, entries] : {std::pair("below", below), {"above", above}}) {
    require_match(name, entries.size(), "entries", "the matrix", std::max(n - 1, 0), "places beside its diagonal");
    require_finite(name, entries);
  }
  require_finite("diagonal", diagonal);
  for (Index j = 0; j < n; ++j) {
    norm_ = std::max(
        norm_, std::abs(diagonal[j]) + (j > 0 ? std::abs(above[j - 1]) : 0) + (j + 1 < n ? std::abs(below[j]) : 0));
  }
  const int zero_pivot = lapack::checked(
      LAPACKE_dgttrf_work(n, below_.data(), diagonal_.data(), above_.data(), second_above_.data(), pivots_.data()));
  if (zero_pivot > 0) reject_singular(fmt::format("column {} depends on those before it", zero_pivot - 1));
  if (find_non_finite(diagonal_) >= 0) reject_overflow();
}

void TridiagonalLu::apply_inverse(MatrixView B, Transpose transpose) const {
  lapack::checked(LAPACKE_dgttrs_work(LAPACK_COL_MAJOR, transpose == Transpose::no ? 'N' : 'T', blas_int(size()),
                                      blas_int(B.cols()), below_.data(), diagonal_.data(), above_.data(),
                                      second_above_.data(), pivots_.data(), B.data(), blas_int(B.leading_dimension())));
}

LogDeterminant<double> TridiagonalLu::log_determinant() const {
  LogDeterminant<double> determinant;
  for (Index j = 0; j < size(); ++j) multiply_by(determinant, pivots_[j] == j + 1 ? diagonal_[j] : -diagonal_[j]);
  return determinant;
}

std::unique_ptr<Factorization> factorize_tridiagonal(const BandedMatrix& A) {
  if (std::max(A.lower(), A.upper()) > 1)
    fail(ErrorCode::invalid_argument, "A has {} lower and {} upper diagonals, so it is not tridiagonal", A.lower(),
         A.upper());
  const auto diagonal = [&](Index down, Index right) {
    Vector entries(std::max<Index>(A.size() - down - right, 0));
    for (Index k = 0; k < entries.size() && down <= A.lower() && right <= A.upper(); ++k)
      entries[k] = A.diagonals()(A.upper() + down - right, k + right);
    return entries;
  };
  return std::make_unique<TridiagonalLu>(diagonal(1, 0), diagonal(0, 0), diagonal(0, 1));
}

}  // namespace orthant
