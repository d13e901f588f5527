// The entry points of the splitting methods. Consensus is the split y = (z, ..., z), whose first block is all terms.
#include <deque>

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/split_run.hpp"
#include "nonsmooth/tables.hpp"
#include "orthant/core/threads.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace nonsmooth {
namespace {

/// Terms on consecutive parts of y, minimised in parallel.
class ParallelTerms final : public Block {
 public:
  ParallelTerms(const std::vector<Term>& terms, Index size)
      : size_(size), identity_(SparseMatrix::identity(size * std::ssize(terms))), results_(std::ssize(terms)) {
    for (const Term& term : terms) solvers_.emplace_back(term, SparseMatrix::identity(size));
  }

  [[nodiscard]] const SparseMatrix& matrix() const override { return identity_; }

  double minimize(ConstVectorView w, double penalty, double accuracy, VectorView x) override {
    const double share = accuracy / std::sqrt(static_cast<double>(results_.size()));
    for_each([&](TermSolver& solver, Index first) {
      return solver.minimize(w.segment(first, size_), penalty, share, x.segment(first, size_));
    });
    return kernels::norm2(results_);
  }

  [[nodiscard]] double slope_near(ConstVectorView x, double penalty) override {
    for_each([&](TermSolver& solver, Index first) { return solver.slope_near(x.segment(first, size_), penalty); });
    return kernels::norm2(results_);
  }

  [[nodiscard]] double value(ConstVectorView x) override {
    for_each([&](TermSolver& solver, Index first) { return solver.value(x.segment(first, size_)); });
    return std::accumulate(results_.begin(), results_.end(), 0.0);
  }

  [[nodiscard]] Index factorizations() const override {
    Index count = 0;
    for (const TermSolver& solver : solvers_) count += solver.factorizations();
    return count;
  }

 private:
  void for_each(FunctionRef<double(TermSolver&, Index first)> body) {
    reserve_blas_buffers(thread_count());
    parallel_tasks(results_.size(), thread_count(), [&](Index k, int /*worker*/) {
      results_[k] = body(solvers_[static_cast<std::size_t>(k)], k * size_);
    });
  }

  Index size_;
  SparseMatrix identity_;
  std::deque<TermSolver> solvers_;
  Vector results_;
};

SparseMatrix checked_matrix(const char* name, const SparseMatrix& given, Index rows, double default_diagonal) {
  if (given.rows() == 0 && given.cols() == 0) return default_diagonal * SparseMatrix::identity(rows);
  require_match(name, given.rows(), "rows", "c", rows, "entries");
  require_finite(name, given);
  return given;
}

SplitSolution run_method(Block& first, Block& second, ConstVectorView c, const SplitOptions& options, bool shows_z) {
  IterationLoop loop(Controls::from(options, 1e-8, options.method == SplitMethod::multipliers ? 1000 : 100'000));
  SplitRun run(first, second, c, options, loop);
  run.shows_z = shows_z;
  const auto iterate = [&] {
    if (const auto limit = loop.limit_reached()) return Ending{*limit};
    if (options.method == SplitMethod::multipliers) return run.method_of_multipliers();
    return options.method == SplitMethod::admm ? run.admm() : run.dual_ascent();
  };
  const Ending ending = loop.run(iterate);
  SplitSolution answer = std::move(run).solution(ending.status != Status::callback_failed);
  answer.report.method = name_of(options.method, split_method_names);
  conclude(answer.report, ending, loop);
  return answer;
}

}  // namespace
}  // namespace nonsmooth

using namespace nonsmooth;

SplitSolution minimize_split(const SplitProblem& problem, const SplitOptions& options) {
  validate(options);
  const ScopedThreads threads(options.threads);
  require_finite("c", problem.c);
  if (problem.c.empty()) fail(ErrorCode::invalid_argument, "c is empty, but needs an entry for each constraint");
  const Index rows = problem.c.size();
  const Term& g = problem.g;
  const bool has_z = g.nonsmooth || g.smooth.value || g.smooth.value_and_gradient || problem.B.rows() > 0;
  TermSolver first(problem.f, checked_matrix("A", problem.A, rows, 1));
  TermSolver second(g, has_z ? checked_matrix("B", problem.B, rows, -1) : SparseMatrix(rows, 0));
  return run_method(first, second, problem.c, options, false);
}

Result<Vector, SplitReport> minimize_consensus(const std::vector<Term>& terms, const ProximalOperator& g,
                                               ConstVectorView x0, const SplitOptions& options) {
  validate(options);
  const ScopedThreads threads(options.threads);
  require_finite("x0", x0);
  if (terms.empty()) fail(ErrorCode::invalid_argument, "there are no terms");
  const Index n = x0.size();
  ParallelTerms copies(terms, n);
  const Term shared{.nonsmooth = g};
  const Index rows = copies.matrix().rows();
  TermSolver centre(shared,
                    SparseMatrix(build_by_rows(rows, n, 1, [n](Index i, const auto& emit) { emit(i % n, -1.0); })));
  SplitOptions from_x0 = options;
  from_x0.start = x0;
  SplitSolution answer = run_method(copies, centre, Vector(rows), from_x0, true);
  return {.x = std::move(answer.z), .report = std::move(answer.report)};
}

}  // namespace orthant
