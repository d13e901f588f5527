#include "linear/implicit.hpp"

#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/norm_estimate.hpp"
#include "linear/direct.hpp"
#include "linear/tables.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

/// Its norms are estimates from below, which can only overstate the backward error.
class ImplicitMatrix final : public CheckedMatrix {
 public:
  explicit ImplicitMatrix(const LinearOperator& A) : A_(A) {
    profile_.one_norm = estimate_one_norm(A);
    profile_.infinity_norm = estimate_one_norm(A, Transpose::yes);
  }

  [[nodiscard]] Index size() const override { return A_.rows(); }
  [[nodiscard]] const MatrixProfile& profile() const override { return profile_; }
  void subtract_product(ConstMatrixView X, MatrixView R) const override {
    for (Index j = 0; j < X.cols(); ++j) kernels::axpy(-1, A_ * X.column(j), R.column(j));
  }
  [[nodiscard]] Vector magnitude_product(ConstVectorView x) const override {
    return Vector(size(), profile_.infinity_norm * kernels::norm_inf(x));
  }

 private:
  LinearOperator A_;
  MatrixProfile profile_;
};

}  // namespace

double estimate_one_norm(const LinearOperator& A, Transpose transpose) {
  auto image = Vector::uninitialized(A.rows());
  return estimate_one_norm<double>(A.rows(), [&](MatrixView X, Transpose asked) {
    for (Index j = 0; j < X.cols(); ++j) {
      A.apply(X.column(j), image,
              (asked == Transpose::no) == (transpose == Transpose::no) ? Transpose::no : Transpose::yes);
      kernels::copy(image, X.column(j));
    }
  });
}

Solution solve_structured(const LinearOperator& A, ConstVectorView b, const SolveOptions& options,
                          const std::vector<Approach>& approaches, const Vector& scale) {
  if (options.method != SolveMethod::automatic) return solve(A, b, options);
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  require_right_side(as_column(b), A.rows());

  const ImplicitMatrix matrix(A);
  // The residual itself is a sum of up to n terms, and no more accurate than that.
  const double rounding =
      std::clamp(std::sqrt(static_cast<double>(A.rows())) * epsilon / 4, 8 * epsilon, default_backward_error);
  std::vector<Attempt> attempts;
  for (const Approach& approach : approaches) {
    const auto factorize = [&] {
      return Equilibrated(scale.empty() ? Scaling::none(A.rows()) : Scaling{.rows = scale, .columns = scale},
                          approach.factorize(matrix.profile().one_norm));
    };
    attempts.push_back({.name = approach.name,
                        .factorize = factorize,
                        .is_suspect = &approach != &approaches.back(),
                        .rounding = rounding});
  }
  auto x = Vector::uninitialized(b.size());
  SolveReport report = solve_by_attempts(matrix, attempts, as_column(b), as_column(x), options, clock);
  report.seconds = clock.seconds();
  explain(report);
  return {.x = std::move(x), .report = std::move(report)};
}

}  // namespace orthant
