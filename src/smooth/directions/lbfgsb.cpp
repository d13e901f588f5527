// L-BFGS-B (Byrd, Lu, Nocedal and Zhu, with the projection of Morales and Nocedal). The model's Hessian is
// B = theta I - W K^-1 W^T with a small K. Its first minimum along the projected gradient, the Cauchy point, says which
// variables rest at a bound; the model is then minimised over the others.
#include <vector>

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "dense/lapack.hpp"
#include "orthant/dense/blas.hpp"
#include "smooth/direction.hpp"
#include "smooth/directions/curvature_pairs.hpp"
#include "smooth/directions/subset_gram.hpp"

namespace orthant::smooth {
namespace {

/// A small symmetric indefinite system, solved in place with room for the largest.
class SmallSystem {
 public:
  explicit SmallSystem(Index most) : matrix_(most, most), pivots_(most) {}

  MatrixView matrix(Index order) { return matrix_.block(0, 0, order, order); }

  /// False if it is singular.
  bool solve(MatrixView B) {
    const BlasScope scope(0);
    return B.empty() ||
           LAPACKE_dgesv_work(LAPACK_COL_MAJOR, blas_int(B.rows()), blas_int(B.cols()), matrix_.data(),
                              blas_int(matrix_.rows()), pivots_.data(), B.data(), blas_int(B.leading_dimension())) == 0;
  }

 private:
  Matrix matrix_;
  BasicVector<int> pivots_;
};

class Lbfgsb final : public Direction {
 public:
  Lbfgsb(Index size, Index memory, const Box& box)
      : pairs_(size, memory),
        box_(box),
        system_(2 * memory),
        inverse_(2 * memory, 2 * memory),
        small_(2 * memory, 4),
        cauchy_(size),
        reduced_(size),
        projector_(2 * memory, 1),
        free_gram_(2 * memory) {
    breakpoints_.reserve(static_cast<std::size_t>(size));
  }

  bool propose(const Iterate& point, VectorView d) override {
    if (!invert_middle()) pairs_.clear();
    const bool has_model = pairs_.count() > 0;
    // Without a model, the step is of length 1 before it is bent at the bounds.
    theta_ = has_model ? pairs_.theta() : std::max(projected_length(point, d), std::numeric_limits<double>::min());
    find_cauchy_point(point, d);
    if (!has_model || !minimize_over_free(point, d)) kernels::subtract(cauchy_, point.x, d);
    return true;
  }

  void learn(const Iterate& from, const Iterate& to) override { pairs_.add(from, to); }
  bool forget() override { return pairs_.clear(); }

 private:
  [[nodiscard]] Index order() const { return 2 * pairs_.count(); }
  VectorView small(Index column) { return small_.column(column).segment(0, order()); }
  MatrixView inverse() { return inverse_.block(0, 0, order(), order()); }

  /// K = [S^T S / theta, L / theta; L^T / theta, -D] in the order of W, where S^T Y = L + D + upper.
  void write_middle(MatrixView K) const {
    for (Index a = 0; a < pairs_.count(); ++a) {
      for (Index b = 0; b < pairs_.count(); ++b) {
        const Index s = pairs_.s(a);
        K(s, pairs_.s(b)) = pairs_.gram(s, pairs_.s(b)) / pairs_.theta();
        K(s, pairs_.y(b)) = K(pairs_.y(b), s) = a > b ? pairs_.gram(s, pairs_.y(b)) / pairs_.theta() : 0;
        K(pairs_.y(a), pairs_.y(b)) = a == b ? -pairs_.gram(s, pairs_.y(a)) : 0;
      }
    }
  }

  bool invert_middle() {
    write_middle(system_.matrix(order()));
    kernels::fill(inverse_.values(), 0);
    for (Index i = 0; i < order(); ++i) inverse_(i, i) = 1;
    return system_.solve(inverse()) && find_non_finite(inverse_.values()) < 0;
  }

  /// Sets d to the negative gradient in the variables that can follow it, and returns its length.
  double projected_length(const Iterate& point, VectorView d) const {
    parallel_for(d.size(), 2, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) d[i] = box_.holds(i, point.x[i], point.gradient[i]) ? 0 : -point.gradient[i];
    });
    return kernels::norm2(d);
  }

  /// Follows the path from breakpoint to breakpoint while the model falls. Leaves W^T (cauchy - x) in small(1).
  void find_cauchy_point(const Iterate& point, VectorView d) {
    double square = std::pow(projected_length(point, d), 2);
    const VectorView along = small(0);  // W^T d
    const VectorView moved = small(1);
    const VectorView image = small(2);
    projector_.project(pairs_.w(), std::array<ConstVectorView, 1>{d}, as_column(along));
    kernels::fill(moved, 0);
    kernels::copy(point.x, cauchy_);
    // Most paths end before their first bend, so the bends are listed only once one is reached.
    double next_bend = box_.longest_step(point.x, d);

    double time = 0;
    for (bool is_listed = false; true;) {
      blas::gemv(1.0, inverse(), along, 0.0, image);
      const double slope = -square + theta_ * time * square - kernels::dot(image, moved);
      const double bend = std::max(theta_ * square - kernels::dot(image, along), epsilon * theta_ * square);
      const double to_minimum = square > 0 ? std::max(-slope / bend, 0.0) : 0;
      const bool stops = next_bend == infinity || time + to_minimum < next_bend;
      const double advance = stops ? to_minimum : next_bend - time;
      kernels::axpy(advance, along, moved);
      time += advance;
      if (stops) break;

      if (!std::exchange(is_listed, true)) list_breakpoints(point.x, d);
      std::pop_heap(breakpoints_.begin(), breakpoints_.end(), std::greater<>());
      const Index i = breakpoints_.back().second;
      breakpoints_.pop_back();
      next_bend = breakpoints_.empty() ? infinity : breakpoints_.front().first;
      cauchy_[i] = d[i] > 0 ? box_.upper(i) : box_.lower(i);
      for (Index j = 0; j < order(); ++j) along[j] -= d[i] * pairs_.w()(i, j);
      square = std::max(square - d[i] * d[i], 0.0);
      d[i] = 0;
    }
    kernels::axpy(time, d, cauchy_);
    box_.project(cauchy_);
  }

  void list_breakpoints(ConstVectorView x, ConstVectorView d) {
    breakpoints_.clear();
    for (Index i = 0; i < d.size(); ++i) {
      const double time = d[i] != 0 ? ((d[i] > 0 ? box_.upper(i) : box_.lower(i)) - x[i]) / d[i] : infinity;
      if (time < infinity) breakpoints_.emplace_back(time, i);
    }
    std::make_heap(breakpoints_.begin(), breakpoints_.end(), std::greater<>());
  }

  [[nodiscard]] bool is_free(Index i) const { return cauchy_[i] > box_.lower(i) && cauchy_[i] < box_.upper(i); }

  /// With V the free rows of W, the inverse of B on the free variables is
  /// I / theta + V (K - V^T V / theta)^-1 V^T / theta^2. False if its step does not lead downhill.
  bool minimize_over_free(const Iterate& point, VectorView d) {
    const VectorView weights = small(2);
    blas::gemv(1.0, inverse(), small(1), 0.0, weights);
    parallel_for(d.size(), 2, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) reduced_[i] = -point.gradient[i] - theta_ * (cauchy_[i] - point.x[i]);
    });
    // The model's negative gradient at the Cauchy point is reduced + W weights.
    const MatrixView K = system_.matrix(order());
    const VectorView right_side = small(3);
    free_gram_.compute(pairs_.w(), reduced_, [this](Index i) { return is_free(i); }, K, right_side);
    blas::gemv(1.0, K, weights, 1.0, right_side);
    const MatrixView middle = inverse();
    write_middle(middle);
    for (Index j = 0; j < order(); ++j) kernels::axpby(1, middle.column(j), -1 / theta_, K.column(j));
    if (!system_.solve(as_column(right_side))) return false;
    kernels::axpy(1 / theta_, right_side, weights);
    add_combination(pairs_.w(), weights, reduced_);

    const auto step_to = [&](double share) {
      parallel_for(d.size(), 2, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i) {
          if (!is_free(i)) reduced_[i] = 0;
          d[i] = box_.clamp(i, cauchy_[i] + share * reduced_[i]) - point.x[i];
        }
      });
      return kernels::dot(d, point.gradient) < 0;
    };
    return step_to(1 / theta_) || step_to(std::min(1 / theta_, box_.longest_step(cauchy_, reduced_)));
  }

  CurvaturePairs pairs_;
  const Box& box_;
  SmallSystem system_;
  Matrix inverse_;  // of K
  Matrix small_;
  Vector cauchy_;
  Vector reduced_;
  Projector projector_;
  SubsetGram free_gram_;
  std::vector<std::pair<double, Index>> breakpoints_;
  double theta_ = 1;
};

}  // namespace

DirectionPointer make_lbfgsb(Index size, Index memory, const Box& box) {
  return std::make_unique<Lbfgsb>(size, memory, box);
}

}  // namespace orthant::smooth
