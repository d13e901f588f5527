#include "conic/qp/outliers.hpp"
#include "conic/qp/sharpen.hpp"
#include "conic/qp/solve.hpp"

namespace orthant::qp {
namespace {

bool is_settled(const Outcome& outcome) {
  return outcome.ending.status == Status::converged || !outcome.certificate.empty();
}

/// What is found for the program without its outliers counts only if it holds for the whole program too.
class EasedSolves {
 public:
  EasedSolves(const Program& program, const SolveContext& context) : program_(program), context_(context) {}

  Outcome run() {
    if (auto outcome = try_without({.least = 1e7, .gap = 1e4})) return std::move(*outcome);
    Outcome whole = solve_as_it_is(program_, context_);
    if (whole.ending.status == Status::inaccurate && !has_eased_) {
      auto outcome = try_without({.least = 1e5, .gap = 1e2, .base = 1});
      if (outcome && is_settled(*outcome)) return std::move(*outcome);
    }
    if (!contradiction_ || whole.ending.status == Status::primal_infeasible) return whole;
    const bool is_refuted = is_settled(whole) && plain_violation(program_, whole.point.x) <= context_.loop.tolerance();
    return std::move(is_refuted ? whole : *contradiction_);
  }

 private:
  std::optional<Outcome> try_without(OutlierRule rule) {
    const QpMethod method = context_.options.method;
    if (method == QpMethod::kkt || method == QpMethod::projected_newton) return std::nullopt;
    const std::optional<Program> widened = without_far_bounds(program_, rule);
    if (const auto narrowed = without_penalties(widened ? *widened : program_, rule)) {
      if (Outcome outcome = solve_eased(*narrowed); carries_over(outcome)) return outcome;
    }
    if (!widened) return std::nullopt;
    Outcome outcome = solve_eased(*widened);
    if (carries_over(outcome)) return outcome;
    if (outcome.ending.status != Status::primal_infeasible) return std::nullopt;
    contradiction_ = outcome;
    outcome.certificate = sharpened(transpose(program_.A), outcome.certificate);
    if (carries_over(outcome)) return outcome;
    return std::nullopt;
  }

  /// The point and its measures are for the whole program.
  Outcome solve_eased(const Program& eased) {
    has_eased_ = true;
    SolveContext context = context_;
    context.whole = &program_;
    Outcome outcome = solve_as_it_is(eased, context);
    auto& [x, multipliers] = outcome.point;
    for (Index j = 0; j < x.size(); ++j) x[j] = program_.clamp(j, x[j]);
    for (Index k = 0; k < multipliers.size(); ++k) multipliers[k] = program_.admissible(k, multipliers[k]);
    outcome.measures = measure(program_, outcome.point);
    return outcome;
  }

  [[nodiscard]] bool carries_over(const Outcome& outcome) const {
    const double tolerance = context_.loop.tolerance();
    switch (outcome.ending.status) {
      case Status::converged: return outcome.measures.worst() <= tolerance;
      case Status::primal_infeasible:
        return proves_infeasible(program_, outcome.certificate, outcome.point.x, certificate_tolerance);
      case Status::dual_infeasible:
        return outcome.measures.primal <= tolerance && proves_unbounded(program_, outcome.certificate);
      case Status::inaccurate: return false;
      default: return true;  // a limit
    }
  }

  const Program& program_;
  const SolveContext& context_;
  bool has_eased_ = false;
  /// Its proof fails only where a far bound magnifies the change that any certificate may need in A.
  std::optional<Outcome> contradiction_;
};

}  // namespace

Outcome solve_minding_outliers(const Program& program, const SolveContext& context) {
  return EasedSolves(program, context).run();
}

}  // namespace orthant::qp
