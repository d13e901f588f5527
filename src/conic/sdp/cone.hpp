// One block's share of the interior-point method. With S the slack of the primal and R = sum of x F - F_0 - S, the
// direction of Helmberg, Kojima and Monteiro (HKM) towards Y S = target I is
//
//     dS = sum of dx F + R        dY = target S^-1 - Y - sym((Y dS + dY' dS') S^-1)
//
// where the primed steps are the predictor's. Asking trace(F (Y + dY)) = c gives the Schur system M dx = b, with
//
//     M(i, j) = trace(F_i S^-1 F_j Y)        b = trace(F (target S^-1 - (Y R + dY' dS') S^-1)) - c
#pragma once

#include <memory>

#include "conic/sdp/block_data.hpp"

namespace orthant::sdp {

enum class Space { primal, dual };

struct BlockSummary {
  double dual_objective = 0;    ///< trace(F_0 Y)
  double complementarity = 0;   ///< trace(Y S)
  double squared_residual = 0;  ///< Of R.
  double squared_slack = 0;     ///< Of S.
};

/// One thread's space for a column of M.
struct SchurScratch {
  Vector left;
  Vector right;
  Vector product;
};

/// The caller provides the BlasScope. Different blocks, and the two spaces of one, may be used from different threads.
class Cone {
 public:
  explicit Cone(const BlockData& data) : data_(data) {}
  Cone(const Cone&) = delete;
  Cone& operator=(const Cone&) = delete;
  virtual ~Cone() = default;

  [[nodiscard]] const BlockData& data() const { return data_; }

  /// Computes R.
  virtual BlockSummary evaluate(ConstVectorView x) = 0;
  /// The largest entry of R, over the geometric mean of S + `rows` at its two places on the diagonal.
  [[nodiscard]] virtual double worst_residual(ConstVectorView rows) = 0;
  /// Y, which for a diagonal block is a single column.
  [[nodiscard]] virtual const Matrix& dual() const = 0;

  enum class Operand { dual, dual_step, right_side };
  /// traces[i] += trace(F_i operand)
  virtual void add_traces(Operand operand, VectorView traces) const = 0;

  /// Adds to the column of M that belongs to a piece's variable. Of each pair M(i, j) and M(j, i), one gets the term.
  virtual void add_schur_column(std::size_t piece, double* column, SchurScratch& scratch) const = 0;
  [[nodiscard]] virtual double schur_work() const = 0;

  /// The predictor has no target. The corrector takes the current steps as the predictor's.
  virtual void form_right_side(std::optional<double> target) = 0;
  virtual void find_steps(ConstVectorView dx, double target) = 0;
  /// For a small addition to dx.
  virtual void amend_steps(ConstVectorView addition) = 0;

  /// An estimate of the longest step inside the cone; any length above `enough` will do.
  [[nodiscard]] virtual double reach(Space space, double enough) = 0;
  [[nodiscard]] virtual double complementarity_after(double primal_length, double dual_length) const = 0;
  /// Whether the step stays inside the cone. A move takes the length that was last tried.
  [[nodiscard]] virtual bool try_step(Space space, double length) = 0;
  virtual void move(Space space, double length) = 0;

 protected:
  const BlockData& data_;
};

/// They start at S = slack I and Y = dual I.
[[nodiscard]] std::unique_ptr<Cone> make_diagonal_cone(const BlockData& data, double slack, double dual);
[[nodiscard]] std::unique_ptr<Cone> make_matrix_cone(const BlockData& data, double slack, double dual);

}  // namespace orthant::sdp
