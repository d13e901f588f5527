#include "conic/qp/solve.hpp"

#include "conic/qp/diagnosis.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"

namespace orthant::qp {
namespace {

bool has_only_equalities(const Program& program) {
  for (Index k = 0; k < program.lower.size(); ++k) {
    if (k < program.n() ? !program.is_free(k) : !program.is_equality(k)) return false;
  }
  return true;
}

/// Rows that a QpSolver keeps for their shape alone do not count.
bool has_only_bounds(const Program& program) {
  for (Index k = program.n(); k < program.lower.size(); ++k) {
    if (program.clamp(k, 0) != 0) return false;
  }
  return kernels::norm_inf(program.A.values()) == 0;
}

QpMethod choose_method(const Program& program, QpMethod asked, bool has_start) {
  if (asked == QpMethod::kkt && !has_only_equalities(program))
    fail(ErrorCode::invalid_argument, "method kkt takes only equalities, but there are bounds or inequalities");
  if (asked == QpMethod::projected_newton && !has_only_bounds(program))
    fail(ErrorCode::invalid_argument, "method projected_newton takes only bounds on x, but A has rows");
  if (asked != QpMethod::automatic) return asked;
  if (has_only_equalities(program)) return QpMethod::kkt;
  if (has_only_bounds(program) && !program.is_linear()) return QpMethod::projected_newton;
  const bool is_small = program.n() <= (has_start ? 60 : 20) && program.m() <= 1000;
  return is_small ? QpMethod::active_set : QpMethod::interior_point;
}

class Solve {
 public:
  Solve(const Program& original, const SolveContext& context)
      : options_(context.options),
        kkt_(context.kkt),
        loop_(context.loop),
        attempt_(original,
                 {.tolerance = loop_.tolerance(),
                  .presolve = options_.presolve,
                  .keep_shape = context.keep_shape,
                  .whole = context.whole},
                 loop_),
        start_(attempt_.reduce(context.start)),
        method_(choose_method(attempt_.program(), options_.method, !start_.empty())) {}

  Ending run() {
    Ending ending = run_method();
    const bool may_switch = options_.method == QpMethod::automatic && method_ != QpMethod::interior_point;
    if (ending.status == Status::inaccurate && may_switch) {
      method_ = QpMethod::interior_point;
      ending = run_method();
    }
    if (ending.status == Status::converged && method_ == QpMethod::interior_point && has_loose_rows())
      return run_carefully();
    const bool is_open = ending.status == Status::inaccurate || ending.status == Status::dual_infeasible;
    return is_open ? diagnose(ending) : ending;
  }

  /// The same, with the best point so far or else the start if it is interrupted.
  Ending run_within_limits() {
    const Vector start = loop_.is_watched() ? attempt_.original_x(start_) : Vector();
    Ending ending{};
    const std::optional<Status> limit = loop_.interruptibly([&] { ending = run(); }, start);
    if (limit && attempt_.best().multipliers.empty()) attempt_.replace_best(start_);
    return limit ? Ending{*limit} : ending;
  }

  [[nodiscard]] const Attempt& attempt() const { return attempt_; }
  [[nodiscard]] QpMethod method() const { return method_; }

 private:
  Ending run_method() {
    constexpr Index newton_patience = 15;
    const Program& program = attempt_.program();
    if (program.lower.empty()) {
      attempt_.submit({});
      return gave_up(attempt_);
    }
    if (method_ == QpMethod::active_set) return active_set(attempt_, start_);
    kkt_.load(program);
    if (method_ == QpMethod::kkt) return solve_equalities(attempt_, kkt_);
    if (method_ == QpMethod::interior_point) return interior_point(attempt_, kkt_);
    const bool is_asked = options_.method == QpMethod::projected_newton;
    return projected_newton(attempt_, kkt_, start_, is_asked ? std::numeric_limits<Index>::max() : newton_patience);
  }

  /// A ray shows the objective unbounded only if there is a feasible point to follow it from.
  Ending diagnose(Ending ending) {
    using Verdict = Feasibility::Verdict;
    const Feasibility found = find_feasible_point(attempt_, loop_);
    if (found.verdict == Verdict::infeasible) {
      attempt_.replace_best(found.x);
      return {Status::primal_infeasible};
    }
    if (ending.status == Status::dual_infeasible || find_endless_descent(attempt_, loop_)) {
      attempt_.replace_best(found.x);
      if (attempt_.measures().primal <= attempt_.tolerance()) return {Status::dual_infeasible};
      return {loop_.limit_reached().value_or(Status::inaccurate),
              "there is no solution, but whether the program is infeasible or unbounded is not known; solve it without "
              "an objective to tell"};
    }
    if (const auto limit = loop_.limit_reached()) return {*limit};
    if (method_ != QpMethod::interior_point) return ending;
    return run_carefully();  // The program seems to have a solution.
  }

  /// Whether the rows pass only by the room for rounding, which a large x widens.
  [[nodiscard]] bool has_loose_rows() const { return attempt_.best_violation() > attempt_.tolerance(); }

  /// The normal equations square the condition number, so this does without them. The better point is kept.
  Ending run_carefully() {
    KktSolver whole(KktSolver::Kind::whole);
    whole.load(attempt_.program());
    return interior_point(attempt_, whole, Pace::careful);
  }

  const QpOptions& options_;
  KktSolver& kkt_;
  IterationLoop& loop_;
  Attempt attempt_;
  Vector start_;
  QpMethod method_;
};

/// The rows pass only by the room for rounding, so they may contradict each other by less than that.
void examine_loose_rows(const Program& program, Outcome& outcome, IterationLoop& loop) {
  std::optional<Vector> weights;
  if (loop.interruptibly([&] { weights = find_contradiction_near(program, outcome.point.x, loop); }))
    weights = Vector();
  if (!weights) return;
  outcome.certificate = std::move(*weights);
  outcome.ending = {Status::primal_infeasible};
  if (outcome.certificate.empty())
    outcome.ending = {
        loop.limit_reached().value_or(Status::inaccurate),
        "the rows may contradict each other slightly; look for rows that are nearly parallel, or loosen tolerance"};
}

}  // namespace

Outcome solve_as_it_is(const Program& program, const SolveContext& context) {
  Solve solve(program, context);
  const Ending ending = solve.run_within_limits();
  const Attempt& attempt = solve.attempt();
  const bool has_proof = ending.status == Status::primal_infeasible || ending.status == Status::dual_infeasible;
  Outcome outcome{.ending = ending,
                  .point = attempt.best(),
                  .measures = attempt.measures(),
                  .certificate = has_proof ? attempt.certificate() : Vector(),
                  .method = solve.method()};
  const bool claims_feasible = ending.status == Status::converged || ending.status == Status::dual_infeasible;
  if (claims_feasible && attempt.best_violation() > loose_factor * attempt.tolerance())
    examine_loose_rows(program, outcome, context.loop);
  return outcome;
}

}  // namespace orthant::qp
