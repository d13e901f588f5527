// The public face of the LP and QP solvers: check the program, solve it, and report in the caller's terms.
#include "conic/qp/convexity.hpp"
#include "conic/qp/solve.hpp"
#include "conic/tables.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace qp {

/// What a QpSolver keeps from one solve to the next.
struct Continuity {
  KktSolver kkt;
  Vector last_x;
  SparseMatrix q_pattern;  // zeros at every position that has been used
  SparseMatrix a_pattern;
};

namespace {

void widen_to_pattern(SparseMatrix& matrix, SparseMatrix& pattern) {
  if (pattern.rows() == matrix.rows() && pattern.cols() == matrix.cols()) matrix = matrix + pattern;
  pattern = 0.0 * matrix;
}

Controls controls_of(const QpOptions& options, const Program& program) {
  const bool may_take_many = options.method != QpMethod::interior_point && options.method != QpMethod::kkt;
  Controls controls = Controls::from(options, 1e-7, 500);
  if (!options.max_iterations && may_take_many && (options.method != QpMethod::automatic || program.n() <= 60))
    controls.max_iterations += 100 * program.lower.size();
  return controls;
}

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
  if (given.maximize && options.monitor) {
    options.monitor = [monitor = options.monitor](Progress progress) {
      if (progress.objective) progress.objective = -*progress.objective;
      return monitor(progress);
    };
  }
  IterationLoop loop(controls_of(options, program), clock);
  bool is_convex = true;
  const std::optional<Status> interruption = loop.interruptibly(
      [&] { is_convex = check_convexity(program.Q, given.maximize); }, Vector(loop.is_watched() ? program.n() : 0));
  if (!is_convex) report.warnings.emplace_back("Q is slightly indefinite, so the optimum may be a local one");
  if (is_repeated) {
    widen_to_pattern(program.Q, kept.q_pattern);
    widen_to_pattern(program.A, kept.a_pattern);
  }

  if (const auto contradiction = find_crossed_bounds(program); contradiction || interruption) {
    const Point origin = Point::zero(program);
    Measures measures = measure(program, origin);
    if (contradiction) measures.primal = infinity;
    deliver(origin, measures, given.maximize, answer);
    report.method = "presolve";
    conclude(report, contradiction ? Ending{Status::primal_infeasible, *contradiction} : Ending{*interruption}, loop);
    return answer;
  }
  const Index earlier_analyses = kept.kkt.analyses();
  const ConstVectorView start =
      options.start.empty() && kept.last_x.size() == program.n() ? kept.last_x.view() : options.start;
  Outcome outcome = solve_minding_outliers(
      program, {.options = options, .start = start, .keep_shape = is_repeated, .kkt = kept.kkt, .loop = loop});
  if (!is_convex && outcome.ending.status == Status::converged && is_saddle(program, outcome.point))
    outcome.ending = {Status::inaccurate, "x is a saddle point; shift the diagonal of Q to make it semidefinite"};
  deliver(outcome.point, outcome.measures, given.maximize, answer);
  report.certificate = std::move(outcome.certificate);
  report.method = name_of(outcome.method, qp_method_names);
  report.analyses = kept.kkt.analyses() - earlier_analyses;
  conclude(report, outcome.ending, loop);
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
