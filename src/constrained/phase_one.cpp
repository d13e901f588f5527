// Minimise one more variable, by which each inequality on a row is loosened. It is at least -1, and a slight pull
// towards the start keeps the other variables from drifting where nothing bounds them.
#include "constrained/barrier.hpp"
#include "constrained/newton_system.hpp"
#include "core/kernels.hpp"

namespace orthant::constrained {
namespace {

class PhaseOne {
 public:
  PhaseOne(Problem& problem, const Point& start) : problem_(problem), n_(problem.n()), point_(start), start_(n_ + 1) {
    const Scales scales(start);
    kernels::copy(start.x, start_.segment(0, n_));
    for (const qp::Bound& bound : qp::inequalities_of(problem.bounds())) {
      if (bound.k >= n_) rows_.push_back({bound.k - n_, bound.sign * scales.rows[bound.k - n_], bound.value, 1});
    }
    double worst = -1;
    for (const Row& row : rows_) worst = std::max(worst, -row.weight * (start.rows[row.i] - row.bound));
    start_[n_] = worst < 0 ? worst / 2 : 1 + 1.1 * worst;
    for (Index i = 0; i < problem.m(); ++i) {
      if (problem.bounds().is_equality(n_ + i)) rows_.push_back({i, 1, problem.bounds().lower[n_ + i], 0});
    }
  }

  Vector solve(IterationLoop& loop) {
    const NonlinearProgram auxiliary = program();
    Problem problem(auxiliary, start_);
    IterationLoop own({.tolerance = 1e-9, .max_iterations = 300, .monitor = [&](const Progress& progress) {
                         loop.record(progress.measure, progress.x.segment(0, n_));
                         return loop.limit_reached() ? Action::stop : Action::proceed;
                       }});
    Run run(problem, own, start_, true);
    Point first = problem.new_point();
    first.x = start_;
    if (problem.evaluate_fully(first))
      follow_central_path(run, std::move(first), [&](const Point& point) { return point.x[n_] < 0; });
    return Vector(run.last_x().segment(0, n_));
  }

 private:
  struct Row {
    Index i;
    double weight;
    double bound;
    double loosened;
  };

  static constexpr double pull = 1e-10;

  NonlinearProgram program() {
    const Index count = std::ssize(rows_);
    NonlinearProgram auxiliary{.constraint_lower = Vector(count), .constraint_upper = Vector(count)};
    auxiliary.objective.value_and_gradient = [this](ConstVectorView x, VectorView gradient) {
      kernels::subtract(x, start_, gradient);
      gradient[n_] = 0;
      const double value = x[n_] + pull * kernels::dot(gradient, gradient) / 2;
      kernels::scale(pull, gradient);
      gradient[n_] = 1;
      return value;
    };
    auxiliary.objective.hessian = [this](ConstVectorView /*x*/) { return pull * SparseMatrix::identity(n_ + 1); };
    auxiliary.constraints = {count, std::bind_front(&PhaseOne::values, this),
                             std::bind_front(&PhaseOne::jacobian, this)};
    auxiliary.constraint_hessian = std::bind_front(&PhaseOne::hessian, this);
    for (Index r = 0; r < count; ++r) auxiliary.constraint_upper[r] = row(r).loosened > 0 ? infinity : 0;
    auxiliary.linear.lower = Vector(n_ + 1, -1);
    auxiliary.linear.upper = Vector(n_ + 1, infinity);
    kernels::copy(problem_.bounds().lower.segment(0, n_), auxiliary.linear.lower.segment(0, n_));
    kernels::copy(problem_.bounds().upper.segment(0, n_), auxiliary.linear.upper.segment(0, n_));
    return auxiliary;
  }

  [[nodiscard]] const Row& row(Index r) const { return rows_[static_cast<std::size_t>(r)]; }

  void values(ConstVectorView x, VectorView values) {
    kernels::copy(x.segment(0, n_), point_.x);
    static_cast<void>(problem_.evaluate_rows(point_));
    for (Index r = 0; r < values.size(); ++r)
      values[r] = row(r).weight * (point_.rows[row(r).i] - row(r).bound) + row(r).loosened * x[n_];
  }

  /// At the point of the last values().
  Jacobian jacobian(ConstVectorView /*x*/) {
    const double last = problem_.differentiate_rows(point_) ? 1 : infinity;
    const CsrView J(point_.jacobian);
    return SparseMatrix(build_by_rows(std::ssize(rows_), n_ + 1, mean_row_length(J), [&](Index r, const auto& emit) {
      J.for_row(row(r).i, [&](Index j, double entry) { emit(j, row(r).weight * entry); });
      emit(n_, last * row(r).loosened);
    }));
  }

  Hessian hessian(ConstVectorView x, ConstVectorView weights) {
    Vector y(problem_.m());
    for (Index r = 0; r < weights.size(); ++r) y[row(r).i] -= row(r).weight * weights[r];
    Vector unused(weights.size());
    values(x, unused);
    static_cast<void>(problem_.differentiate_rows(point_));
    const SparseMatrix H = problem_.hessian(point_, 0, y);
    return SparseMatrix(build_by_rows(n_ + 1, n_ + 1, mean_row_length(H), [&](Index i, const auto& emit) {
      if (i < n_) CsrView(H).for_row(i, emit);
    }));
  }

  Problem& problem_;
  Index n_;
  Point point_;
  Vector start_;
  std::vector<Row> rows_;
};

}  // namespace

Vector phase_one(Problem& problem, const Point& start, IterationLoop& loop) {
  return PhaseOne(problem, start).solve(loop);
}

}  // namespace orthant::constrained
