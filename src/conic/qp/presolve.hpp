// Removing the variables and rows whose fate is plain (Andersen and Andersen), and putting them back.
#pragma once

#include <vector>

#include "conic/qp/program.hpp"

namespace orthant::qp {

/// A reduction that would show the program infeasible or unbounded is not made: the method then finds the proof.
class Presolve {
 public:
  /// Unless `thorough`, it removes only what the methods cannot take: fixed variables, and rows without bounds.
  Presolve(const Program& program, bool thorough);

  /// What is left. With `keep_shape`, removed variables and rows stay as zeros, so the pattern is the original's.
  [[nodiscard]] Program reduced(bool keep_shape);

  /// The original position, among variables and then rows, of each one of the reduced program.
  [[nodiscard]] ConstIndexView origins() const { return origins_; }
  [[nodiscard]] bool is_removed(Index k) const { return is_removed_[k]; }
  /// The values of the removed variables, and zeros for the others.
  [[nodiscard]] const Vector& settled() const { return settled_; }

  /// Given the multipliers of what was left, in their original places, finds those of what was removed, so that
  /// A^T y + z = gradient.
  void complete_multipliers(Vector gradient, VectorView multipliers) const;

 private:
  struct Step {
    enum class Kind { variable, singleton_row, forcing_row };
    Kind kind;
    Index index;
    Index column = 0;         ///< Of a singleton row.
    bool sets_lower = false;  ///< Of that column; for a forcing row, whether its own lower bound forces.
    bool sets_upper = false;
    std::size_t forced = 0;  ///< How many of the next steps a forcing row caused.
  };

  void examine_row(Index i);
  void examine_variable(Index j);
  void absorb_singleton(Index i);
  void force(Index i, bool at_lower);
  void remove_row(Index i);
  void fix(Index j, double value);
  void revisit(Index k);
  [[nodiscard]] double forcing_multiplier(std::size_t position, ConstVectorView multipliers) const;

  const Program& program_;
  SparseMatrix columns_;  // A^T, during the constructor
  Vector lower_;
  Vector upper_;
  Vector shifted_;  // for each row, the magnitudes that have gone into its bounds
  Vector cost_;
  double constant_;
  Vector settled_;
  BasicVector<bool> is_removed_;
  BasicVector<bool> is_waiting_;
  std::vector<Index> waiting_;
  std::vector<Step> steps_;
  IndexVector origins_;
};

}  // namespace orthant::qp
