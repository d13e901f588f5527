#include "sparse/symbolic.hpp"

#include "core/permute.hpp"
#include "sparse/algebra.hpp"
#include "sparse/ordering.hpp"

namespace orthant {
namespace {

/// The order for the methods that CHOLMOD lacks, and nothing for the others. (Its COLAMD is AMD in disguise.)
IndexVector given_order(const SparseMatrix& A, const SparseFactorOptions& options) {
  if (!options.custom_order.empty()) {
    require_permutation("custom_order", options.custom_order, A.rows());
    return IndexVector(options.custom_order);
  }
  if (options.ordering == Ordering::natural) return natural_order(A.rows());
  if (options.ordering != Ordering::rcm && options.ordering != Ordering::colamd) return {};
  const SparseMatrix whole = symmetric_from(A, options.triangle.value_or(Triangle::lower));
  return options.ordering == Ordering::rcm ? reverse_cuthill_mckee(whole) : order_columns(whole, Ordering::colamd);
}

}  // namespace

SymbolicFactor analyze_symmetric(const SparseMatrix& A, const SparseFactorOptions& options, int layout,
                                 CholmodCommon& common) {
  IndexVector order = given_order(A, options);
  common->supernodal = layout;
  if (!leaves_order_open(options)) {
    common->nmethods = 1;
    const int own_method = options.ordering == Ordering::nested_dissection ? CHOLMOD_METIS : CHOLMOD_AMD;
    common->method[0].ordering = order.empty() ? own_method : CHOLMOD_GIVEN;
  }

  SymbolicFactor symbolic;
  TransposedColumns pattern(A, options.triangle.value_or(Triangle::lower));
  shielded_from_metis([&] {
    symbolic.factor = common.own(cholmod_l_analyze_p(pattern.get(), order.data(), nullptr, 0, common.get()));
  });

  const Ordering chosen = symbolic.factor->ordering == CHOLMOD_METIS ? Ordering::nested_dissection : Ordering::amd;
  symbolic.cost = {.ordering = ordering_name(order.empty() ? SparseFactorOptions{.ordering = chosen} : options),
                   .nonzeros = common->lnz,
                   .flops = common->fl};
  return symbolic;
}

}  // namespace orthant
