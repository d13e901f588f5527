// One term's subproblem in a splitting method: minimising term(x) + w^T x + penalty |M x|^2 / 2.
#pragma once

#include "nonsmooth/proximal_model.hpp"
#include "orthant/nonsmooth/splitting.hpp"
#include "smooth/hessian.hpp"

namespace orthant::nonsmooth {

/// The side of the constraint that belongs to one block of variables.
class Block {
 public:
  Block() = default;
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  virtual ~Block() = default;

  [[nodiscard]] virtual const SparseMatrix& matrix() const = 0;
  /// x comes in as the last solution. Returns the 2-norm of the subgradient that is left, which it tries to bring
  /// below `accuracy`.
  virtual double minimize(ConstVectorView w, double penalty, double accuracy, VectorView x) = 0;
  /// The 2-norm of a subgradient a little way from x, leaving out the normals of a set. The step that an operator
  /// needs to show it is at least 1 / penalty.
  [[nodiscard]] virtual double slope_near(ConstVectorView x, double penalty) = 0;
  /// The penalty that would match the term's curvature, if that is known; otherwise 0.
  [[nodiscard]] virtual double natural_penalty() { return 0; }
  /// At the last solution.
  [[nodiscard]] virtual double value(ConstVectorView x) = 0;
  [[nodiscard]] virtual Index factorizations() const = 0;
};

class TermSolver final : public Block {
 public:
  /// Borrows the term.
  TermSolver(const Term& term, SparseMatrix M);

  [[nodiscard]] const SparseMatrix& matrix() const override { return M_; }
  double minimize(ConstVectorView w, double penalty, double accuracy, VectorView x) override;
  [[nodiscard]] double slope_near(ConstVectorView x, double penalty) override;
  [[nodiscard]] double natural_penalty() override;
  [[nodiscard]] double value(ConstVectorView x) override;
  [[nodiscard]] Index factorizations() const override { return factorizations_; }

 private:
  const Hessian& constant_hessian();
  bool solve_quadratic(ConstVectorView w, double penalty, VectorView x);
  double solve_by_operator(ConstVectorView w, double penalty, VectorView x);
  double solve_iteratively(ConstVectorView w, double penalty, double accuracy, VectorView x);

  const Term& term_;
  bool has_smooth_;
  ProximalOperator nonsmooth_;
  SparseMatrix M_;
  std::optional<double> gram_multiple_;  // the a of M^T M = a I
  std::optional<Hessian> hessian_;
  Vector gradient_at_zero_;
  smooth::ShiftedCholesky cholesky_;
  const Factorization* factor_ = nullptr;
  double factorized_penalty_ = -1;
  Index factorizations_ = 0;
  double inner_step_ = 0;
  Vector last_input_;  // of the operator, with its step, to find the value of its result
  double last_step_ = 1;
  Vector image_;
  Vector pulled_;
};

}  // namespace orthant::nonsmooth
