// Newton's equations with equality constraints, solved on the structure of the Hessian.
#include "core/kernels.hpp"
#include "orthant/dense/ldlt.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/linear/block.hpp"
#include "orthant/linear/kkt.hpp"
#include "smooth/equality_newton.hpp"
#include "smooth/hessian.hpp"
#include "sparse/algebra.hpp"

namespace orthant::smooth {
namespace {

class KktSystem final : public NewtonSystem {
 public:
  KktSystem(Evaluator& evaluator, const SparseMatrix& A)
      : evaluator_(evaluator), A_(A), transposed_(transpose(A)), is_dense_(4 * A.nonzeros() > A.rows() * A.cols()) {}

  Outcome solve(const Iterate& point, ConstVectorView g, ConstVectorView r, VectorView d, VectorView y) override {
    const Hessian H = evaluator_.hessian(point);
    if (!is_finite(H)) return {.curvature = infinity};
    const Index n = d.size();
    Vector z(n + y.size());
    const auto solves = [&](double shift) {
      kernels::axpby(-1, g, 0, z.segment(0, n));
      kernels::axpby(-1, r, 0, z.segment(n, y.size()));
      return solve_shifted(H, shift, z);
    };
    const double shift = shifts_.find(magnitude(H), solves);
    kernels::copy(z.segment(0, n), d);
    kernels::copy(z.segment(n, y.size()), y);
    Vector image(n);
    multiply(H, d, image);
    return {.curvature = kernels::dot(d, image) + shift * kernels::dot(d, d), .is_shifted = shift > 0};
  }

 private:
  /// False unless the shifted Hessian is positive definite where A d = 0, which the inertia tells.
  bool solve_shifted(const Hessian& H, double shift, VectorView z) {
    try {
      if (const auto* dense = std::get_if<Matrix>(&H))
        return solve_if_convex(DenseLdlt(kkt_matrix(shifted(*dense, shift), dense_a()), Triangle::lower), z);
      if (const auto* sparse = std::get_if<SparseMatrix>(&H)) {
        const SparseMatrix lifted = shifted(*sparse, shift);
        return solve_by_elimination(lifted, z) || solve_if_convex(whole_.factorize(kkt_matrix(lifted, A_)), z);
      }
      const Factorization* leading = cholesky_.attempt(H, shift);
      if (leading != nullptr)
        BlockElimination(*leading, transpose(dense_a()), dense_a(), Matrix(A_.rows(), A_.rows())).solve_in_place(z);
      return leading != nullptr;
    } catch (const Error& error) {
      if (error.code() != ErrorCode::singular) throw;
      return false;
    }
  }

  bool solve_if_convex(const auto& factor, VectorView z) const {
    if (factor.inertia() != Inertia{.positive = A_.cols(), .negative = A_.rows(), .zero = 0}) return false;
    factor.solve_in_place(z);
    return true;
  }

  /// For a positive diagonal H, through A H^-1 A^T. For a network that is the weighted Laplacian.
  bool solve_by_elimination(const SparseMatrix& H, VectorView z) {
    Vector weights = H.diagonal();
    if (H.nonzeros() != H.rows() ||
        !std::all_of(weights.begin(), weights.end(), [](double entry) { return entry > 1e-300; }))
      return false;
    for (double& entry : weights) entry = 1 / entry;
    const VectorView top = z.segment(0, H.rows());
    const VectorView bottom = z.segment(H.rows(), A_.rows());
    const Factorization* schur = schur_.attempt(weighted_gram(weights), 0);
    if (schur == nullptr) return false;

    // The second round removes what rounding left of the constraints' residual.
    Vector d(top);
    Vector y(bottom.size());
    kernels::multiply(weights, d, d);
    for (int round = 0; round < 2; ++round) {
      Vector change = A_ * d;
      kernels::axpy(-1, bottom, change);
      schur->solve_in_place(change.view());
      kernels::axpy(1, change, y);
      Vector pull = transposed_ * change;
      kernels::multiply(weights, pull, pull);
      kernels::axpy(-1, pull, d);
    }
    kernels::copy(d, top);
    kernels::copy(y, bottom);
    return true;
  }

  Hessian weighted_gram(ConstVectorView weights) {
    if (!is_dense_) return scaled(A_, {}, weights) * transposed_;
    return product(scaled(A_, {}, weights).to_dense(), dense_a(), Transpose::no, Transpose::yes);
  }

  const Matrix& dense_a() {
    if (!dense_a_) dense_a_ = A_.to_dense();
    return *dense_a_;
  }

  Evaluator& evaluator_;
  const SparseMatrix& A_;
  SparseMatrix transposed_;
  bool is_dense_;
  std::optional<Matrix> dense_a_;
  ShiftSearch shifts_;
  ShiftedCholesky cholesky_;
  ShiftedCholesky schur_;
  ReusedLdlt whole_{SymmetricKind::automatic};
};

}  // namespace

std::unique_ptr<NewtonSystem> make_kkt_system(Evaluator& evaluator, const SparseMatrix& A) {
  return std::make_unique<KktSystem>(evaluator, A);
}

}  // namespace orthant::smooth
