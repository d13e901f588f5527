// The numeric phase of LDL^T, in its two forms. Both work on P A P^T and know nothing of refinement.
#pragma once

#include <memory>

#include "core/checks.hpp"
#include "core/scalar.hpp"
#include "sparse/symbolic.hpp"

namespace orthant::ldlt {

/// What to do about each pivot. The arrays are in the order of elimination.
struct PivotRule {
  enum class Mode {
    positive,     ///< Throw unless it is positive.
    known_signs,  ///< Keep it if it has the sign of replacements[k] and is not lost in rounding; else take that.
    any_sign,     ///< The same, but keep it whatever its sign.
    searching,    ///< Choose pivots within the supernode, and lift those below `floor` to it.
  };

  Mode mode = Mode::positive;
  ConstIndexView order{};
  ConstVectorView replacements{};
  ConstVectorView thresholds{};
  double floor = 0;

  /// The pivot to use at step k without a search. Counts a replacement in `replaced`.
  [[nodiscard]] double accept(Index k, double pivot, Index& replaced) const {
    if (mode == Mode::positive) {
      if (!(pivot > 0)) reject_indefinite(order[k]);
      return pivot;
    }
    const bool is_negated = mode == Mode::any_sign ? pivot < 0 : !(replacements[k] > 0);
    if ((is_negated ? -pivot : pivot) > thresholds[k]) return pivot;
    ++replaced;
    return replacements[k];
  }
};

class Numeric {
 public:
  explicit Numeric(Index size) : diagonal_(size), subdiagonal_(size) {}
  Numeric(const Numeric&) = delete;
  Numeric& operator=(const Numeric&) = delete;
  virtual ~Numeric() = default;

  /// `values` are those of a matrix with the analysed pattern. Returns the number of replaced pivots.
  virtual Index factorize(ConstVectorView values, const PivotRule& rule) = 0;
  /// B = (L D L^T)^-1 B
  virtual void solve(MatrixView B) const = 0;

  /// D, as for_each_pivot takes it.
  [[nodiscard]] auto diagonal() const {
    return [this](Index k) { return diagonal_[k]; };
  }
  [[nodiscard]] ConstVectorView subdiagonal() const { return subdiagonal_; }
  [[nodiscard]] bool is_finite() const { return find_non_finite(diagonal_) < 0; }

 protected:
  Vector diagonal_;
  Vector subdiagonal_;
};

/// One row at a time, without BLAS and without a search for pivots: for factors with little fill.
[[nodiscard]] std::unique_ptr<Numeric> make_scalar(const SparseMatrix& A, Triangle triangle,
                                                   const Elimination& elimination);
[[nodiscard]] std::unique_ptr<Numeric> make_supernodal(const SparseMatrix& A, Triangle triangle, const Graph& graph,
                                                       const Elimination& elimination);

struct Analysis {
  std::unique_ptr<Numeric> numeric;
  IndexVector order;
  FactorCost cost;
  bool is_supernodal = false;
};

/// It uses supernodes from `supernodal_from` flops for each entry of L.
[[nodiscard]] Analysis prepare(const SparseMatrix& A, Triangle triangle, const Graph& graph, Elimination elimination,
                               double supernodal_from);

/// One triangle of P A P^T, by rows in no particular order. In place of each value stands its position in A.
[[nodiscard]] detail::Csr permuted_positions(const SparseMatrix& A, Triangle source, const ColumnVector& step,
                                             Triangle wanted);

}  // namespace orthant::ldlt
