// A nonlinear program as the methods see it. The linear rows and then the nonlinear ones form one vector function,
// whose bounds follow those of the variables in one list, as in a QP.
#pragma once

#include "conic/qp/program.hpp"
#include "orthant/constrained/nonlinear_program.hpp"
#include "smooth/evaluator.hpp"
#include "smooth/residual_evaluator.hpp"

namespace orthant::constrained {

struct Point : smooth::Iterate {
  Vector rows;
  SparseMatrix jacobian;  ///< Of the rows. For a dense Jacobian it stores the zeros too, so its pattern stays.

  Point(Index variables, Index row_count) : Iterate(variables), rows(row_count) {}
};

class Problem {
 public:
  /// Checks and borrows the program, whose bounds must not cross when anything is evaluated.
  Problem(const NonlinearProgram& program, ConstVectorView x0);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  [[nodiscard]] const NonlinearProgram& given() const { return given_; }
  [[nodiscard]] Index n() const { return bounds_.n(); }
  [[nodiscard]] Index m() const { return bounds_.lower.size() - n(); }
  [[nodiscard]] Index linear_rows() const { return bounds_.m(); }
  /// Its A holds the linear rows alone.
  [[nodiscard]] const qp::Program& bounds() const { return bounds_; }
  [[nodiscard]] Point new_point() const { return {n(), m()}; }
  [[nodiscard]] smooth::Evaluator& objective() { return objective_; }
  [[nodiscard]] const MinimizeReport& counts() const { return counts_; }
  [[nodiscard]] bool has_derivatives() const;
  [[nodiscard]] bool has_hessians() const;

  /// Moves x into its bounds, and sets the value and the rows. False unless all are finite.
  [[nodiscard]] bool evaluate(Point& point);
  /// Sets the gradient and the Jacobian, right after evaluate(). False unless all are finite.
  [[nodiscard]] bool differentiate(Point& point);
  [[nodiscard]] bool evaluate_rows(Point& point);
  [[nodiscard]] bool differentiate_rows(Point& point);

  /// Both steps at once.
  [[nodiscard]] bool evaluate_fully(Point& point) { return evaluate(point) && differentiate(point); }

  /// x, a little way inside its bounds.
  [[nodiscard]] Vector inside_bounds(ConstVectorView x) const;
  /// The evaluated and differentiated point at x, or nothing if it is not finite. A bound may be the edge of a
  /// function's domain, so it also tries a little way inside.
  [[nodiscard]] std::optional<Point> start_at(ConstVectorView x);

  /// That of weight f - y^T rows, by finite differences unless all Hessians are given. With a weight of 0 it
  /// leaves f alone.
  [[nodiscard]] SparseMatrix hessian(const Point& point, double weight, ConstVectorView y);

  /// The distance of row i from its bounds.
  [[nodiscard]] double violation(const Point& point, Index i) const {
    return std::abs(point.rows[i] - bounds_.clamp(n() + i, point.rows[i]));
  }
  /// The constraints on a step from the point, to first order. Its objective is empty.
  void linearize(const Point& point, qp::Program& step_program) const;

  [[nodiscard]] Multipliers split(ConstVectorView multipliers) const;

 private:
  [[nodiscard]] Matrix difference_hessian(const Point& point, double weight, ConstVectorView y);

  const NonlinearProgram& given_;
  qp::Program bounds_;
  MinimizeReport counts_;
  ResidualReport constraint_counts_;
  smooth::Evaluator objective_;
  std::optional<smooth::ResidualEvaluator> constraints_;
  smooth::ResidualPoint constraint_point_;
};

/// Moves a value a little way inside its bounds, which are `scale` times the problem's.
[[nodiscard]] double pushed_inside(const qp::Program& bounds, Index k, double value, double scale = 1);

/// weight gradient - J^T y
void lagrangian_gradient(const Point& point, double weight, ConstVectorView y, VectorView gradient);

/// Every entry of a dense matrix, zeros included.
[[nodiscard]] SparseMatrix with_full_pattern(ConstMatrixView A);

}  // namespace orthant::constrained
