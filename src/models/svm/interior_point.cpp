// Mehrotra's method for the linear SVM (Ferris and Munson). Its Newton system has the order of the number of features,
// so an iteration is linear in the rows, and no scaling of the data slows it. The conditions are
//
//     units^2 w = X^T beta     sum of beta = 0     label (X w + b) + shortfall - 1 = surplus
//     alpha surplus = target   (cost - alpha) shortfall = target
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "models/penalized/growing_cholesky.hpp"
#include "models/svm/machine.hpp"

namespace orthant::models {
namespace {

class InteriorPoint {
 public:
  InteriorPoint(const TwoClasses& problem, const Task& task)
      : problem_(problem),
        task_(task),
        X_(task.X),
        n_(X_.rows()),
        p_(X_.cols()),
        columns_(natural_order(p_)),
        w_(p_),
        w_step_(p_),
        centres_(p_) {
    for (Vector* vector : {&outputs_, &weights_, &pushes_, &work_}) *vector = Vector(n_);
    for (Index i = 0; i < n_; ++i) {
      if (problem.costs[i] == 0) continue;
      const double alpha = problem.is_hard ? 1 / std::max(problem.squared_radius, 1e-300) : problem.costs[i] / 2;
      rows_.push_back(
          {.i = i, .at = {alpha, 2, problem.is_hard ? 0.0 : 2.0}, .step = {}, .room = problem.is_hard ? 1 : alpha});
    }
  }

  Machine run(IterationLoop& loop) {
    SvmProgress progress(loop, 25);
    Machine machine;
    conclude(machine);
    machine.ending = {loop.limit_reached().value_or(Status::inaccurate)};
    Machine best;
    for (bool is_over = loop.limit_reached().has_value(); !is_over;) {
      const bool is_interrupted = loop.interruptibly([this] { step(); }).has_value();
      // The certificate costs a pass, and cannot pass while the products are large.
      const double total = mean_product(0) * static_cast<double>(rows_.size());
      const bool is_near = problem_.is_hard || total < 100 * loop.tolerance() * sum_of_alpha() ||
                           loop.iterations() % 8 == 7 || !std::isfinite(total);
      if (!is_near && !is_interrupted) loop.record(total / sum_of_alpha());
      if (is_near || loop.limit_reached()) is_over = progress.ends(problem_, conclude(machine), machine);
      if (!is_over && is_near && machine.gap < best.gap) best = machine;
    }
    // Past the accuracy that rounding allows, the iterates can run away.
    if (machine.ending.status == Status::stalled && !best.beta.empty() && !(machine.gap <= best.gap)) {
      best.ending = machine.ending;
      return best;
    }
    if (machine.ending.status == Status::converged && X_.entries() < 50'000) polish(machine);
    return machine;
  }

 private:
  void step() {
    factorize();
    const double mu = mean_product(0);
    const double left = mean_product(solve(0, false)) / mu;
    move(0.995 * solve(left * left * left * mu, true));
  }

  /// Where steps cost next to nothing, a few more settle the support and give w its last digits.
  void polish(Machine& machine) {
    for (int steps = 0; steps < 4 && machine.gap > 1e-12; ++steps) {
      step();
      Machine next{.beta = {}, .w = {}, .ending = machine.ending};
      conclude(next);
      if (!(next.gap < machine.gap)) return;
      machine = std::move(next);
    }
  }
  struct Values {
    double alpha = 0;
    double surplus = 0;
    double shortfall = 0;
  };
  struct Row {
    Index i;
    Values at;
    Values step;
    double room;  // cost - alpha, kept apart for its accuracy
  };

  [[nodiscard]] double sum_over_rows(const auto& term, const auto& combine) {
    const auto share = [&](Index begin, Index end) {
      double total = 0;
      for (Index k = begin; k < end; ++k) total = combine(total, term(rows_[static_cast<std::size_t>(k)]));
      return total;
    };
    return parallel_reduce(std::ssize(rows_), 8, share, combine);
  }
  double sum_over_rows(const auto& term) { return sum_over_rows(term, std::plus<>()); }

  double sum_of_alpha() {
    return sum_over_rows([](const Row& row) { return row.at.alpha; });
  }

  double mean_product(double length) {
    const double sum = sum_over_rows([length](const Row& row) {
      const double change = length * row.step.alpha;
      return (row.at.alpha + change) * (row.at.surplus + length * row.step.surplus) +
             (row.room - change) * (row.at.shortfall + length * row.step.shortfall);
    });
    return sum / static_cast<double>(rows_.size() * (problem_.is_hard ? 1 : 2));
  }

  void factorize() {
    total_weight_ = sum_over_rows([&](const Row& row) {
      return weights_[row.i] = 1 / (row.at.surplus / row.at.alpha + row.at.shortfall / row.room);
    });
    Matrix G = X_.gram(columns_, task_.means, weights_);
    factor_.clear();
    for (Index j = 0; j < p_; ++j) {
      centres_[j] = task_.means[j] + G(j, p_) / total_weight_;
      const double uncentred = G(j, j);
      kernels::axpy(-G(j, p_) / total_weight_, G.column(p_).segment(0, p_), G.column(j).segment(0, p_));
      const double diagonal = G(j, j) + task_.units[j] * task_.units[j];
      for (double shift = 1e-13 * uncentred;
           task_.squares[j] > 0 && shift < 10 * uncentred && !factor_.append(j, &G(0, j), diagonal + shift);)
        shift *= 100;
    }
  }

  /// The corrector takes the current steps as the predictor's. Returns the longest step that stays positive.
  double solve(double target, bool corrects) {
    const auto changes = [&](const Row& row) {
      const double second_order = corrects ? row.step.alpha : 0;
      return std::pair(target - row.at.alpha * row.at.surplus - second_order * row.step.surplus,
                       problem_.is_hard ? 0 : target - row.room * row.at.shortfall + second_order * row.step.shortfall);
    };
    const double total = sum_over_rows([&](const Row& row) {
      const auto [first, second] = changes(row);
      const double residual =
          problem_.labels[row.i] * (outputs_[row.i] + bias_) + row.at.shortfall - 1 - row.at.surplus;
      pushes_[row.i] = first / row.at.alpha - second / row.room - residual;
      return work_[row.i] = problem_.labels[row.i] * (row.at.alpha + weights_[row.i] * pushes_[row.i]);
    });
    X_.correlate(work_, w_step_);
    const std::vector<Index>& members = factor_.members();
    Vector packed(std::ssize(members));
    std::transform(members.begin(), members.end(), packed.begin(),
                   [&](Index j) { return w_step_[j] - total * centres_[j] - task_.units[j] * task_.units[j] * w_[j]; });
    factor_.solve(packed);
    kernels::fill(w_step_, 0);
    for (Index k = 0; k < packed.size(); ++k) w_step_[members[static_cast<std::size_t>(k)]] = packed[k];
    bias_step_ = total / total_weight_ - kernels::dot(centres_, w_step_);
    X_.multiply(w_step_, output_step_ = Vector::uninitialized(n_));
    const auto steepness = [&](Row& row) {
      const auto [first, second] = changes(row);
      const double alpha =
          weights_[row.i] * (pushes_[row.i] - problem_.labels[row.i] * (output_step_[row.i] + bias_step_));
      const double over_alpha = 1 / row.at.alpha;
      const double over_room = problem_.is_hard ? 0 : 1 / row.room;
      row.step = {alpha, (first - row.at.surplus * alpha) * over_alpha,
                  (second + row.at.shortfall * alpha) * over_room};
      return std::max({-alpha * over_alpha, alpha * over_room, -row.step.surplus / row.at.surplus,
                       problem_.is_hard ? 0 : -row.step.shortfall / row.at.shortfall});
    };
    return 1 / std::max(1.0, sum_over_rows(steepness, max_or_nan));
  }

  void move(double length) {
    sum_over_rows([&](Row& row) {
      if (!problem_.is_hard) row.room -= length * row.step.alpha;
      row.at.surplus += length * row.step.surplus;
      row.at.shortfall += length * row.step.shortfall;
      return row.at.alpha += length * row.step.alpha;
    });
    kernels::axpy(length, w_step_, w_);
    kernels::axpy(length, output_step_, outputs_);
    bias_ += length * bias_step_;
  }

  /// Multipliers that are on their way to zero are set to it. Returns the squared length that their w would have if
  /// every feature had the same spread, since whether classes overlap does not depend on the features' units.
  double conclude(Machine& machine) {
    const double largest = sum_over_rows([](const Row& row) { return row.at.alpha; }, max_or_nan);
    machine.beta = Vector(n_);
    for (const Row& row : rows_) {
      const bool vanishes = row.at.alpha < 1e-3 * largest * row.at.surplus && row.at.alpha < 1e-6 * largest;
      machine.beta[row.i] = vanishes ? 0 : problem_.labels[row.i] * std::min(row.at.alpha, problem_.costs[row.i]);
    }
    balance(machine.beta);
    Vector pulled(p_);
    X_.correlate(machine.beta, pulled);
    const double total = std::reduce(machine.beta.begin(), machine.beta.end());
    double squared = 0;
    double standardized = 0;
    machine.squared_norm = 0;
    for (Index j = 0; j < p_; ++j) {
      machine.squared_norm += std::pow(w_[j] * task_.units[j], 2);
      if (task_.squares[j] == 0) continue;
      squared += std::pow((pulled[j] - total * task_.means[j]) / task_.units[j], 2);
      standardized += std::pow(pulled[j] - total * task_.means[j], 2) / task_.squares[j] / static_cast<double>(p_);
    }
    X_.multiply(w_, outputs_);
    const double scale = certify(problem_, outputs_, squared, machine);
    machine.w = w_;
    kernels::scale(scale, machine.w);
    machine.squared_norm *= scale * scale;
    return standardized * kernels::norm1(task_.weights) * problem_.squared_radius;
  }

  const TwoClasses& problem_;
  const Task& task_;
  const DesignMatrix& X_;
  Index n_;
  Index p_;
  IndexVector columns_;
  std::vector<Row> rows_;
  Vector w_;
  Vector w_step_;
  Vector centres_;
  double bias_ = 0;
  double bias_step_ = 0;
  double total_weight_ = 0;
  Vector outputs_;
  Vector output_step_;
  Vector weights_;
  Vector pushes_;
  Vector work_;
  GrowingCholesky factor_;
};

}  // namespace

Machine solve_by_interior_point(const TwoClasses& problem, const Task& task, IterationLoop& loop) {
  return InteriorPoint(problem, task).run(loop);
}

}  // namespace orthant::models
