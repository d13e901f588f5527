#include "sparse/fill_forecast.hpp"

#include "orthant/sparse/factorization.hpp"
#include "sparse/csr.hpp"
#include "sparse/symbolic.hpp"

namespace orthant {
namespace {

/// The most nodes in one level of a breadth-first search, over all components.
Index widest_level(const CsrView& graph) {
  BasicVector<bool> seen(graph.rows);
  auto queue = ColumnVector::uninitialized(graph.rows);
  Index widest = 0;
  Index end = 0;
  const auto visit = [&](Index node, double /*value*/) {
    if (!std::exchange(seen[node], true)) queue[end++] = static_cast<ColumnIndex>(node);
  };
  for (Index root = 0; root < graph.rows; ++root) {
    Index next = end;
    visit(root, 0);
    for (Index level_end = end; next < end; level_end = end) {
      widest = std::max(widest, level_end - next);
      while (next < level_end) graph.for_row(queue[next++], visit);
    }
  }
  return widest;
}

}  // namespace

// A level of the search separates the graph, and nested dissection of a mesh costs about ten times the cube of its
// first separator. That can be far too high for other graphs, so where minimum degree is quick it gives the count.
double forecast_flops(const SparseMatrix& A, double negligible) {
  constexpr Index quick_to_order = 2'000'000;
  if (std::pow(static_cast<double>(A.rows()), 3) / 3 <= negligible) return 0;
  const double by_separator = 10 * std::pow(static_cast<double>(widest_level(A)), 3);
  if (by_separator <= negligible) return 0;
  if (A.nonzeros() > quick_to_order) return by_separator;
  const SparseFactorOptions options{.ordering = Ordering::amd, .triangle = Triangle::lower};
  return std::min(by_separator, SparseCholesky::analyze(A + transpose(A), options).cost().flops);
}

double forecast_lu_flops(const SparseMatrix& A) {
  const SparseMatrix both = A + transpose(A);
  return 2 * analyze_symmetric(both, Graph(both, Triangle::lower), {.triangle = Triangle::lower}).cost.flops;
}

}  // namespace orthant
