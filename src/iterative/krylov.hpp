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
#include "core/stall_detector.hpp"
#include "core/team.hpp"
#include "core/workspace_lease.hpp"

namespace orthant {

inline constexpr Ending met_non_finite{
    Status::non_finite, "the matrix or the preconditioner produced NaN or Inf; check them, or scale them down"};

/// What a cycle works on. The residual has length about 1, so that no scale of b makes its square overflow: the
/// cycle solves A d = r, and adds `scale` times d to x.
struct Cycle {
  const detail::OperatorModel& A;
  const detail::OperatorModel* preconditioner;  ///< May be null.
  VectorView x;
  VectorView r;  ///< The cycle may overwrite it.
  double r_norm;
  double scale;
  double initial_measure;  ///< What the tolerance bounds, at the start of the cycle.
  double target;
  IterationLoop& loop;

  /// The measure that goes with a length of the cycle's own residual.
  [[nodiscard]] double measure(double norm) const { return initial_measure * (norm / r_norm); }
  [[nodiscard]] bool meets_target(double norm) const { return measure(norm) <= target; }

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
[[nodiscard]] std::unique_ptr<KrylovMethod> make_minres(Index size, WorkspaceLease& memory);
[[nodiscard]] std::unique_ptr<KrylovMethod> make_gmres(Index size, Index restart, bool flexible,
                                                       WorkspaceLease& memory);
[[nodiscard]] std::unique_ptr<KrylovMethod> make_bicgstab(Index size, WorkspaceLease& memory);

struct KrylovSystem {
  const LinearOperator& A;
  const LinearOperator* preconditioner;
  std::optional<double> norm;  ///< |A|_inf
  bool by_backward_error;      ///< What the tolerance bounds; otherwise the relative residual.
  /// The sum of magnitudes in a row of A, if that is known. The tolerance has to hold for rows of equal size too.
  std::function<double(Index row)> row_sum{};
  Team team{};  ///< Each member has some entries of every vector.
};

struct KrylovOutcome {
  Ending ending;
  double relative_residual;
  double backward_error;
};

/// Improves x until it meets the loop's tolerance.
[[nodiscard]] KrylovOutcome run_krylov(KrylovMethod& method, const KrylovSystem& system, ConstVectorView b,
                                       VectorView x, IterationLoop& loop, WorkspaceLease& memory);

/// Judges a solve that has not converged, between its cycles.
class CycleJudge {
 public:
  /// How it ends, if it does: by the last cycle's own ending, at a limit, or because `measure` has stopped falling.
  [[nodiscard]] std::optional<Ending> verdict(double measure, const IterationLoop& loop,
                                              std::optional<Ending> of_cycle);

 private:
  /// A restarted method may gain very little in a cycle, and still get there.
  StallDetector progress_{3, 0.999};
};

/// The rotation that takes (a, b) to (length, 0).
struct Givens {
  double cosine = 1;
  double sine = 0;
  double length = 0;

  void apply(double& first, double& second) const {
    second = cosine * second - sine * std::exchange(first, cosine * first + sine * second);
  }
};

inline Givens givens(double a, double b) {
  const double length = std::hypot(a, b);
  return length == 0 ? Givens{} : Givens{.cosine = a / length, .sine = b / length, .length = length};
}

/// Compares u . A v with v . A u for random u and v.
[[nodiscard]] bool seems_symmetric(const LinearOperator& A, Team team = {});

}  // namespace orthant
