// Linear and convex quadratic programs.
#pragma once

#include <limits>
#include <memory>
#include <optional>

#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// A sparse matrix that may also be given as a dense one: `.A = Matrix{{1, 2}, {3, 4}}`.
class Coefficients : public SparseMatrix {
 public:
  Coefficients() = default;
  Coefficients(SparseMatrix A) noexcept : SparseMatrix(std::move(A)) {}
  template <std::convertible_to<ConstMatrixView> Dense>
  Coefficients(const Dense& A) : SparseMatrix(from_dense(A)) {}
};

/// Minimise x^T Q x / 2 + c^T x + constant, subject to row_lower <= A x <= row_upper and lower <= x <= upper.
///
/// All but c may be left empty. Equal bounds make an equality. A lower bound of -1e20 or less, an upper bound of 1e20
/// or more, and an empty vector of bounds, bound nothing.
struct QuadraticProgram {
  Coefficients Q{};  ///< Positive semidefinite, with both its halves.
  Vector c{};
  double constant = 0;
  Coefficients A{};
  Vector row_lower{};
  Vector row_upper{};
  Vector lower{};
  Vector upper{};
  bool maximize = false;  ///< Q is then negative semidefinite.
};

enum class QpMethod {
  automatic,         ///< By the kind of constraints; interior_point takes over from any method that fails.
  interior_point,    ///< Primal-dual, for any size.
  active_set,        ///< Dense, for up to a few hundred variables. It ends on the active constraints, and starts warm.
  projected_newton,  ///< For bounds alone.
  kkt,               ///< For equalities alone: one factorization.
};

struct QpOptions {
  QpMethod method = QpMethod::automatic;
  std::optional<double> tolerance{};  ///< On both residuals and the gap; by default 1e-7.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  /// A guess of x. The constraints that it meets with equality start active_set and projected_newton.
  ConstVectorView start{};
  bool presolve = true;
};

/// The measures are relative, and recomputed from the caller's data. docs/programs.md defines them.
struct ProgramReport : Report {
  double objective = 0;
  double dual_objective = 0;
  double primal_residual = 0;
  double dual_residual = 0;
  double duality_gap = 0;
};

struct QpReport : ProgramReport {
  /// The y and z of Q x + c = A^T y + z. In a minimisation they are positive at a lower bound, negative at an upper.
  Vector row_multipliers;
  Vector bound_multipliers;
  /// With primal_infeasible, weights y of the rows: no x within its bounds brings y^T A x up to what the rows' bounds
  /// demand. With dual_infeasible, a direction along which x stays feasible and the objective improves without end.
  Vector certificate;
  /// How many sparse orderings and symbolic factorizations this solve had to make.
  Index analyses = 0;
};

using QpSolution = Result<Vector, QpReport>;

/// Throws `not_positive_definite` if the objective is clearly not convex.
[[nodiscard]] ORTHANT_API QpSolution optimize(const QuadraticProgram& program, const QpOptions& options = {});

/// For a sequence of programs of one shape. It keeps the analysis for as long as Q and A gain no new nonzero
/// position, and starts active_set and projected_newton from the last solution.
///
///     QpSolver solver(program);
///     auto first = solver.solve();
///     solver.program().c[0] = 2;
///     auto second = solver.solve();
class ORTHANT_API QpSolver {
 public:
  explicit QpSolver(QuadraticProgram program);
  QpSolver(QpSolver&&) noexcept;
  QpSolver& operator=(QpSolver&&) noexcept;
  ~QpSolver();

  [[nodiscard]] QuadraticProgram& program() noexcept { return program_; }
  [[nodiscard]] const QuadraticProgram& program() const noexcept { return program_; }
  [[nodiscard]] QpSolution solve(const QpOptions& options = {});

 private:
  struct Memory;
  QuadraticProgram program_;
  std::unique_ptr<Memory> memory_;
};

}  // namespace orthant
