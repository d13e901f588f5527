#include "models/penalized/subproblem.hpp"

#include "core/checkpoint.hpp"
#include "core/kernels.hpp"
#include "core/short_vectors.hpp"

namespace orthant::models {
namespace {

/// Cyclic coordinate descent, extrapolated from every few sweeps by Anderson's method (Bertrand and Massias).
/// A Form has `state`, a vector that is affine in w, and slope(k), curvature(k) and move(k, change).
template <class Form>
class CoordinateDescent {
 public:
  CoordinateDescent(Subproblem& problem, Form& form)
      : problem_(problem),
        form_(form),
        first_(problem.w),
        points_(first_.size(), depth + 1),
        states_(form.state.size(), depth + 1) {}

  /// finish(moves) may improve w after each sweep, and says whether it did.
  void run(const auto& finish) {
    constexpr int most_sweeps = 2000;
    double first_move = 0;
    for (int sweeps = 0; sweeps < most_sweeps; ++sweeps) {
      checkpoint();
      const auto [largest, moves] = sweep();
      first_move = std::max(first_move, largest);
      if (!(largest > problem_.accuracy * first_move)) return;
      if (finish(moves)) stored_ = 0;
      kernels::copy(problem_.w, points_.column(stored_));
      kernels::copy(form_.state, states_.column(stored_));
      if (++stored_ > depth) extrapolate();
    }
  }

 private:
  static constexpr Index depth = 5;

  /// The largest move that is not rounding, in units of the loss, and the number of moves.
  std::pair<double, Index> sweep() {
    double largest = 0;
    double size = 0;
    Index moves = 0;
    for (Index k = 0; k < first_.size(); ++k) {
      double& w = problem_.w[k];
      const double curvature = form_.curvature(k);
      const double pull = curvature * w - form_.slope(k);
      const double shrunk = pull - std::clamp(pull, -problem_.l1[k], problem_.l1[k]);
      if ((shrunk == 0 && w == 0) || !(curvature + problem_.l2[k] > 0)) continue;
      const double change = shrunk / (curvature + problem_.l2[k]) - w;
      size = std::max(size, curvature * w * w);
      if (change == 0) continue;
      w += change;
      form_.move(k, change);
      largest = std::max(largest, (curvature + problem_.l2[k]) * change * change);
      ++moves;
    }
    return {largest > 1e-29 * size ? std::sqrt(largest) : 0, moves};
  }

  [[nodiscard]] double value() const {
    double sum = 0;
    for (Index k = 0; k < first_.size(); ++k) {
      const double w = problem_.w[k];
      if (w == first_[k]) continue;
      sum += (w - first_[k]) * (problem_.first_slopes[k] + form_.slope(k) + problem_.l2[k] * (w + first_[k])) / 2 +
             problem_.l1[k] * (std::abs(w) - std::abs(first_[k]));
    }
    return sum;
  }

  /// The mixture of the last points whose changes cancel best. It is kept only if it lowers the objective.
  void extrapolate() {
    stored_ = 0;
    GrowingCholesky factor;
    std::array<double, depth> overlaps{};
    for (Index a = 0; a < depth; ++a) {
      for (Index b = 0; b <= a; ++b) {
        double sum = 0;
        for (Index k = 0; k < first_.size(); ++k)
          sum += form_.curvature(k) * (points_(k, a + 1) - points_(k, a)) * (points_(k, b + 1) - points_(k, b));
        overlaps[static_cast<std::size_t>(b)] = sum;
      }
      factor.append(a, overlaps.data(), overlaps[static_cast<std::size_t>(a)]);
    }
    Vector shares(std::ssize(factor.members()), 1);
    factor.solve(shares);
    const double total = std::reduce(shares.begin(), shares.end());
    const double before = value();
    for (Index m = 0; m < shares.size(); ++m) {
      const Index point = factor.members()[static_cast<std::size_t>(m)] + 1;
      kernels::axpby(shares[m] / total, points_.column(point), m == 0 ? 0 : 1, problem_.w);
      kernels::axpby(shares[m] / total, states_.column(point), m == 0 ? 0 : 1, form_.state);
    }
    if (value() < before) return;
    kernels::copy(points_.column(depth), problem_.w);
    kernels::copy(states_.column(depth), form_.state);
  }

  Subproblem& problem_;
  Form& form_;
  Vector first_;
  Matrix points_;
  Matrix states_;
  Index stored_ = 0;
};

struct GramForm {
  ConstMatrixView G;
  Vector diagonal;
  Vector state;  // the slopes

  [[nodiscard]] double slope(Index k) const { return state[k]; }
  [[nodiscard]] double curvature(Index k) const { return diagonal[k]; }
  void move(Index k, double change) { brief::axpy(change, &G(0, k), state.data(), state.size()); }
};

struct ColumnForm {
  const DesignMatrix& X;
  ConstIndexView columns;
  ConstVectorView weights;
  const DesignMatrix::Moments& moments;
  ConstVectorView first_slopes;
  double total_weight;
  Vector state;  // the weighted change of X w, and last its sum

  [[nodiscard]] double slope(Index k) const {
    return first_slopes[k] + X.team().sum(X.column_dot(columns[k], state)) -
           moments.means[columns[k]] * state[X.rows()];
  }
  [[nodiscard]] double curvature(Index k) const { return moments.squares[columns[k]]; }
  void move(Index k, double change) {
    X.for_column(columns[k], [&](Index i, double entry) { state[i] += change * weights[i] * entry; });
    state[X.rows()] += change * total_weight * moments.means[columns[k]];
  }
};

/// Newton's method on the face where the zero coefficients stay zero and the others keep their signs.
class FaceNewton {
 public:
  FaceNewton(Subproblem& problem, GramForm& form, GrowingCholesky& factor)
      : problem_(problem),
        form_(form),
        factor_(factor),
        is_member_(problem.w.size()),
        residual_(problem.w.size()),
        step_(problem.w.size()) {}

  /// In multiply-adds.
  [[nodiscard]] double cost() {
    std::fill(is_member_.begin(), is_member_.end(), false);
    for (const Index k : factor_.members()) is_member_[k] = true;
    double changes = 0;
    double size = 0;
    for (Index k = 0; k < is_member_.size(); ++k) {
      changes += is_on_face(k) != is_member_[k] ? 1 : 0;
      size += is_on_face(k) ? 1 : 0;
    }
    return size * size * (changes / 2 + 2);
  }

  /// Right after cost(). Where a coefficient reaches zero it leaves the face, and the step goes on without it.
  void step() {
    const std::vector<Index>& face = factor_.members();
    const auto member = [&](Index p) { return face[static_cast<std::size_t>(p)]; };
    for (Index p = std::ssize(face) - 1; p >= 0; --p) {
      if (!is_on_face(member(p))) factor_.remove(p);
    }
    for (Index k = 0; k < is_member_.size(); ++k) {
      checkpoint_at(k);
      if (is_on_face(k) && !is_member_[k] && !admit(k)) exchange(k);
    }
    const VectorView w = problem_.w;
    const Vector before = problem_.w;
    for (const Index k : face) residual_[k] = pull(k);
    for (Index blocker = 0; blocker >= 0;) {
      checkpoint();
      for (Index p = 0; p < std::ssize(face); ++p) step_[p] = residual_[member(p)];
      factor_.solve(step_);
      double length = 1;
      blocker = -1;
      for (Index p = 0; p < std::ssize(face); ++p) {
        const Index k = member(p);
        if (problem_.l1[k] == 0 || w[k] * (w[k] + length * step_[p]) > 0) continue;
        length = w[k] == 0 ? 0 : -w[k] / step_[p];
        blocker = p;
      }
      for (Index p = 0; p < std::ssize(face); ++p) {
        w[member(p)] = p == blocker ? 0 : w[member(p)] + length * step_[p];
        residual_[member(p)] *= 1 - length;
      }
      if (blocker >= 0) factor_.remove(blocker);
    }
    for (Index k = 0; k < w.size(); ++k) {
      if (w[k] != before[k]) form_.move(k, w[k] - before[k]);
    }
  }

 private:
  [[nodiscard]] bool is_on_face(Index k) const { return problem_.w[k] != 0 || problem_.l1[k] == 0; }
  /// Minus the objective's derivative on the face.
  [[nodiscard]] double pull(Index k) const {
    return -form_.slope(k) - problem_.l2[k] * problem_.w[k] - std::copysign(problem_.l1[k], problem_.w[k]);
  }
  bool admit(Index k) { return factor_.append(k, &form_.G(0, k), form_.curvature(k) + problem_.l2[k]); }

  /// Column k depends on the members, so trading it against them leaves the loss as it is and changes the penalty in
  /// proportion. As in the simplex method, that goes on downhill until a coefficient is 0.
  void exchange(Index k) {
    const std::vector<Index> face = factor_.members();
    const ConstIndexView members(face);
    const VectorView w = problem_.w;
    for (Index p = 0; p < members.size(); ++p) step_[p] = form_.G(members[p], k);
    factor_.solve(step_);
    double rate = pull(k);
    double curvature = form_.curvature(k) + problem_.l2[k];
    for (Index p = 0; p < members.size(); ++p) {
      rate -= step_[p] * pull(members[p]);
      curvature -= step_[p] * form_.G(members[p], k);
    }
    double length = problem_.l1[k] > 0 && rate * w[k] < 0 ? -w[k] : std::copysign(infinity, rate);
    Index blocker = -1;
    for (Index p = 0; p < members.size(); ++p) {
      const double reach = w[members[p]] / step_[p];
      if (problem_.l1[members[p]] == 0 || !(reach * rate > 0 && std::abs(reach) < std::abs(length))) continue;
      length = reach;
      blocker = p;
    }
    if (!(std::abs(length * curvature) < std::abs(rate) && std::abs(rate) > 1e-9 * problem_.l1[k])) return;
    const auto move = [&](Index j, double change) {
      w[j] += change;
      form_.move(j, change);
    };
    move(k, length);
    for (Index p = 0; p < members.size(); ++p) move(members[p], p == blocker ? -w[members[p]] : -length * step_[p]);
    if (blocker < 0) return;
    factor_.remove(blocker);
    is_member_[members[blocker]] = false;
    admit(k);
  }

  Subproblem& problem_;
  GramForm& form_;
  GrowingCholesky& factor_;
  BasicVector<bool> is_member_;
  Vector residual_;
  Vector step_;
};

}  // namespace

Subproblem::Subproblem(const State& state, ConstIndexView columns, double wanted_accuracy)
    : w(columns.size()),
      first_slopes(columns.size()),
      l1(columns.size()),
      l2(columns.size()),
      accuracy(wanted_accuracy) {
  for (Index k = 0; k < columns.size(); ++k) {
    w[k] = state.w[columns[k]];
    first_slopes[k] = -state.correlations[columns[k]];
    l1[k] = state.l1[columns[k]];
    l2[k] = state.l2[columns[k]];
  }
}

void descend_on_gram(Subproblem& problem, ConstMatrixView G, GrowingCholesky& factor) {
  GramForm form{.G = G, .diagonal = Vector(G.rows()), .state = problem.first_slopes};
  for (Index k = 0; k < G.rows(); ++k) form.diagonal[k] = G(k, k);
  FaceNewton newton(problem, form, factor);
  const bool is_smooth = kernels::norm_inf(problem.l1) == 0;
  // The solution nearest to the last on its face is a better start than the last itself.
  if (!factor.members().empty() || is_smooth) {
    static_cast<void>(newton.cost());
    newton.step();
    if (is_smooth && std::ssize(factor.members()) == G.rows()) return;
  }
  double spent = 0;
  int newton_steps = 0;
  CoordinateDescent(problem, form).run([&](Index moves) {
    spent += static_cast<double>(moves * G.rows());
    if (newton.cost() > 4 * spent) return false;
    newton.step();
    spent = 0;
    // By now only rounding, or columns that depend on one another, can be keeping it going.
    if (++newton_steps > 8) problem.accuracy *= 10;
    return true;
  });
}

void descend_on_columns(Subproblem& problem, const State& state, ConstIndexView columns,
                        const DesignMatrix::Moments& moments) {
  const ConstVectorView weights = state.loss.curvatures();
  ColumnForm form{state.task.X,
                  columns,
                  weights,
                  moments,
                  problem.first_slopes,
                  state.task.team.sum(kernels::norm1(weights)),
                  Vector(weights.size() + 1)};
  CoordinateDescent(problem, form).run([](Index /*moves*/) { return false; });
}

bool descend_conjugately(Subproblem& problem, const State& state, ConstIndexView columns,
                         const DesignMatrix::Moments& moments) {
  constexpr int most_steps = 500;
  const DesignMatrix& X = state.task.X;
  const ConstVectorView weights = state.loss.curvatures();
  // These have an entry for every column, and 0 for those outside the set.
  Vector residual(X.cols());
  Vector inverse_diagonal(X.cols());
  Vector direction(X.cols());
  Vector image(X.cols());
  Vector preconditioned(X.cols());
  Vector change(X.cols());
  Vector predictions(X.rows());
  for (Index k = 0; k < columns.size(); ++k) {
    const double diagonal = moments.squares[columns[k]] + problem.l2[k];
    residual[columns[k]] = -problem.first_slopes[k] - problem.l2[k] * problem.w[k];
    inverse_diagonal[columns[k]] = diagonal > 0 ? 1 / diagonal : 0;
  }
  double first = 0;
  double squared = 0;
  int steps = 0;
  for (; steps < most_steps; ++steps) {
    checkpoint();
    kernels::multiply(inverse_diagonal, residual, preconditioned);
    const double before = std::exchange(squared, kernels::dot(residual, preconditioned));
    if (steps == 0) first = squared;
    if (!(squared > problem.accuracy * problem.accuracy * first)) break;
    kernels::axpby(1, preconditioned, steps == 0 ? 0 : squared / before, direction);
    X.multiply(direction, predictions);
    const double mean = kernels::dot(moments.means, direction);
    for (Index i = 0; i < X.rows(); ++i) predictions[i] = weights[i] * (predictions[i] - mean);
    X.correlate(predictions, image);
    for (Index j = 0; j < X.cols(); ++j) image[j] += state.l2[j] * direction[j];
    const double length = squared / kernels::dot(direction, image);
    if (!(length > 0 && length < infinity)) break;
    kernels::axpy(length, direction, change);
    kernels::axpy(-length, image, residual);
  }
  for (Index k = 0; k < columns.size(); ++k) problem.w[k] += change[columns[k]];
  return steps < most_steps;
}

}  // namespace orthant::models
