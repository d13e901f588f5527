// Dual coordinate descent with shrinking (Hsieh and others). That method has no bias, so the equality that a true one
// brings is kept by an augmented Lagrangian, whose multiplier is the bias and moves after every sweep.
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "models/svm/machine.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant::models {
namespace {

class DualDescent {
 public:
  DualDescent(const TwoClasses& problem, const KernelRows& samples)
      : problem_(problem),
        samples_(samples),
        X_(samples.rows()),
        beta_(X_.rows),
        w_(samples.rows().cols()),
        outputs_(X_.rows) {
    for (Index i = 0; i < X_.rows; ++i) stiffness_ += samples.squared_norm(i);
    stiffness_ = stiffness_ > 0 ? 0.1 * stiffness_ / static_cast<double>(X_.rows) : 1;
  }

  Machine run(IterationLoop& loop) {
    SvmProgress progress(loop, 20);
    Machine machine;
    conclude(machine);
    machine.ending = {loop.limit_reached().value_or(Status::inaccurate)};
    double enough = 0.1;
    for (bool is_over = loop.limit_reached().has_value(); !is_over;) {
      activate(loop.iterations() == 0 ? infinity : 3 * enough);
      double violation = infinity;
      for (int sweeps = 0; sweeps < 200 && violation > enough && !loop.must_break_off(); ++sweeps)
        violation = sweep(violation);
      is_over = progress.ends(problem_, conclude(machine), machine);
      // The gap is about in proportion to the violation.
      if (violation <= enough) enough *= std::clamp(0.5 * loop.tolerance() / machine.gap, 0.01, 0.5);
    }
    return machine;
  }

 private:
  /// How far row i's slope is on the side that holds it at its bound; 0 if it is free.
  [[nodiscard]] double hold(Index i, double slope) const {
    const double alpha = problem_.labels[i] * beta_[i];
    const double wish = problem_.labels[i] * slope;
    return alpha == 0 ? -wish : (alpha == problem_.costs[i] ? wish : -std::abs(wish));
  }

  void activate(double margin) {
    active_.clear();
    for (Index i = 0; i < X_.rows; ++i) {
      if (problem_.costs[i] > 0 && hold(i, problem_.labels[i] - outputs_[i] - bias_) < margin + 0.01)
        active_.push_back(i);
    }
  }

  /// Rows that are held more firmly than any was violated in the last sweep drop out.
  double sweep(double last_violation) {
    for (std::size_t k = active_.size(); k > 1; --k)
      std::swap(active_[k - 1], active_[((random_.bits() >> 32U) * k) >> 32U]);
    double violation = 0;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < active_.size(); ++k) {
      const Index i = active_[k];
      if (k + 2 < active_.size()) prefetch_entries(X_, X_.offsets[active_[k + 2]]);
      const double slope = problem_.labels[i] - row_product(X_, i, w_.data()) - bias_ - stiffness_ * imbalance_;
      const double held = hold(i, slope);
      if (held <= last_violation) active_[kept++] = i;
      if (held >= 0) continue;
      violation = std::max(violation, -held);
      const double alpha = problem_.labels[i] * (beta_[i] + slope / (samples_.squared_norm(i) + stiffness_));
      const double moved = problem_.labels[i] * std::clamp(alpha, 0.0, problem_.costs[i]);
      const double change = moved - std::exchange(beta_[i], moved);
      imbalance_ += change;
      X_.for_row(i, [w = w_.data(), change](Index j, double entry) { w[j] += change * entry; });
    }
    active_.resize(kept);
    bias_ += stiffness_ * imbalance_;
    return std::max(violation, stiffness_ * std::abs(imbalance_));
  }

  double conclude(Machine& machine) {
    machine.beta = beta_;
    balance(machine.beta);
    Vector balanced(w_.size());
    for (Index i = 0; i < X_.rows; ++i) {
      if (machine.beta[i] != 0) X_.for_row(i, [&](Index j, double entry) { balanced[j] += machine.beta[i] * entry; });
    }
    machine.w = w_;
    machine.squared_norm = kernels::dot(w_, w_);
    multiply(X_, w_, outputs_);
    const double squared = kernels::dot(balanced, balanced);
    certify(problem_, outputs_, squared, machine);
    return squared;
  }

  const TwoClasses& problem_;
  const KernelRows& samples_;
  CsrView X_;
  Vector beta_;
  Vector w_;
  Vector outputs_;
  double bias_ = 0;
  double imbalance_ = 0;  // the sum of beta
  double stiffness_ = 0;
  std::vector<Index> active_;
  Random random_{1};
};

}  // namespace

Machine solve_by_dual_descent(const TwoClasses& problem, const KernelRows& samples, IterationLoop& loop) {
  return DualDescent(problem, samples).run(loop);
}

}  // namespace orthant::models
