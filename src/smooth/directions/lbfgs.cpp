// L-BFGS (Nocedal): BFGS from the last few pairs only. The two-loop recursion runs on the coefficients of a combination
// of the pairs, using their known inner products, so an iteration reads the pairs twice and not four times.
#include "core/kernels.hpp"
#include "smooth/direction.hpp"
#include "smooth/directions/curvature_pairs.hpp"

namespace orthant::smooth {
namespace {

class Lbfgs final : public Direction {
 public:
  Lbfgs(Index size, Index memory) : pairs_(size, memory), weights_(2 * memory), alphas_(memory) {}

  bool propose(const Iterate& point, VectorView d) override {
    const Index m = pairs_.count();
    double of_gradient = -1;
    const auto along = [&](Index column) {
      double sum = of_gradient * pairs_.along_gradient()[column];
      for (Index j = 0; j < 2 * m; ++j) sum += pairs_.gram(j, column) * weights_[j];
      return sum;
    };
    const auto bend = [&](Index age) { return pairs_.gram(pairs_.s(age), pairs_.y(age)); };

    std::fill(weights_.begin(), weights_.end(), 0.0);
    for (Index age = m - 1; age >= 0; --age)
      weights_[pairs_.y(age)] = -(alphas_[age] = along(pairs_.s(age)) / bend(age));
    if (m > 0) {
      of_gradient /= pairs_.theta();
      kernels::scale(1 / pairs_.theta(), weights_);
    }
    for (Index age = 0; age < m; ++age) weights_[pairs_.s(age)] = alphas_[age] - along(pairs_.y(age)) / bend(age);

    kernels::axpby(of_gradient, point.gradient, 0, d);
    add_combination(pairs_.w(), weights_, d);
    return m > 0;
  }

  void learn(const Iterate& from, const Iterate& to) override { pairs_.add(from, to); }
  bool forget() override { return pairs_.clear(); }

 private:
  CurvaturePairs pairs_;
  Vector weights_;
  Vector alphas_;
};

}  // namespace

DirectionPointer make_lbfgs(Index size, Index memory) { return std::make_unique<Lbfgs>(size, memory); }

}  // namespace orthant::smooth
