#include "linear/tables.hpp"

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
          ordering_field<Self>(),
          field<&Self::mixed_precision>("mixed_precision",
                                        "factorize a large dense matrix in single precision, and refine"),
      },
      control_fields<Self>(
          "the backward error to reach (1e-14); for an iterative method, the relative residual (1e-8)"));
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

}  // namespace orthant
