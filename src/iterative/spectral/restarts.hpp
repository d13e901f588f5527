// The loop that thick-restart Lanczos, Krylov-Schur and Lanczos bidiagonalisation share.
//
// A Krylov space of one vector holds only one copy of a repeated value. So when the wanted values have converged,
// they are locked and the search starts again from a random vector, until such a round finds nothing better. A space
// of two vectors needs that only if it has found a value twice.
#pragma once

#include <optional>

#include "core/function_ref.hpp"
#include "core/iteration_loop.hpp"
#include "orthant/iterative/eigs.hpp"

namespace orthant::spectral {

inline constexpr double default_tolerance = 1e-8;
inline constexpr Index default_restarts = 3000;
inline constexpr std::string_view no_room_warning = "count leaves the chosen method no room, so a dense one ran";

/// The most wanted first.
struct RitzValues {
  Vector scores;  ///< Falling; in the units of the values.
  Vector magnitudes;
  Vector residuals;
};

class RestartedProcess {
 public:
  RestartedProcess() = default;
  RestartedProcess(const RestartedProcess&) = delete;
  RestartedProcess& operator=(const RestartedProcess&) = delete;
  virtual ~RestartedProcess() = default;

  /// Grows the basis, by default to its full size. Nothing if a product was not finite.
  [[nodiscard]] virtual std::optional<RitzValues> expand() = 0;
  [[nodiscard]] virtual bool is_full() const { return true; }
  /// Keeps the most wanted Ritz vectors: `count`, or one more to keep a conjugate pair whole. Returns how many.
  virtual Index truncate(Index count) = 0;
  /// Declares the kept vectors exact, and continues from a random one.
  virtual void reseed() = 0;
};

inline constexpr auto never = [](const RitzValues& /*ritz*/) { return false; };

struct RestartRules {
  Index count;
  /// The residual that the wanted values must reach.
  FunctionRef<double(const RitzValues&)> threshold;
  /// Asked after each cycle before anything is locked; true gives up.
  FunctionRef<bool(const RitzValues&)> abandon;
  /// Each brings one copy of every value. A caller's start may lack any, and does not count.
  Index random_starts;
};

[[nodiscard]] inline Index random_starts(ConstVectorView given) { return given.empty() ? 1 : 0; }

/// Ends with the process truncated to the wanted vectors, unless the status is non_finite. `stalled` means abandoned.
/// After an interruption it keeps what it kept last, which may be more or nothing.
[[nodiscard]] Status iterate_with_restarts(RestartedProcess& process, const RestartRules& rules, IterationLoop& loop);

/// A threshold with a margin below tolerance times the smallest wanted magnitude, and above rounding level.
[[nodiscard]] double relative_threshold(const RitzValues& ritz, Index count, double tolerance);

/// The size of the basis: the caller's, or a default.
[[nodiscard]] Index subspace_size(Index count, std::optional<Index> given);

/// Adds the measure of recomputed residuals to the report, and withdraws `converged` if it fails.
void judge_residuals(SpectralReport& report, ConstVectorView residuals, ConstVectorView magnitudes, double norm,
                     double tolerance);

void judge_pairs(SpectralReport& report, const Eigenpairs& pairs, double norm, double tolerance);

/// The residual that the sums in a product and an orthogonalisation leave, for a matrix of this norm.
[[nodiscard]] inline double rounding_level(double norm) { return 1000 * epsilon * norm; }

/// Stands for values that an interruption came too early for.
[[nodiscard]] inline Vector unknown_values(Index count) {
  return Vector(count, std::numeric_limits<double>::quiet_NaN());
}
inline constexpr std::string_view too_early_warning =
    "the solve ended before it had any estimate, so the values are NaN; give it more time";

/// A, counting its products in the report, and with a checkpoint before each.
[[nodiscard]] LinearOperator counted(const LinearOperator& A, SpectralReport& report);

}  // namespace orthant::spectral
