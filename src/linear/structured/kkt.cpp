// Each method is written once. The overloads at the top are all that differs between dense and sparse.
#include "orthant/linear/kkt.hpp"

#include "core/checks.hpp"
#include "core/determinant.hpp"
#include "core/kernels.hpp"
#include "core/norm_estimate.hpp"
#include "dense/entries.hpp"
#include "linear/implicit.hpp"
#include "linear/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/ldlt.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/dense/qr.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "orthant/sparse/qr.hpp"
#include "sparse/algebra.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"
#include "sparse/scaling.hpp"

namespace orthant {
namespace {

using FactorPointer = std::unique_ptr<Factorization>;

FactorPointer cholesky(Matrix M, Ordering /*dense*/) {
  return std::make_unique<DenseCholesky<double>>(std::move(M), Triangle::lower);
}
FactorPointer cholesky(const SparseMatrix& M, Ordering ordering) {
  return std::make_unique<SparseCholesky>(M, SparseFactorOptions{.ordering = ordering, .triangle = Triangle::lower});
}
FactorPointer ldlt(Matrix M, Ordering /*dense*/) {
  return std::make_unique<DenseLdlt<double>>(std::move(M), Triangle::lower);
}
FactorPointer ldlt(const SparseMatrix& M, Ordering ordering) {
  return std::make_unique<SparseLdlt>(M, SparseLdltOptions{.ordering = ordering, .triangle = Triangle::lower});
}
DenseQr<double> qr_of_transpose(const Matrix& A, Ordering /*dense*/) { return DenseQr(transpose(A)); }
SparseQr qr_of_transpose(const SparseMatrix& A, Ordering ordering) {
  return SparseQr(transpose(A), {.ordering = ordering});
}

SparseMatrix as_sparse(ConstMatrixView M) { return SparseMatrix::from_dense(M); }
const SparseMatrix& as_sparse(const SparseMatrix& M) { return M; }  // NOLINT(bugprone-return-const-ref-from-parameter)

Matrix scaled(Matrix M, ConstVectorView rows, ConstVectorView columns) {
  for (Index j = 0; j < M.cols(); ++j) {
    for (Index i = 0; i < M.rows(); ++i) M(i, j) *= rows[i] * columns[j];
  }
  return M;
}

/// H + A^T diag(weights) A
Matrix augment(Matrix H, const Matrix& A, ConstVectorView weights) {
  Matrix weighted = A;
  for (Index j = 0; j < A.cols(); ++j) kernels::multiply(weights, A.column(j), weighted.column(j));
  blas::gemm(1.0, A, weighted, 1.0, H, Transpose::yes);
  return H;
}
SparseMatrix augment(const SparseMatrix& H, const SparseMatrix& A, ConstVectorView weights) {
  return H + transpose(A) * scaled(A, weights, {});
}

Vector row_norms(const Matrix& A) { return column_norms(SparseMatrix::from_dense(transpose(A))); }
Vector row_norms(const SparseMatrix& A) { return column_norms(transpose(A)); }

/// The factorized A H^-1 A^T.
FactorPointer schur_factor(const Factorization& leading, const Matrix& /*H*/, const Matrix& A, Ordering ordering) {
  return cholesky(A * leading.solve(transpose(A)), ordering);
}

FactorPointer schur_factor(const Factorization& leading, const SparseMatrix& H, const SparseMatrix& A,
                           Ordering ordering) {
  if (const Bandwidth band = bandwidth(H); band.lower == 0) {
    return cholesky(scaled(A, {}, leading.solve(Vector(H.rows(), 1))) * transpose(A), ordering);
  }
  constexpr Index batch = 32;
  Matrix schur(A.rows(), A.rows());
  for (Index first = 0; first < A.rows(); first += batch) {
    Matrix columns(A.cols(), std::min(batch, A.rows() - first));
    for (Index j = 0; j < columns.cols(); ++j)
      CsrView(A).for_row(first + j, [&](Index i, double value) { columns(i, j) = value; });
    leading.solve_in_place(columns);
    for (Index j = 0; j < columns.cols(); ++j) A.apply(columns.column(j), schur.column(first + j));
  }
  return cholesky(std::move(schur), ordering);
}

void check_operands(ConstMatrixView H, ConstMatrixView A) {
  require_match("A", A.cols(), "columns", "H", H.rows(), "rows");
  require_symmetric("H", H);
  require_finite("A", A);
}

void check_operands(const SparseMatrix& H, const SparseMatrix& A) {
  require_match("A", A.cols(), "columns", "H", H.rows(), "rows");
  require_finite("H", H);
  require_symmetric("H", H);
  require_finite("A", A);
}

LinearOperator kkt_operator(const LinearOperator& H, const LinearOperator& A) {
  const auto apply = [H, A](ConstVectorView z, VectorView image) {
    const Index n = H.rows();
    A.apply(z.segment(n, A.rows()), image.segment(0, n), Transpose::yes);
    kernels::axpy(1, H * z.segment(0, n), image.segment(0, n));
    A.apply(z.segment(0, n), image.segment(n, A.rows()));
  };
  return {H.rows() + A.rows(), H.rows() + A.rows(), apply, apply};
}

/// What the methods that never form the whole matrix have in common.
template <class M>
class BlockMethod : public Factorization {
 public:
  [[nodiscard]] Index size() const override { return A_.rows() + A_.cols(); }
  [[nodiscard]] double matrix_norm() const override { return norm_; }

 protected:
  BlockMethod(M H, M A)
      : H_(std::move(H)), A_(std::move(A)), norm_(estimate_one_norm(kkt_operator(as_operator(H_), as_operator(A_)))) {}

  /// Overwrites f with x and g with y.
  virtual void solve_pair(VectorView f, VectorView g) const = 0;

  [[nodiscard]] LogDeterminant<double> sign_of_border() const { return {.sign = A_.rows() % 2 == 0 ? 1.0 : -1.0}; }
  [[nodiscard]] Vector transposed_product(ConstVectorView y) const {
    Vector x(A_.cols());
    as_operator(A_).apply(y, x, Transpose::yes);
    return x;
  }

  M H_;
  M A_;

 private:
  void apply_inverse(MatrixView B, Transpose /*same either way*/) const override {
    for (Index j = 0; j < B.cols(); ++j)
      solve_pair(B.column(j).segment(0, A_.cols()), B.column(j).segment(A_.cols(), A_.rows()));
  }

  double norm_;
};

/// Adding A^T Q times the second block row to the first changes neither the solution nor the determinant.
template <class M>
class Elimination final : public BlockMethod<M> {
 public:
  Elimination(M H, M A, const KktOptions& options, bool augmented) : BlockMethod<M>(std::move(H), std::move(A)) {
    if (augmented) weights_ = choose_weights(options.augmentation);
    const M leading = augmented ? augment(this->H_, this->A_, weights_) : this->H_;
    try {
      leading_ = cholesky(leading, options.ordering);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::not_positive_definite) throw;
      const std::string_view cause = error.what();
      fail(error.code(), "{}: {}; use the method ldlt", augmented ? "H + A^T Q A" : "H",
           cause.substr(0, cause.find(';')));
    }
    try {
      schur_ = schur_factor(*leading_, leading, this->A_, options.ordering);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::not_positive_definite) throw;
      fail(ErrorCode::singular, "the KKT matrix is singular: the rows of A depend on one another");
    }
  }

  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    return leading_->log_determinant() * schur_->log_determinant() * this->sign_of_border();
  }

 private:
  [[nodiscard]] Vector choose_weights(ConstVectorView given) const {
    if (!given.empty()) {
      require_match("augmentation", given.size(), "entries", "A", this->A_.rows(), "rows");
      require_finite("augmentation", given);
      if (*std::min_element(given.begin(), given.end()) < 0)
        fail(ErrorCode::invalid_argument, "augmentation has a negative entry");
      return Vector(given);
    }
    const double largest = kernels::norm_inf(this->H_.values());
    Vector weights = row_norms(this->A_);
    for (double& entry : weights) entry = entry > 0 ? (largest > 0 ? largest : 1) / entry / entry : 0;
    return weights;
  }

  void solve_pair(VectorView f, VectorView g) const override {
    if (!weights_.empty()) {
      Vector weighted(g);
      kernels::multiply(weights_, g, weighted);
      kernels::axpy(1, this->transposed_product(weighted), f);
    }
    Vector unconstrained(f);
    leading_->solve_in_place(unconstrained);
    kernels::axpby(1, this->A_ * unconstrained, -1, g);
    schur_->solve_in_place(g);
    kernels::axpy(-1, this->transposed_product(g), f);
    leading_->solve_in_place(f);
  }

  Vector weights_;
  FactorPointer leading_;
  FactorPointer schur_;
};

/// x is the shortest point with A x = g, plus a step in the null space Z of A.
template <class M>
class NullSpace final : public BlockMethod<M> {
 public:
  NullSpace(M H, M A, Ordering ordering)
      : BlockMethod<M>(std::move(H), std::move(A)),
        qr_(qr_of_transpose(this->A_, ordering)),
        Z_(this->A_.cols(), this->A_.cols() - this->A_.rows()) {
    for (Index j = 0; j < Z_.cols(); ++j) Z_(this->A_.rows() + j, j) = 1;
    qr_.apply_q(Z_);
    Matrix image(Z_.rows(), Z_.cols());
    for (Index j = 0; j < Z_.cols(); ++j) as_operator(this->H_).apply(Z_.column(j), image.column(j));
    reduced_ = ldlt(product(Z_, image, Transpose::yes), ordering);
  }

  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    const FactorPointer gram = cholesky(this->A_ * transpose(this->A_), Ordering::automatic);
    return reduced_->log_determinant() * gram->log_determinant() * this->sign_of_border();
  }

 private:
  void solve_pair(VectorView f, VectorView g) const override {
    if (find_non_finite(f) >= 0 || find_non_finite(g) >= 0) {
      kernels::fill(f, std::numeric_limits<double>::quiet_NaN());
      return;
    }
    const auto unbalanced = [&](ConstVectorView x) {
      Vector force = this->H_ * x;
      kernels::axpby(1, f, -1, force);
      return force;
    };
    Vector x = qr_.solve_least_squares(g, Transpose::yes);
    Vector step = product(Z_, unbalanced(x), Transpose::yes);
    reduced_->solve_in_place(step);
    blas::gemv(1.0, Z_, step, 1.0, x);
    kernels::copy(qr_.solve_least_squares(unbalanced(x)), g);
    kernels::copy(x, f);
  }

  decltype(qr_of_transpose(std::declval<M>(), {})) qr_;
  Matrix Z_;
  FactorPointer reduced_;
};

template <class M, class Operand>
FactorPointer factorize_by(KktMethod method, const Operand& H, const Operand& A, const KktOptions& options) {
  if (A.rows() > A.cols()) fail(ErrorCode::singular, "the KKT matrix is singular: A has more rows than columns");
  if (method == KktMethod::ldlt) return ldlt(kkt_matrix(H, A), options.ordering);
  if (method == KktMethod::null_space) return std::make_unique<NullSpace<M>>(M(H), M(A), options.ordering);
  return std::make_unique<Elimination<M>>(M(H), M(A), options, method == KktMethod::augmented);
}

template <class M>
std::vector<KktMethod> methods_for(const KktOptions& options) {
  if (options.method != KktMethod::automatic) return {options.method};
  if (std::same_as<M, Matrix>) return {KktMethod::elimination, KktMethod::ldlt};
  return {KktMethod::ldlt};
}

template <class M, class Operand>
FactorPointer factorize(const Operand& H, const Operand& A, const KktOptions& options) {
  validate(options);
  const ScopedThreads threads(options.threads);
  check_operands(H, A);

  return factorize_by<M>(options.method == KktMethod::automatic ? KktMethod::ldlt : options.method, H, A, options);
}

template <class M, class Operand>
KktSolution solve_blocks(const Operand& H, const Operand& A, ConstVectorView f, ConstVectorView g,
                         const KktOptions& options) {
  validate(options);
  check_operands(H, A);
  require_match("f", f.size(), "entries", "H", H.rows(), "rows");
  require_match("g", g.size(), "entries", "A", A.rows(), "rows");
  require_finite("f", f);
  require_finite("g", g);
  Vector b(f.size() + g.size());
  std::copy(g.begin(), g.end(), std::copy(f.begin(), f.end(), b.begin()));

  const Vector scale = symmetric_scale(kkt_matrix(as_sparse(H), as_sparse(A)));
  const ConstVectorView of_x = scale.segment(0, f.size());
  const ConstVectorView of_y = scale.segment(f.size(), g.size());
  const M scaled_h = scaled(M(H), of_x, of_x);
  const M scaled_a = scaled(M(A), of_y, of_x);
  Vector weights(options.augmentation);
  for (Index i = 0; i < std::min(weights.size(), g.size()); ++i) weights[i] /= of_y[i] * of_y[i];
  KktOptions scaled_options = options;
  scaled_options.augmentation = weights;

  std::vector<Approach> approaches;
  for (const KktMethod method : methods_for<M>(options)) {
    approaches.push_back({name_of(method, kkt_method_names), [&, method](double /*norm*/) {
                            return factorize_by<M>(method, scaled_h, scaled_a, scaled_options);
                          }});
  }
  const SolveOptions controls{.tolerance = options.tolerance,
                              .max_iterations = options.max_iterations,
                              .time_limit = options.time_limit,
                              .threads = options.threads,
                              .monitor = options.monitor};
  auto [z, report] = solve_structured(kkt_operator(as_operator(H), as_operator(A)), b, controls, approaches, scale);
  return {.x = Vector(z.segment(0, f.size())), .y = Vector(z.segment(f.size(), g.size())), .report = std::move(report)};
}

}  // namespace

Matrix kkt_matrix(ConstMatrixView H, ConstMatrixView A) {
  require_square("H", H.rows(), H.cols());
  require_match("A", A.cols(), "columns", "H", H.rows(), "rows");
  const Index n = H.rows();
  Matrix K(n + A.rows(), n + A.rows());
  copy_entries(H, K.block(0, 0, n, n));
  copy_entries(A, K.block(n, 0, A.rows(), n));
  copy_entries(transpose(A), K.block(0, n, n, A.rows()));
  return K;
}

SparseMatrix kkt_matrix(const SparseMatrix& H, const SparseMatrix& A) {
  require_square("H", H.rows(), H.cols());
  require_match("A", A.cols(), "columns", "H", H.rows(), "rows");
  const Index n = H.rows();
  const SparseMatrix border = transpose(A);
  return SparseMatrix(build_by_rows(n + A.rows(), n + A.rows(), mean_row_length(H), [&](Index i, const auto& emit) {
    i < n ? CsrView(H).for_row(i, emit) : CsrView(A).for_row(i - n, emit);
    if (i < n) CsrView(border).for_row(i, [&](Index j, double value) { emit(n + j, value); });
  }));
}

FactorPointer factorize_kkt(ConstMatrixView H, ConstMatrixView A, const KktOptions& options) {
  return factorize<Matrix>(H, A, options);
}
FactorPointer factorize_kkt(const SparseMatrix& H, const SparseMatrix& A, const KktOptions& options) {
  return factorize<SparseMatrix>(H, A, options);
}

KktSolution solve_kkt(ConstMatrixView H, ConstMatrixView A, ConstVectorView f, ConstVectorView g,
                      const KktOptions& options) {
  return solve_blocks<Matrix>(H, A, f, g, options);
}

KktSolution solve_kkt(const SparseMatrix& H, const SparseMatrix& A, ConstVectorView f, ConstVectorView g,
                      const KktOptions& options) {
  return solve_blocks<SparseMatrix>(H, A, f, g, options);
}

}  // namespace orthant
