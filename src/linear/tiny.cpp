#include "linear/tiny.hpp"

#include "core/scalar.hpp"
#include "linear/direct.hpp"

namespace orthant {
namespace {

// Below order 8, `auto` never takes a matrix with entries on both sides of its diagonal as banded.
constexpr std::size_t largest_order = 7;
// Beyond this, the scaling and the warnings of the general path begin to matter.
constexpr double largest_condition = 1e7;

/// Gaussian elimination on [A I b]. The inverse gives the condition number exactly.
template <std::size_t Order>
class TinySystem {
 public:
  TinySystem(const ConstMatrixView& A, const double* b) {
    for (std::size_t i = 0; i < Order; ++i) {
      for (std::size_t j = 0; j < Order; ++j) given_[i][j] = A(static_cast<Index>(i), static_cast<Index>(j));
      given_[i][Order + i] = 1;
      given_[i][last] = b[i];
    }
  }

  std::optional<SolveReport> solve(double tolerance, double* x) {
    bool is_symmetric = true;
    bool has_lower = false;
    bool has_upper = false;
    for (std::size_t i = 0; i < Order; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        is_symmetric = is_symmetric && given_[i][j] == given_[j][i];
        has_lower = has_lower || given_[i][j] != 0;
        has_upper = has_upper || given_[j][i] != 0;
      }
    }
    if (!has_lower || !has_upper || !(is_symmetric ? factor_by_cholesky() : factor_by_lu())) return std::nullopt;
    for (std::size_t k = Order; k-- > 0;) {
      divide_row(k, rows_[k][k]);
      for (std::size_t i = 0; i < k; ++i) subtract_row(i, rows_[i][k], k);
    }
    SolveReport report = check();
    if (!(report.backward_error <= tolerance && report.condition_estimate < largest_condition)) return std::nullopt;
    report.status = Status::converged;
    report.method = is_symmetric ? "cholesky" : "lu";
    for (std::size_t i = 0; i < Order; ++i) x[i] = rows_[i][last];
    return report;
  }

 private:
  static constexpr std::size_t last = 2 * Order;
  using Rows = std::array<std::array<double, last + 1>, Order>;

  void divide_row(std::size_t k, double divisor) {
    for (double& entry : rows_[k]) entry /= divisor;
  }
  void subtract_row(std::size_t i, double multiple, std::size_t k) {
    for (std::size_t j = 0; j <= last; ++j) rows_[i][j] -= multiple * rows_[k][j];
  }

  bool factor_by_cholesky() {
    rows_ = given_;
    for (std::size_t k = 0; k < Order; ++k) {
      if (!(rows_[k][k] > 0)) return false;
      divide_row(k, std::sqrt(rows_[k][k]));
      for (std::size_t i = k + 1; i < Order; ++i) subtract_row(i, rows_[k][i], k);
    }
    return true;
  }

  bool factor_by_lu() {
    rows_ = given_;
    for (std::size_t k = 0; k < Order; ++k) {
      const auto is_smaller = [k](const auto& a, const auto& b) { return std::abs(a[k]) < std::abs(b[k]); };
      std::swap(rows_[k], *std::max_element(rows_.begin() + k, rows_.end(), is_smaller));
      if (rows_[k][k] == 0) return false;
      for (std::size_t i = k + 1; i < Order; ++i) subtract_row(i, rows_[i][k] / rows_[k][k], k);
    }
    return true;
  }

  /// The largest sum of a column, among those from `first` on.
  static double one_norm(const Rows& rows, std::size_t first) {
    double norm = 0;
    for (std::size_t j = first; j < first + Order; ++j) {
      double sum = 0;
      for (const auto& row : rows) sum += std::abs(row[j]);
      norm = max_or_nan(norm, sum);
    }
    return norm;
  }

  /// The backward error is infinite unless each row holds to the rounding of its own terms, so that no refinement
  /// could gain much, and unless the squares of b are in range.
  [[nodiscard]] SolveReport check() const {
    double r_norm = 0;
    double a_norm = 0;
    double x_norm = 0;
    double b_norm = 0;
    double r_squared = 0;
    double b_squared = 0;
    bool is_rounding = true;
    for (std::size_t i = 0; i < Order; ++i) {
      const double b = given_[i][last];
      double r = b;
      double terms = std::abs(b);
      double row_sum = 0;
      for (std::size_t j = 0; j < Order; ++j) {
        r -= given_[i][j] * rows_[j][last];
        terms += std::abs(given_[i][j] * rows_[j][last]);
        row_sum += std::abs(given_[i][j]);
      }
      is_rounding = is_rounding && std::abs(r) <= 2 * epsilon * terms;
      r_norm = std::max(r_norm, std::abs(r));
      a_norm = std::max(a_norm, row_sum);
      x_norm = max_or_nan(x_norm, std::abs(rows_[i][last]));
      b_norm = std::max(b_norm, std::abs(b));
      r_squared += r * r;
      b_squared += b * b;
    }
    SolveReport report;
    report.backward_error =
        is_rounding && b_norm > 1e-100 && b_norm < 1e100 ? backward_error(r_norm, a_norm, x_norm, b_norm) : infinity;
    report.relative_residual = std::sqrt(r_squared / b_squared);
    report.condition_estimate = one_norm(given_, 0) * one_norm(rows_, Order);
    return report;
  }

  Rows given_{};
  Rows rows_{};
};

template <std::size_t Order>
std::optional<SolveReport> solve_up_to(const ConstMatrixView& A, const double* b, double tolerance, double* x) {
  if (A.rows() == Index{Order}) return TinySystem<Order>(A, b).solve(tolerance, x);
  if constexpr (Order > 2) return solve_up_to<Order - 1>(A, b, tolerance, x);
  return std::nullopt;
}

}  // namespace

std::optional<SolveReport> solve_if_tiny(ConstMatrixView A, ConstMatrixView B, MatrixView X,
                                         const SolveOptions& options) {
  if (B.cols() != 1 || options.method != SolveMethod::automatic) return std::nullopt;
  return solve_up_to<largest_order>(A, B.data(), options.tolerance.value_or(default_backward_error), X.data());
}

}  // namespace orthant
