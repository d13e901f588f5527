#include "iterative/krylov.hpp"

#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"

namespace orthant {
namespace {

/// Sets r = b - A x and measures it.
KrylovOutcome measure(const KrylovSystem& system, ConstVectorView b, double b_norm, ConstVectorView x, VectorView r) {
  const auto largest = [&](ConstVectorView v) { return system.team.max(kernels::norm_inf(v)); };
  const double x_max = largest(x);
  x_max == 0 ? kernels::fill(r, 0) : system.A.model().apply(x, r);
  // Without the norm of A, |A x| is a lower bound on |A| |x|.
  const double size = system.norm ? x_max : largest(r);
  kernels::axpby(1, b, -1, r);
  const double r_max = largest(r);
  return {.ending = {Status::converged},
          .relative_residual = system.team.norm2(kernels::norm2(r)) / b_norm,
          .backward_error = backward_error(r_max, system.norm.value_or(1), size, largest(b))};
}

/// A few huge rows, such as penalties on a boundary, hide all the others from a norm of the residual. This is the
/// backward error after each row has been divided by its size.
class RowScaledError {
 public:
  RowScaledError(const KrylovSystem& system, ConstVectorView r, ConstVectorView x, ConstVectorView b)
      : system_(system) {
    using Pair = std::array<double, 2>;
    const auto of_rows = [&](Index begin, Index end) {
      Pair largest{};
      for (Index i = begin; i < end; ++i) {
        const double size = system.row_sum(i);
        if (size > 0)
          largest = {std::max(largest[0], std::abs(r[i]) / size), std::max(largest[1], std::abs(b[i]) / size)};
      }
      return largest;
    };
    const Pair own = parallel_reduce(r.size(), 8, of_rows,
                                     [](Pair p, Pair q) { return Pair{std::max(p[0], q[0]), std::max(p[1], q[1])}; });
    residual_ = system.team.max(own[0]);
    scale_ = system.team.max(kernels::norm_inf(x)) + system.team.max(own[1]);
  }

  [[nodiscard]] double value() const { return residual_ > 0 ? residual_ / scale_ : 0; }

  /// A cycle works on the largest entries of the residual, so those of rows that have passed must not be among them.
  /// Returns whether they held most of it.
  bool drop_solved_rows(VectorView r, double tolerance) const {
    constexpr double margin = 16;  // room for what the cycle adds to them
    const double before = system_.team.norm2(kernels::norm2(r));
    const auto is_solved = [&](Index i) { return margin * std::abs(r[i]) <= tolerance * scale_ * system_.row_sum(i); };
    double left = 0;
    for (Index i = 0; i < r.size(); ++i) left = std::max(left, is_solved(i) ? 0 : std::abs(r[i]));
    if (system_.team.max(left) > std::sqrt(tolerance) * before) return false;
    for (Index i = 0; i < r.size(); ++i) r[i] = is_solved(i) ? 0 : r[i];
    return true;
  }

 private:
  const KrylovSystem& system_;
  double residual_;
  double scale_;
};

constexpr Ending hidden_rows{
    Status::stalled, "a few huge rows hide others that are not solved; scale the rows, or take a preconditioner"};

}  // namespace

std::optional<Ending> CycleJudge::verdict(double measure, const IterationLoop& loop, std::optional<Ending> of_cycle) {
  if (!std::isfinite(measure)) return met_non_finite;
  if (of_cycle) return of_cycle;
  if (const auto limit = loop.limit_reached()) return Ending{*limit};
  progress_.observe(measure);
  if (!progress_.has_stalled()) return std::nullopt;
  return Ending{Status::stalled, "the residual stopped falling; try another preconditioner or a looser tolerance"};
}

KrylovOutcome run_krylov(KrylovMethod& method, const KrylovSystem& system, ConstVectorView b, VectorView x,
                         IterationLoop& loop, WorkspaceLease& memory) {
  const double b_norm = system.team.norm2(kernels::norm2(b));
  if (b_norm == 0) {
    kernels::fill(x, 0);
    return {.ending = {Status::converged}, .relative_residual = 0, .backward_error = 0};
  }
  if (b_norm == infinity) return {{Status::non_finite, "the length of b overflows; scale it down"}, 1, 1};

  const VectorView r = memory.vector(b.size());
  const VectorView best_x = method.always_descends() ? VectorView() : memory.vector(b.size());
  std::optional<KrylovOutcome> best;
  std::optional<Ending> ending;
  CycleJudge progress;
  CycleJudge row_progress;
  while (true) {
    const KrylovOutcome now = measure(system, b, b_norm, x, r);
    const double plain_error = system.by_backward_error ? now.backward_error : now.relative_residual;
    const bool passes_plainly = plain_error <= loop.tolerance();
    std::optional<RowScaledError> rows;
    if (system.row_sum && (passes_plainly || system.by_backward_error)) rows.emplace(system, r, x, b);
    const double error = rows ? std::max(plain_error, rows->value()) : plain_error;
    if (error <= loop.tolerance()) return now;

    const bool improved = !best || now.relative_residual < best->relative_residual || passes_plainly;
    ending = passes_plainly ? row_progress.verdict(error, loop, ending)
                            : progress.verdict(now.relative_residual, loop, ending);
    if (passes_plainly && ending && ending->status == Status::stalled) ending = hidden_rows;
    if (ending) {
      if (!improved) kernels::copy(best_x, x);
      const KrylovOutcome& kept = improved ? now : *best;
      return {.ending = *ending, .relative_residual = kept.relative_residual, .backward_error = kept.backward_error};
    }
    if (improved && !method.always_descends()) {
      kernels::copy(x, best_x);
      best = now;
    }

    // The backward error depends on the size of x, so a first, short cycle finds that.
    constexpr double sizing_target = 1e-4;
    const double target = !rows ? loop.tolerance() : std::max(loop.tolerance() / 2, error > 0.1 ? sizing_target : 0);
    const bool has_dropped = passes_plainly && rows && rows->drop_solved_rows(r, loop.tolerance());
    const double r_norm = has_dropped ? system.team.norm2(kernels::norm2(r)) : now.relative_residual * b_norm;
    const double shrink = unit_scale(r_norm);
    kernels::scale(shrink, r);
    ending = method.run({.A = system.A.model(),
                         .preconditioner = system.preconditioner != nullptr ? &system.preconditioner->model() : nullptr,
                         .x = x,
                         .r = r,
                         .r_norm = r_norm * shrink,
                         .scale = 1 / shrink,
                         .initial_measure = error,
                         .target = target,
                         .loop = loop});
  }
}

bool seems_symmetric(const LinearOperator& A, Team team) {
  Random random(1 + static_cast<std::uint64_t>(team.rank()));
  const Vector u = random.uniform_vector(A.cols());
  const Vector v = random.uniform_vector(A.cols());
  const Vector image = A * u;
  const double difference = team.sum(kernels::dot(v, image) - kernels::dot(u, A * v));
  return !(std::abs(difference) > 1e-11 * team.norm2(kernels::norm2(image)));
}

}  // namespace orthant
