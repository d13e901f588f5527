#include "sparse/ordering.hpp"

#include <colamd.h>

#include <array>

#include "core/fail.hpp"
#include "core/permute.hpp"
#include "sparse/suitesparse.hpp"
#include "sparse/symbolic.hpp"
#include "sparse/tables.hpp"

namespace orthant {
namespace {

IndexVector colamd_order(const SparseMatrix& A) {
  const SparseMatrix columns = transpose(A);
  const auto length = static_cast<Index>(colamd_l_recommended(A.nonzeros(), A.rows(), A.cols()));
  IndexVector workspace(std::max(length, A.nonzeros()));
  std::copy(columns.column_indices().begin(), columns.column_indices().end(), workspace.begin());
  IndexVector order(columns.row_offsets());  // COLAMD overwrites the offsets with its answer
  std::array<Index, COLAMD_STATS> statistics{};
  if (colamd_l(A.rows(), A.cols(), length, workspace.data(), order.data(), nullptr, statistics.data()) == 0) {
    fail(ErrorCode::internal, "COLAMD failed with status {}", statistics[COLAMD_STATUS]);
  }
  return IndexVector(order.segment(0, A.cols()));
}

IndexVector order_graph(const SparseMatrix& graph, Ordering ordering) {
  if (ordering == Ordering::rcm) return reverse_cuthill_mckee(graph);
  return analyze_symmetric(graph, Graph(graph, Triangle::lower), {.ordering = ordering}).order;
}

}  // namespace

IndexVector order_columns(const SparseMatrix& A, Ordering ordering) {
  if (ordering == Ordering::natural || A.nonzeros() == 0) return natural_order(A.cols());
  if (ordering == Ordering::colamd || ordering == Ordering::automatic) return colamd_order(A);
  return order_graph(transpose(A) * A, ordering);
}

IndexVector compute_ordering(const SparseMatrix& A, Ordering ordering) {
  const bool on_graph = A.rows() == A.cols() && ordering != Ordering::natural && ordering != Ordering::colamd;
  return on_graph && A.nonzeros() > 0 ? order_graph(A + transpose(A), ordering) : order_columns(A, ordering);
}

std::string ordering_name(const SparseFactorOptions& options) {
  return std::string(options.custom_order.empty() ? name_of(options.ordering, ordering_names) : "custom");
}

}  // namespace orthant
