// Systems with K = [Q + H, A^T; A, -G] for changing diagonal H, G >= 0. Regularised, K is quasi-definite, so LDL^T
// needs no pivoting (Vanderbei), and one analysis serves every system.
#pragma once

#include <memory>

#include "conic/qp/condensed_matrix.hpp"
#include "sparse/ldlt/numeric.hpp"

namespace orthant::qp {

/// What is added to H and to G. In an iteration it acts as a proximal term centred on the current point.
struct Regularization {
  double primal = 0;
  double dual = 0;
};

/// Every vector has an entry for each variable and then for each row.
class KktSolver {
 public:
  enum class Kind {
    convex,
    whole,      ///< Without the normal equations.
    nonconvex,  ///< Whole, and with Q of any sign, which negative_pivots() then reveals.
  };
  explicit KktSolver(Kind kind = Kind::convex) : kind_(kind) {}

  /// Borrows the program. The analysis is kept if the last program had the same pattern.
  void load(const Program& program);
  [[nodiscard]] Index analyses() const { return analyses_; }
  /// A^T
  [[nodiscard]] const SparseMatrix& columns() const { return columns_; }
  /// How many solves cost as much as a factorization.
  [[nodiscard]] double factorization_cost() const;

  /// `diagonal` holds H and G. False if the factor overflowed.
  bool factorize(ConstVectorView diagonal, Regularization regularization);

  [[nodiscard]] Index negative_pivots() const;

  /// With the regularised factor alone.
  void solve(ConstVectorView b, VectorView x);

  struct Refinement {
    int steps = 0;
    double error = 0;  ///< At most 1 if the residual is as small as was asked.
  };
  /// Improves x towards the solution for K itself, until each entry of the residual is within `allowed`.
  Refinement refine(ConstVectorView b, VectorView x, ConstVectorView allowed, int max_steps);

 private:
  struct Form {
    CondensedMatrix matrix;
    Graph graph;
    Elimination symbolic;
    [[nodiscard]] double work() const;
  };

  void analyze();
  void multiply(ConstVectorView x, VectorView product);

  Kind kind_;
  const Program* program_ = nullptr;
  SparseMatrix columns_;
  SparseMatrix last_q_;  // for its pattern
  Index analyses_ = 0;
  std::unique_ptr<CondensedMatrix> matrix_;
  ldlt::Analysis factor_;
  IndexVector unknowns_;  // the variable or row of each step of the elimination
  Vector diagonal_;
  Vector regularized_;
  Vector replacements_;
  Vector thresholds_;
  Vector permuted_;
  Vector residual_;
  std::vector<Vector> corrections_;
  std::vector<Vector> images_;
};

}  // namespace orthant::qp
