// The two problems that are solved through their duals, each with its way to minimise the Lagrangian.
#include "constrained/dual_ascent.hpp"
#include "constrained/tables.hpp"
#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "sparse/algebra.hpp"

namespace orthant {
namespace constrained {
namespace {

/// 0 or a bound is often the edge of the objective's domain.
void move_inside(const smooth::Box& box, VectorView x) {
  for (Index j = 0; j < x.size(); ++j) {
    const double margin = std::min(1.0, (box.upper(j) - box.lower(j)) / 2);
    x[j] = std::min(std::max(x[j] == 0 ? 1 : x[j], box.lower(j) + margin), box.upper(j) - margin);
  }
}

/// Improves x, and returns the objective there with its gradient. If these prices leave the block without a minimum,
/// they are outside the dual's domain: x stays, and the value is NaN.
double minimize_block(const Subproblem& block, ConstVectorView lower, ConstVectorView upper, ConstVectorView prices,
                      VectorView x, VectorView gradient) {
  MinimizeReport counts;
  smooth::Evaluator f(block.objective, x, smooth::Box(lower, upper, x.size()), counts);
  smooth::Iterate at(x.size());
  const auto evaluate = [&](ConstVectorView where) {
    kernels::copy(where, at.x);
    f.evaluate(at);
  };
  const auto priced = [&](ConstVectorView where, VectorView slopes) {
    evaluate(where);
    kernels::subtract(at.gradient, prices, slopes);
    return at.value - kernels::dot(prices, where);
  };
  if (block.solve) {
    block.solve(prices, x);
  } else {
    const auto descend = [&] { return minimize({.value_and_gradient = priced}, x, {.lower = lower, .upper = upper}); };
    Minimum found = descend();
    if (found.report.status == Status::non_finite) {
      move_inside(f.box(), x);
      found = descend();
    }
    if (found.report.status == Status::callback_failed) fail(ErrorCode::callback, "a callback failed");
    if (found.report.status == Status::dual_infeasible) return std::numeric_limits<double>::quiet_NaN();
    kernels::copy(found.x, x);
  }
  f.box().project(x);
  evaluate(x);
  kernels::copy(at.gradient, gradient);
  return at.value;
}

class Blocks {
 public:
  Blocks(const std::vector<Subproblem>& blocks, ConstVectorView start)
      : blocks_(blocks), offsets_(std::ssize(blocks) + 1), values_(std::ssize(blocks)) {
    if (blocks.empty()) fail(ErrorCode::invalid_argument, "there are no blocks");
    for (Index k = 0; k < values_.size(); ++k) {
      require_match("a block's A", block(k).A.rows(), "rows", "the first block's", blocks[0].A.rows(), "rows");
      offsets_[k + 1] = offsets_[k] + block(k).A.cols();
    }
    if (!start.empty()) require_match("start", start.size(), "entries", "the blocks", size(), "variables");
    require_finite("start", start);
    x_ = start.empty() ? Vector(size()) : Vector(start);
  }

  [[nodiscard]] Index size() const { return offsets_[values_.size()]; }

  [[nodiscard]] Polyhedron constraints(ConstVectorView row_lower, ConstVectorView row_upper) const {
    const auto row = [&](Index i, const auto& emit) {
      for (Index k = 0; k < values_.size(); ++k)
        CsrView(block(k).A).for_row(i, [&](Index j, double entry) { emit(offsets_[k] + j, entry); });
    };
    Polyhedron set{.A = SparseMatrix(build_by_rows(blocks_[0].A.rows(), size(), values_.size(), row)),
                   .row_lower = Vector(row_lower),
                   .row_upper = Vector(row_upper),
                   .lower = Vector(size()),
                   .upper = Vector(size())};
    for (Index k = 0; k < values_.size(); ++k) {
      qp::copy_bounds("lower", block(k).lower, -infinity, "its A", "columns", part(set.lower.view(), k));
      qp::copy_bounds("upper", block(k).upper, infinity, "its A", "columns", part(set.upper.view(), k));
    }
    return set;
  }

  void minimize(const Polyhedron& set, ConstVectorView prices, smooth::Iterate& point) {
    reserve_blas_buffers(thread_count());
    parallel_tasks(values_.size(), thread_count(), [&](Index k, int /*worker*/) {
      values_[k] = minimize_block(block(k), part(set.lower.view(), k), part(set.upper.view(), k), part(prices, k),
                                  part(x_.view(), k), part(point.gradient.view(), k));
    });
    kernels::copy(x_, point.x);
    point.value = std::accumulate(values_.begin(), values_.end(), 0.0);
  }

 private:
  [[nodiscard]] const Subproblem& block(Index k) const { return blocks_[static_cast<std::size_t>(k)]; }
  template <class View>
  [[nodiscard]] View part(View whole, Index k) const {
    return whole.segment(offsets_[k], offsets_[k + 1] - offsets_[k]);
  }

  const std::vector<Subproblem>& blocks_;
  IndexVector offsets_;
  Vector values_;
  Vector x_;  // the last solutions, from which the next start
};

}  // namespace
}  // namespace constrained

using namespace constrained;

DualSolution optimize_by_dual(const QuadraticProgram& program, const DualOptions& options) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  if (program.maximize) fail(ErrorCode::invalid_argument, "the dual method minimises; negate Q and c");
  if (!options.start.empty()) fail(ErrorCode::invalid_argument, "the dual of a QP takes no start; leave it empty");
  const qp::Program form = qp::standard_form(program);
  const SparseLdlt factor(form.Q, {.kind = SymmetricKind::positive_definite});
  const auto value_and_gradient = [&](ConstVectorView x, VectorView gradient) {
    kernels::copy(qp::gradient_at(form, x), gradient);
    return (kernels::dot(x, gradient) + kernels::dot(x, form.c)) / 2 + form.constant;
  };
  const NonlinearProgram whole{
      .objective = {.value_and_gradient = value_and_gradient},
      .linear = {program.A, program.row_lower, program.row_upper, program.lower, program.upper}};
  const auto minimize = [&](ConstVectorView prices, smooth::Iterate& point) {
    kernels::subtract(prices, form.c, point.x);
    factor.solve_in_place(point.x);
    point.value = value_and_gradient(point.x, point.gradient);
  };
  DualSolution answer = ascend_dual({whole, form.n(), true, true, minimize}, options, clock);
  answer.report.method = "dual";
  return answer;
}

DualSolution minimize_separable(const std::vector<Subproblem>& blocks, ConstVectorView row_lower,
                                ConstVectorView row_upper, const DualOptions& options) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  Blocks all(blocks, options.start);
  // The blocks supply every value, so the whole objective is never called.
  const NonlinearProgram whole{.objective = {.value = [](ConstVectorView /*x*/) { return infinity; }},
                               .linear = all.constraints(row_lower, row_upper)};
  const auto minimize = [&](ConstVectorView prices, smooth::Iterate& point) {
    all.minimize(whole.linear, prices, point);
  };
  DualSolution answer = ascend_dual({whole, all.size(), false, false, minimize}, options, clock);
  answer.report.method = "dual_decomposition";
  return answer;
}

}  // namespace orthant
