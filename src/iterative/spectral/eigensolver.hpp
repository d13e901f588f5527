// The steps of `eigs`: finding an invariant subspace, and reading checked eigenpairs from it.
#pragma once

#include "core/random.hpp"
#include "iterative/spectral/restarts.hpp"

namespace orthant::spectral {

class Eigensolver {
 public:
  /// `row_sums` holds the sums of magnitudes in the rows of A, or nothing if they are unknown.
  Eigensolver(const LinearOperator& A, bool symmetric, Vector row_sums, const EigsOptions& options, Stopwatch clock);
  Eigensolver(const Eigensolver&) = delete;
  Eigensolver& operator=(const Eigensolver&) = delete;
  ~Eigensolver() = default;

  /// Whether the subspace would be most of the space, or nothing is asked for.
  [[nodiscard]] bool is_small() const;

  /// Returns route(), or pairs of NaN if that is interrupted before it has an estimate.
  [[nodiscard]] Eigenpairs solve_by(FunctionRef<Eigenpairs()> route);

  /// Pairs of NaN, after earlier work was interrupted.
  [[nodiscard]] Eigenpairs interrupted_by(const IterationLoop& loop) const;

  [[nodiscard]] Eigenpairs solve_whole();
  [[nodiscard]] Eigenpairs solve_plain();
  /// `matrix` is A itself.
  [[nodiscard]] Eigenpairs solve_filtered(const SparseMatrix& matrix);
  /// `inverse` applies (A - shift I)^-1.
  [[nodiscard]] Eigenpairs solve_inverted(const LinearOperator& inverse);

 private:
  /// The Rayleigh-Ritz pairs of A in the span of orthonormal columns, with their residuals.
  [[nodiscard]] Eigenpairs extract(ConstMatrixView basis, Status status, const std::string& method);
  /// The same from the basis that an iteration ended with, which no checkpoint may lose.
  [[nodiscard]] Eigenpairs finish(ConstMatrixView basis, Status status, const std::string& method);
  void check_local_rounding(Eigenpairs& pairs) const;
  [[nodiscard]] Eigenpairs fail_as_non_finite(const std::string& method);
  [[nodiscard]] Eigenpairs without_estimate(const std::string& method) const;
  [[nodiscard]] std::string krylov_name() const { return symmetric_ ? "lanczos" : "krylov_schur"; }

  SpectralReport report_;
  LinearOperator A_;
  bool symmetric_;
  Vector row_sums_;
  double norm_;
  const EigsOptions& options_;
  Index subspace_;
  IterationLoop loop_;
  Random random_;
};

}  // namespace orthant::spectral
