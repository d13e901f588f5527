// A linear map known by its action. It is all that the iterative methods see of a matrix or a preconditioner.
#pragma once

#include <functional>
#include <memory>

#include "orthant/core/vector.hpp"

namespace orthant {
namespace detail {
class OperatorModel;
}

/// Cheap to copy. An operator made from a matrix or a factorization borrows it, like a view.
///
///     LinearOperator twice(n, n, [](ConstVectorView x, VectorView y) {
///       for (Index i = 0; i < x.size(); ++i) y[i] = 2 * x[i];
///     });
class ORTHANT_API LinearOperator {
 public:
  /// Overwrites y with the image of x. The two never overlap.
  using Apply = std::function<void(ConstVectorView x, VectorView y)>;

  /// Only methods that need A^T ask for `apply_transposed`.
  LinearOperator(Index rows, Index cols, Apply apply, Apply apply_transposed = {});
  explicit LinearOperator(std::shared_ptr<const detail::OperatorModel> model);

  /// The diagonal matrix with these entries, which it keeps.
  [[nodiscard]] static LinearOperator diagonal(Vector entries);

  [[nodiscard]] Index rows() const noexcept;
  [[nodiscard]] Index cols() const noexcept;
  [[nodiscard]] bool has_transpose() const noexcept;

  /// y = A x, or y = A^T x.
  void apply(ConstVectorView x, VectorView y, Transpose transpose = Transpose::no) const;
  [[nodiscard]] Vector operator*(ConstVectorView x) const;

  /// For the library's own use.
  [[nodiscard]] const detail::OperatorModel& model() const noexcept { return *model_; }

  // Copying in place of moving keeps a moved-from operator usable.
  LinearOperator(const LinearOperator&) = default;
  LinearOperator& operator=(const LinearOperator&) = default;
  ~LinearOperator() = default;

 private:
  std::shared_ptr<const detail::OperatorModel> model_;
};

}  // namespace orthant
