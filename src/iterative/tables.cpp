#include "iterative/tables.hpp"

namespace orthant {
namespace {

template <class Options>
typename Table<Options>::Rows subspace_fields() {
  return {
      field<&Options::count>("count", "how many to find", at_least(0)),
      field<&Options::subspace>("subspace", "the vectors held at once; unset, about twice count", at_least(1)),
      field<&Options::start>("start", "the first vector of the search; unset, a random one"),
      field<&Options::seed>("seed", "of the random vectors"),
  };
}

constexpr const char* tolerance_help = "the residual to reach, relative to each value (1e-8)";

}  // namespace

template <>
const Table<PreconditionerOptions>& table_of() {
  using Self = PreconditionerOptions;
  static const Table<Self> table("preconditioner options", preconditioner_fields<Self>(), {threads_field<Self>()});
  return table;
}

template <>
const Table<EigsOptions>& table_of() {
  using Self = EigsOptions;
  static constexpr auto which_names = choice_names("largest", "smallest", "magnitude");
  constexpr double largest = std::numeric_limits<double>::max();
  static const Table<Self> table(
      "eigs options", subspace_fields<Self>(),
      {
          field<&Self::which>("which", "by real part, or the largest in modulus", which_names),
          field<&Self::shift>("shift", "find the eigenvalues nearest to this, in place of which",
                              from_to(-largest, largest)),
          field<&Self::method>("method", "lanczos is for symmetric matrices", eigen_method_names),
          field<&Self::accelerate>("accelerate", "let Lanczos work on a polynomial or the inverse of A"),
      },
      control_fields<Self>(tolerance_help));
  return table;
}

template <>
const Table<TruncatedSvdOptions>& table_of() {
  using Self = TruncatedSvdOptions;
  static const Table<Self> table(
      "truncated SVD options", subspace_fields<Self>(),
      {field<&Self::method>("method", "bidiagonalisation, or a sketch with power steps", svd_method_names)},
      control_fields<Self>(tolerance_help));
  return table;
}

template <>
const Table<SpectralReport>& table_of() {
  using Self = SpectralReport;
  static const Table<Self> table(
      "eigs and truncated SVD report", report_fields<Self>(),
      {
          field<&Self::products>("products", "how often A, its transpose or its shifted inverse was applied"),
          field<&Self::relative_residual>("relative_residual",
                                          "the largest residual, relative to its value or to the least value that "
                                          "rounding lets meet the tolerance"),
          field<&Self::error_bounds>("error_bounds", "for each value, how far it may be from a true one"),
      });
  return table;
}

}  // namespace orthant
