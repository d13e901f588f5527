// The frame around every Krylov method for A x = b.
//
// A method runs in cycles. Each starts from the true residual and ends when the method's own running estimate meets
// the target, or earlier. The frame then recomputes the residual, and that alone decides convergence.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "core/iteration_loop.hpp"
#include "core/operator_model.hpp"
#include "core/workspace_lease.hpp"

namespace orthant {

/// How a cycle or a solve ended, and for a failure, why.
struct Ending {
  Status status;
  std::string_view reason{};
};

inline constexpr Ending met_non_finite{Status::non_finite, "the matrix or the preconditioner produced NaN or Inf"};

/// What a cycle works on. The residual has length about 1, so that no scale of b makes its square overflow: the
/// cycle solves A d = r, and adds `scale` times d to x.
struct Cycle {
  const detail::OperatorModel& A;
  const detail::OperatorModel* preconditioner;  ///< May be null.
  VectorView x;
  VectorView r;  ///< The cycle may overwrite it.
  double r_norm;
  double scale;
  double b_norm;
  IterationLoop& loop;

  /// The relative residual of x, from the length of the cycle's own residual.
  [[nodiscard]] double measure(double norm) const { return norm * scale / b_norm; }
  [[nodiscard]] bool meets_target(double norm) const { return measure(norm) <= loop.tolerance(); }

  /// z = M^-1 v. Without a preconditioner it returns v itself.
  [[nodiscard]] ConstVectorView precondition(ConstVectorView v, VectorView z) const {
    if (preconditioner == nullptr) return v;
    preconditioner->apply(v, z);
    return z;
  }
};

class KrylovMethod {
 public:
  KrylovMethod() = default;
  KrylovMethod(const KrylovMethod&) = delete;
  KrylovMethod& operator=(const KrylovMethod&) = delete;
  virtual ~KrylovMethod() = default;

  /// Returns nothing if another cycle may follow. x stays finite.
  virtual std::optional<Ending> run(const Cycle& cycle) = 0;

  /// Whether every iterate improves on the last in some norm, even while the residual grows. If not, the frame
  /// keeps the point with the smallest residual.
  [[nodiscard]] virtual bool always_descends() const { return false; }
};

[[nodiscard]] std::unique_ptr<KrylovMethod> make_cg(Index size, WorkspaceLease& memory);

struct KrylovOutcome {
  Ending ending;
  double relative_residual;
  double residual_max;  ///< |b - A x|_inf
  double product_max;   ///< |A x|_inf
};

/// Improves x until |b - A x| <= tolerance |b|.
[[nodiscard]] KrylovOutcome run_krylov(KrylovMethod& method, const LinearOperator& A,
                                       const LinearOperator* preconditioner, ConstVectorView b, VectorView x,
                                       IterationLoop& loop, WorkspaceLease& memory);

/// Compares u . A v with v . A u for random u and v.
[[nodiscard]] bool seems_symmetric(const LinearOperator& A);

}  // namespace orthant
