#include "models/penalized/working_set_solver.hpp"

#include "core/kernels.hpp"
#include "core/stall_detector.hpp"
#include "dense/entries.hpp"
#include "models/penalized/line_search.hpp"
#include "smooth/line_search.hpp"

namespace orthant::models {
namespace {

constexpr Ending separable{Status::dual_infeasible,
                           "the classes are separable, wholly or in part, so without a penalty the coefficients grow "
                           "without end; use one"};

}  // namespace

WorkingSetSolver::WorkingSetSolver(State& state) : state_(state), task_(state.task), is_working_(state.w.size()) {
  state_.correlate(state_.usable);
}

// Far below its first lambda, a wide lasso nearly interpolates, and coordinate descent from zero would crawl.
void WorkingSetSolver::approach(double lambda, IterationLoop& loop) {
  if (last_lambda_ > 0 || !state_.loss.is_quadratic() || std::ssize(state_.usable) < task_.X.all_rows()) return;
  state_.set_lambda(1);
  const double first = state_.largest_violation();
  if (first < 300 * lambda) return;
  last_lambda_ = first;
  for (double stage = first / 30; stage > std::max(2 * lambda, 1e-12 * first); stage /= 5)
    static_cast<void>(solve(stage, loop, false));
}

FitReport WorkingSetSolver::solve(double lambda, IterationLoop& loop, bool rechecks) {
  const Index before = loop.iterations();
  if (lambda > 0) approach(lambda, loop);
  state_.set_lambda(lambda);
  if (task_.l1_share() < 1) factor_.clear();
  candidates_ = state_.usable;
  // Along a path, the strong rule guesses which columns will enter (Tibshirani and others).
  const double share = last_lambda_ > lambda ? std::max(2 - last_lambda_ / lambda, 0.8) : 1;
  last_lambda_ = lambda;
  const Ending ending = iterate(loop, share, rechecks);
  const bool is_descent = state_.has_l1 && state_.loss.is_quadratic();
  FitReport report =
      state_.report(certificate_, is_descent ? "coordinate" : (state_.has_l1 ? "proximal_newton" : "newton"), ending);
  report.iterations = loop.iterations() - before;
  return report;
}

Ending WorkingSetSolver::iterate(IterationLoop& loop, double admitted_share, bool rechecks) {
  // The correlations of columns that the last lambda discarded are old, and good only for a guess.
  certificate_ = state_.certify(candidates_);
  bool is_certified = false;
  constexpr int patience = 6;  // steps, enough for a sampled Hessian to grow to the whole
  StallDetector progress(patience, 0.5);
  for (int done = 0;; ++done) {
    const std::optional<Status> limit = loop.limit_reached();
    const bool is_over = certificate_.error() <= loop.tolerance() || limit || progress.has_stalled();
    if (is_over && (!is_certified || (rechecks && candidates_.size() < state_.usable.size()))) {
      candidates_ = state_.usable;
      certify();
      is_certified = true;
      continue;
    }
    if (certificate_.error() <= loop.tolerance()) return {Status::converged};
    if (limit) return {*limit};
    if (is_over)
      return {Status::inaccurate,
              "rounding errors keep the fit from reaching the tolerance; standardize, raise lambda, or loosen it"};
    if (is_certified && state_.has_l1) screen();
    admit(is_certified ? 1 : admitted_share);
    const Certificate before = certificate_;
    std::optional<Ending> ending;
    if (task_.interruptibly(loop, [&] { ending = step(loop.tolerance()); }, state_.w)) continue;
    certify();
    is_certified = true;
    loop.record(certificate_.error(), state_.w, certificate_.objective);
    if (!std::isfinite(certificate_.objective))
      return {Status::non_finite, "the objective is no longer finite; rescale X and y"};
    if (ending) return *ending;
    progress.observe(certificate_.error(),
                     certificate_.objective < before.objective - smooth::noise_in(before.objective));
    if (done >= 4 && certificate_.error() > before.error() / 2) rows_per_column_ *= 4;
  }
}

void WorkingSetSolver::certify() {
  state_.correlate(candidates_);
  certificate_ = state_.certify(candidates_);
}

// The optimal residuals lie in a ball around the dual point, whose radius the gap bounds.
void WorkingSetSolver::screen() {
  if (certificate_.gradient > 1e-10) return;
  const double squared_radius =
      2 * state_.loss.largest_curvature() * (certificate_.gap + 1e-12 * certificate_.objective);
  std::erase_if(candidates_, [&](Index j) {
    const double room = state_.l1[j] - certificate_.share * std::abs(state_.correlations[j]);
    return !is_working_[j] && room > 0 && room * room > squared_radius * task_.squares[j];
  });
}

void WorkingSetSolver::admit(double share) {
  // A quadratic loss keeps its Hessian, so its columns stay for as long as that fits.
  if (!state_.loss.is_quadratic() || !uses_gram()) {
    std::erase_if(working_, [&](Index j) {
      is_working_[j] = state_.w[j] != 0 || std::abs(state_.correlations[j]) >= state_.l1[j];
      return !is_working_[j];
    });
    gram_size_ = 0;
  }
  std::vector<std::pair<double, Index>> violators;
  const std::size_t old_size = working_.size();
  for (const Index j : candidates_) {
    const double excess = std::abs(state_.correlations[j]) - share * state_.l1[j];
    if (is_working_[j]) continue;
    if (state_.l1[j] == 0) working_.push_back(j);
    if (state_.l1[j] > 0 && excess > 0) violators.emplace_back(-excess / std::sqrt(task_.squares[j]), j);
  }
  const auto nonzeros = static_cast<std::size_t>(
      std::count_if(working_.begin(), working_.end(), [&](Index j) { return state_.w[j] != 0; }));
  const std::size_t count = std::min(violators.size(), std::max<std::size_t>(64, nonzeros));
  std::partial_sort(violators.begin(), violators.begin() + static_cast<Index>(count), violators.end());
  for (std::size_t k = 0; k < count; ++k) working_.push_back(violators[k].second);
  const ConstIndexView fresh =
      ConstIndexView(working_).segment(static_cast<Index>(old_size), static_cast<Index>(working_.size() - old_size));
  for (const Index j : fresh) is_working_[j] = true;
  if (share < 1 || old_size > 0) state_.correlate(fresh);
}

bool WorkingSetSolver::uses_gram() const {
  const auto size = static_cast<double>(working_.size());
  const auto entries = static_cast<double>(task_.X.usual_entries());
  if (size * size > std::max(entries, 4e6)) return false;
  if (state_.has_l1 && state_.loss.is_quadratic()) return true;
  return prefers_gram_ || size * size * size < std::max(100 * entries, 2e7);
}

// Far fewer rows than all give a Hessian that is good enough to gain a digit with each step. More rows gain more, and a
// share of 4 / size costs little beside the step's passes over X.
Index WorkingSetSolver::sampling_period() const {
  const Index size = std::ssize(working_);
  if (state_.loss.is_quadratic() || !task_.X.is_dense() || size <= 24 || !state_.is_penalized) return 1;
  const double enough_rows = rows_per_column_ * static_cast<double>(size);
  return std::min(static_cast<Index>(static_cast<double>(task_.X.all_rows()) / enough_rows), size / 4);
}

void WorkingSetSolver::update_gram() {
  const Index size = std::ssize(working_);
  const Index kept = gram_size_;
  if (kept == 0) factor_.clear();
  if (kept == size) return;
  const Index period = sampling_period();
  // Near the end the curvatures hardly change, so the samples take turns and are averaged (Na, Derezinski and Mahoney).
  const bool averages = period > 1 && !state_.has_l1 && gram_.rows() == size && certificate_.error() < 1;
  turn_ += averages ? 1 : 0;
  Vector weights(state_.loss.curvatures());
  const double mean_weight = task_.team.sum(kernels::norm1(weights)) / task_.total_weight;
  for (Index i = 0; i < weights.size() && period > 1; ++i) {
    const Index strip = (task_.X.first_row() + i) / DesignMatrix::strip_height;
    weights[i] *= (strip + turn_) % period == 0 ? static_cast<double>(period) : 0;
  }
  const Matrix part = task_.X.gram(working_, task_.means, weights, kept);

  if (gram_.rows() < size) {
    const Index room = std::min(kept > 0 ? size + size / 2 : size, task_.X.cols());
    auto larger = Matrix::uninitialized(room, room);
    copy_entries(gram_.block(0, 0, kept, kept), larger.block(0, 0, kept, kept));
    gram_ = std::move(larger);
  }
  // Eliminating the intercept centres the columns under these weights.
  const ConstVectorView sums = part.column(size - kept);
  const double inverse_total = task_.options.intercept && sums[size] > 0 ? 1 / sums[size] : 0;
  centres_ = Vector(size);
  for (Index k = 0; k < size; ++k)
    centres_[k] = task_.means[working_[static_cast<std::size_t>(k)]] + sums[k] * inverse_total;
  for (Index q = kept; q < size; ++q) {
    const double damping = period > 1 ? 1e-4 * mean_weight * task_.squares[working_[static_cast<std::size_t>(q)]] : 0;
    for (Index p = 0; p < size; ++p) {
      const double entry = part(p, q - kept) - sums[p] * inverse_total * sums[q] + (p == q ? damping : 0);
      gram_(p, q) = averages ? (gram_(p, q) + entry) / 2 : entry;
    }
  }
  transpose_entries(gram_.block(0, kept, kept, size - kept), gram_.block(kept, 0, size - kept, kept));
  gram_size_ = size;
}

std::optional<Ending> WorkingSetSolver::step(double tolerance) {
  const Index size = std::ssize(working_);
  // An l2 penalty's gap is the square of the gradient, and the last step need not overshoot the tolerance.
  const double enough =
      state_.has_l1 || certificate_.gradient > 0 ? 0 : 0.2 * std::sqrt(tolerance / certificate_.error());
  const double forcing = std::clamp(std::max(std::sqrt(certificate_.error()), enough), 1e-3, 0.1);
  Subproblem problem(state_, working_, state_.loss.is_quadratic() ? 1e-5 : forcing);
  if (uses_gram()) {
    problem.accuracy *= 1e-4;
    update_gram();
    descend_on_gram(problem, gram_.block(0, 0, size, size), factor_);
  } else {
    const DesignMatrix::Moments moments = task_.X.moments(state_.loss.curvatures(), task_.options.intercept);
    centres_ = Vector(size);
    for (Index k = 0; k < size; ++k) centres_[k] = moments.means[working_[static_cast<std::size_t>(k)]];
    if (state_.has_l1) descend_on_columns(problem, state_, working_, moments);
    if (!state_.has_l1 && !descend_conjugately(problem, state_, working_, moments)) prefers_gram_ = true;
  }
  Vector goal = state_.w;
  double intercept_change = 0;
  for (Index k = 0; k < size; ++k) {
    double& w = goal[working_[static_cast<std::size_t>(k)]];
    intercept_change -= centres_[k] * (problem.w[k] - std::exchange(w, problem.w[k]));
  }
  if (!state_.loss.is_quadratic()) {
    const SearchOutcome outcome = search_towards(state_, working_, std::move(goal), intercept_change);
    if (outcome.length < 0.5) rows_per_column_ *= 4;
    return outcome.is_separable ? std::optional(separable) : std::nullopt;
  }
  state_.w = std::move(goal);
  state_.intercept += intercept_change;
  state_.refresh();
  return std::nullopt;
}

}  // namespace orthant::models
