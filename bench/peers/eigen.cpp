// Eigen: small dense systems, conjugate gradients, and LDL^T without supernodes or pivoting.
#include <Eigen/Dense>
#include <Eigen/Sparse>

#include "factor.hpp"

using orthant::bench::Factor;

namespace {

using Columns = Eigen::SparseMatrix<double>;
using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

class SimplicialLdlt final : public Factor {
 public:
  explicit SimplicialLdlt(const Eigen::Map<Columns>& a) : a_(a), factor_(a_) {}

  void refactor() override { factor_.factorize(a_); }

  void solve(double* b, int count) override {
    Eigen::Map<Eigen::MatrixXd> x(b, a_.rows(), count);
    x = factor_.solve(x).eval();
  }

 private:
  Columns a_;
  Eigen::SimplicialLDLT<Columns> factor_;
};

}  // namespace

const char* peer_version() {
#ifdef EIGEN_PATCH_VERSION  // from Eigen 5 on
  return ORTHANT_VERSION_TEXT(EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION, EIGEN_PATCH_VERSION);
#else
  return ORTHANT_VERSION_TEXT(EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION);
#endif
}

Factor* peer_factorize(std::int64_t n, int* offsets, int* rows, double* values, const char* /*kind*/,
                       const char* /*variant*/) {
  return new SimplicialLdlt(Eigen::Map<Columns>(n, n, offsets[n], offsets, rows, values));
}

void peer_conjugate_gradients(std::int64_t n, const int* offsets, const int* columns, const double* values,
                              const double* b, double tolerance, double* x) {
  const Eigen::Map<const Rows> a(n, n, offsets[n], offsets, columns, values);
  // Only with both halves does its product use threads.
  Eigen::ConjugateGradient<Rows, Eigen::Lower | Eigen::Upper> solver(a);
  solver.setTolerance(tolerance);
  Eigen::VectorXd::Map(x, n) = solver.solve(Eigen::VectorXd::Map(b, n));
}

void peer_solve_dense(std::int64_t n, const double* a, const double* b, std::int64_t is_definite, std::int64_t runs,
                      double* x) {
  const auto matrix = Eigen::MatrixXd::Map(a, n, n);
  const auto given = Eigen::VectorXd::Map(b, n);
  while (runs-- > 0) {
    if (is_definite != 0) {
      Eigen::VectorXd::Map(x, n) = matrix.llt().solve(given);
    } else {
      Eigen::VectorXd::Map(x, n) = matrix.partialPivLu().solve(given);
    }
  }
}
