// The course of an LP or QP solve: check, presolve and scale; choose and run a method; if it fails, find out why.
#include "conic/qp/diagnosis.hpp"
#include "conic/qp/methods.hpp"
#include "conic/tables.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace qp {
namespace {

/// What a QpSolver keeps from one solve to the next.
struct Continuity {
  KktSolver kkt;
  Vector last_x;
  SparseMatrix q_pattern;  // zeros at every position that has been used
  SparseMatrix a_pattern;
};

void widen_to_pattern(SparseMatrix& matrix, SparseMatrix& pattern) {
  if (pattern.rows() == matrix.rows() && pattern.cols() == matrix.cols()) matrix = matrix + pattern;
  pattern = 0.0 * matrix;
}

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

Controls controls_of(const QpOptions& options, const Program& program) {
  const bool may_take_many = options.method != QpMethod::interior_point && options.method != QpMethod::kkt;
  Controls controls = Controls::from(options, 1e-7, 500);
  if (!options.max_iterations && may_take_many && (options.method != QpMethod::automatic || program.n() <= 60))
    controls.max_iterations += 100 * program.lower.size();
  return controls;
}

class Solve {
 public:
  Solve(const Program& original, const QpOptions& options, Continuity& kept, bool keep_shape, IterationLoop& loop)
      : options_(options),
        kkt_(kept.kkt),
        loop_(loop),
        attempt_(original, {.tolerance = loop.tolerance(), .presolve = options.presolve, .keep_shape = keep_shape},
                 loop),
        start_(attempt_.reduce(options.start.empty() && kept.last_x.size() == original.n() ? kept.last_x.view()
                                                                                           : options.start)),
        method_(choose_method(attempt_.program(), options.method, !start_.empty())) {}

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
      return {Status::dual_infeasible,
              attempt_.measures().primal <= attempt_.tolerance() ? "" : "no feasible point was found"};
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

/// Back from the minimisation to what the caller asked.
void deliver(const Point& point, const Measures& measures, bool maximize, QpSolution& answer) {
  const Index n = point.x.size();
  QpReport& report = answer.report;
  answer.x = point.x;
  measures.copy_to(report);
  report.bound_multipliers = Vector(point.multipliers.segment(0, n));
  report.row_multipliers = Vector(point.multipliers.segment(n, point.multipliers.size() - n));
  if (!maximize) return;
  report.objective = -report.objective;
  report.dual_objective = -report.dual_objective;
  kernels::scale(-1, report.bound_multipliers);
  kernels::scale(-1, report.row_multipliers);
}

QpSolution solve_program(const QuadraticProgram& given, QpOptions options, Continuity& kept, bool is_repeated) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  Program program = standard_form(given);
  require_start(options.start, program.n());
  QpSolution answer;
  QpReport& report = answer.report;
  if (!check_convexity(program.Q, given.maximize))
    report.warnings.emplace_back("Q is slightly indefinite, so the optimum may be a local one");
  if (is_repeated) {
    widen_to_pattern(program.Q, kept.q_pattern);
    widen_to_pattern(program.A, kept.a_pattern);
  }
  if (given.maximize && options.monitor) {
    options.monitor = [monitor = options.monitor](Progress progress) {
      if (progress.objective) progress.objective = -*progress.objective;
      return monitor(progress);
    };
  }
  IterationLoop loop(controls_of(options, program), clock);

  if (const auto contradiction = find_crossed_bounds(program)) {
    const Point origin = Point::zero(program);
    Measures measures = measure(program, origin);
    measures.primal = infinity;
    deliver(origin, measures, given.maximize, answer);
    report.method = "presolve";
    conclude(report, {Status::primal_infeasible, *contradiction}, loop);
    return answer;
  }
  const Index earlier_analyses = kept.kkt.analyses();
  Solve solve(program, options, kept, is_repeated, loop);
  const Ending ending = solve.run();
  deliver(solve.attempt().best(), solve.attempt().measures(), given.maximize, answer);
  report.certificate = solve.attempt().certificate();
  report.method = name_of(solve.method(), qp_method_names);
  report.analyses = kept.kkt.analyses() - earlier_analyses;
  conclude(report, ending, loop);
  if (is_repeated && report.converged()) kept.last_x = answer.x;
  return answer;
}

}  // namespace
}  // namespace qp

QpSolution optimize(const QuadraticProgram& program, const QpOptions& options) {
  qp::Continuity unused;
  return qp::solve_program(program, options, unused, false);
}

struct QpSolver::Memory {
  qp::Continuity kept;
};

QpSolver::QpSolver(QuadraticProgram program) : program_(std::move(program)) {}
QpSolver::QpSolver(QpSolver&&) noexcept = default;
QpSolver& QpSolver::operator=(QpSolver&&) noexcept = default;
QpSolver::~QpSolver() = default;

QpSolution QpSolver::solve(const QpOptions& options) {
  if (!memory_) memory_ = std::make_unique<Memory>();
  return qp::solve_program(program_, options, memory_->kept, true);
}

}  // namespace orthant
