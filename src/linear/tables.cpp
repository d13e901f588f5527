#include "linear/tables.hpp"

#include "iterative/tables.hpp"
#include "sparse/tables.hpp"

namespace orthant {

template <>
const Table<SolveOptions>& table_of() {
  using Self = SolveOptions;
  static const Table<Self> table(
      "solve options",
      {
          field<&Self::method>("method", "the factorization or iteration", solve_method_names),
          field<&Self::preconditioner>("preconditioner", "for an iterative method", preconditioner_names),
          field<&Self::start>("start", "where an iterative method starts"),
          field<&Self::restart>("restart", "the steps of GMRES between restarts", at_least(1)),
          ordering_field<Self>(),
          field<&Self::mixed_precision>("mixed_precision",
                                        "factorize a large dense matrix in single precision, and refine"),
      },
      control_fields<Self>(
          "the backward error to reach (1e-14); for an iterative method, the relative residual (1e-8)"),
      preconditioner_fields<Self>());
  return table;
}

template <>
const Table<SolveReport>& table_of() {
  using Self = SolveReport;
  static const Table<Self> table(
      "solve report", report_fields<Self>(),
      {
          field<&Self::backward_error>("backward_error", "|b - Ax| / (|A| |x| + |b|) in the infinity norm"),
          field<&Self::relative_residual>("relative_residual", "|b - Ax| / |b| in the 2-norm"),
          field<&Self::condition_estimate>("condition_estimate", "of A in the 1-norm, after a factorization"),
          field<&Self::preconditioner>("preconditioner", "the one that an iterative method used"),
          field<&Self::ordering>("ordering", "the one that a sparse factorization used"),
          field<&Self::mixed_precision>("mixed_precision", "whether the factorization was in single precision"),
      });
  return table;
}

template <>
const Table<LeastSquaresOptions>& table_of() {
  using Self = LeastSquaresOptions;
  static const Table<Self> table(
      "least-squares options",
      {
          field<&Self::method>("method", "for least squares", least_squares_method_names),
          field<&Self::weights>("weights", "one for each squared residual"),
          field<&Self::lambda>("lambda", "adds lambda |x|^2 to the sum of squares", at_least(0)),
          field<&Self::rank>("rank", "keep at most this many singular values", at_least(0)),
          field<&Self::rank_tolerance>("rank_tolerance", "keep the singular values above this share of the largest",
                                       from_to(0, 1)),
          field<&Self::start>("start", "where an iterative method starts"),
          ordering_field<Self>(),
      },
      control_fields<Self>("for least squares, the backward error to reach (1e-14; for lsqr and lsmr 1e-8)"));
  return table;
}

template <>
const Table<LeastSquaresReport>& table_of() {
  using Self = LeastSquaresReport;
  static const Table<Self> table(
      "least-squares report", report_fields<Self>(),
      {
          field<&Self::backward_error>("backward_error", "a relative change to A and b that makes x exact"),
          field<&Self::residual_norm>("residual_norm", "the weighted |b - Ax|"),
          field<&Self::angle>("angle", "between b and the range of A, in radians"),
          field<&Self::rank>("rank", "the numerical rank of A"),
          field<&Self::condition_estimate>("condition_estimate", "of A in the 2-norm"),
          field<&Self::condition_a>("condition_a", "the sensitivity of x to A"),
          field<&Self::condition_b>("condition_b", "the sensitivity of x to b"),
          field<&Self::error_bound>("error_bound", "to first order, the largest relative error in x"),
          field<&Self::ordering>("ordering", "the one that a sparse factorization used"),
      });
  return table;
}

template <>
const Table<KktOptions>& table_of() {
  using Self = KktOptions;
  static const Table<Self> table("KKT options",
                                 {
                                     field<&Self::method>("method", "how the blocks are factorized", kkt_method_names),
                                     field<&Self::augmentation>("augmentation", "the diagonal of Q in H + A^T Q A"),
                                     ordering_field<Self>(),
                                 },
                                 control_fields<Self>("the backward error to reach (1e-14)"));
  return table;
}

}  // namespace orthant
