// A smooth function to minimise: its value and, as far as you can give them, its derivatives.
// Finite differences fill in the rest.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// diag(diagonal) + factor factor^T. Newton's method is linear in n where the diagonal is positive.
struct LowRankHessian {
  Vector diagonal;
  Matrix factor;
};

/// Both halves of a symmetric matrix. A sparse pattern is analysed again only when it changes.
using Hessian = std::variant<Matrix, SparseMatrix, LowRankHessian>;

/// For coordinate descent, which changes one variable at a time.
struct Partials {
  std::function<double(ConstVectorView x, Index j)> derivative{};
  /// If given, it hears of each change of x[j], so that it can keep a residual or the like up to date.
  std::function<void(Index j, double change)> moved{};
};

/// Give `value`, `value_and_gradient` or both. A value of infinity or NaN means that x is outside the domain: the step
/// is shortened, and no derivative is used there.
struct Objective {
  std::function<double(ConstVectorView x)> value{};
  std::function<void(ConstVectorView x, VectorView gradient)> gradient{};
  /// For when the two share work.
  std::function<double(ConstVectorView x, VectorView gradient)> value_and_gradient{};
  std::function<Hessian(ConstVectorView x)> hessian{};
  std::function<void(ConstVectorView x, ConstVectorView v, VectorView product)> hessian_product{};
  /// The Hessian is constant, so the exact line search has a closed form.
  bool is_quadratic = false;
  /// Makes the Partials for a sweep that starts at x. Without them, coordinate descent takes whole gradients.
  std::function<Partials(ConstVectorView x)> partials{};
};

/// x^T H x / 2 + c^T x, with all its derivatives. It keeps H and c.
[[nodiscard]] ORTHANT_API Objective quadratic_objective(Hessian H, Vector c);

/// Each error is the largest gap from finite differences, relative to the size of the derivative. It is 0 for a
/// derivative that was not given.
struct DerivativeCheck {
  double gradient_error = 0;
  double hessian_error = 0;
  double hessian_product_error = 0;
  /// One for each derivative that is wrong, naming its worst entry.
  std::vector<std::string> warnings;

  [[nodiscard]] bool passed() const { return warnings.empty(); }
};

[[nodiscard]] ORTHANT_API DerivativeCheck check_derivatives(const Objective& objective, ConstVectorView x);

}  // namespace orthant
