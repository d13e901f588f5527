#include "sparse/symbolic.hpp"

#include <amd.h>

#include "core/checks.hpp"
#include "core/permute.hpp"
#include "sparse/algebra.hpp"
#include "sparse/metis_shield.hpp"
#include "sparse/ordering.hpp"

namespace orthant {
namespace {

/// On the pattern of A + A^T. AMD's 32-bit form is faster than CHOLMOD's call of it. Nothing if the matrix may be too
/// large for it.
IndexVector minimum_degree(const SparseMatrix& A) {
  if (A.nonzeros() + 8 * A.rows() > std::numeric_limits<int>::max() / 16 || A.nonzeros() == 0) return {};
  BasicVector<int> offsets(A.rows() + 1);
  BasicVector<int> order(A.rows());
  std::transform(A.row_offsets().begin(), A.row_offsets().end(), offsets.begin(), blas_int);
  if (amd_order(blas_int(A.rows()), offsets.data(), A.column_indices().data(), order.data(), nullptr, nullptr) < AMD_OK)
    return {};
  auto wide = IndexVector::uninitialized(A.rows());
  std::copy(order.begin(), order.end(), wide.begin());
  return wide;
}

/// The order, or nothing where CHOLMOD is to compute it. (Its COLAMD would be AMD in disguise.)
IndexVector given_order(const SparseMatrix& A, const SparseFactorOptions& options) {
  if (!options.custom_order.empty()) {
    require_permutation("custom_order", options.custom_order, A.rows());
    return IndexVector(options.custom_order);
  }
  if (options.ordering == Ordering::natural) return natural_order(A.rows());
  if (options.ordering == Ordering::amd) return minimum_degree(A);
  if (options.ordering == Ordering::nested_dissection) return {};
  const SparseMatrix whole = symmetric_from(A, options.triangle.value_or(Triangle::lower));
  return options.ordering == Ordering::rcm ? reverse_cuthill_mckee(whole) : order_columns(whole, Ordering::colamd);
}

SymbolicFactor analyze_in_order(const SparseMatrix& A, const SparseFactorOptions& options, int layout,
                                CholmodCommon& common) {
  IndexVector order = given_order(A, options);
  common->supernodal = layout;
  common->nmethods = 1;
  const int own_method = options.ordering == Ordering::nested_dissection ? CHOLMOD_METIS : CHOLMOD_AMD;
  common->method[0].ordering = order.empty() ? own_method : CHOLMOD_GIVEN;

  SymbolicFactor symbolic;
  TransposedColumns pattern(A, options.triangle.value_or(Triangle::lower));
  const auto analyze = [&] {
    symbolic.factor = common.own(cholmod_l_analyze_p(pattern.get(), order.data(), nullptr, 0, common.get()));
  };
  own_method == CHOLMOD_METIS ? shielded_from_metis(analyze) : analyze();
  symbolic.cost = {.ordering = ordering_name(options), .nonzeros = common->lnz, .flops = common->fl};
  return symbolic;
}

}  // namespace

// Nested dissection takes about as long as 25000 flops for each entry of A, and saves at most two thirds of the flops.
SymbolicFactor analyze_symmetric(const SparseMatrix& A, const SparseFactorOptions& options, int layout,
                                 CholmodCommon& common, double uses) {
  const double worth_dissecting = 4e4 / uses;
  if (!leaves_order_open(options)) return analyze_in_order(A, options, layout, common);
  SymbolicFactor by_degree =
      analyze_in_order(A, {.ordering = Ordering::amd, .triangle = options.triangle}, layout, common);
  if (by_degree.cost.flops < worth_dissecting * static_cast<double>(A.nonzeros())) return by_degree;
  SymbolicFactor dissected =
      analyze_in_order(A, {.ordering = Ordering::nested_dissection, .triangle = options.triangle}, layout, common);
  return dissected.cost.flops < by_degree.cost.flops ? std::move(dissected) : std::move(by_degree);
}

}  // namespace orthant
