#include "sparse/graph.hpp"

#include <amd.h>

#include <limits>

#include "core/checkpoint.hpp"
#include "core/permute.hpp"

namespace orthant {
namespace {

/// AMD's core routine takes the graph as it is, where its driver would check the pattern and form A + A^T again.
template <class Integer>
IndexVector run_amd(const Graph& graph, Index room, const auto& routine) {
  const Index n = graph.size();
  auto lists = BasicVector<Integer>::uninitialized(room);
  auto work = BasicMatrix<Integer>::uninitialized(n, 9);
  const auto array = [&](Index k) { return work.column(k).data(); };
  Integer* starts = array(0);
  Integer* lengths = array(1);
  Integer* last = array(2);
  std::copy(graph.ends.begin(), graph.ends.end(), lists.begin());
  for (Index i = 0; i < n; ++i) {
    starts[i] = static_cast<Integer>(graph.offsets[i]);
    lengths[i] = static_cast<Integer>(graph.neighbours(i).size());
  }
  routine(static_cast<Integer>(n), starts, lists.data(), lengths, static_cast<Integer>(room),
          static_cast<Integer>(graph.ends.size()), array(3), array(4), last, array(5), array(6), array(7), array(8),
          nullptr, nullptr);
  auto order = IndexVector::uninitialized(n);
  std::copy_n(last, n, order.begin());
  return order;
}

}  // namespace

Graph::Graph(const SparseMatrix& A, Triangle triangle) : offsets(A.rows() + 1) {
  const CsrView view(A);
  const auto for_each_edge = [&](const auto& visit) {
    for (Index i = 0; i < view.rows; ++i) {
      const bool is_lower = triangle == Triangle::lower;
      const Index begin = is_lower ? view.offsets[i] : view.lower_bound(i, i + 1);
      const Index end = is_lower ? view.lower_bound(i, i) : view.offsets[i + 1];
      for (Index k = begin; k < end; ++k) visit(i, Index{view.columns[k]});
    }
  };
  // Until the lists are filled, offsets[i + 1] is where that of node i goes on.
  Index* next = offsets.data() + 1;
  for_each_edge([next](Index i, Index j) {
    ++next[i];
    ++next[j];
  });
  Index total = 0;
  for (Index i = 0; i < view.rows; ++i) total += std::exchange(next[i], total);
  ends = ColumnVector::uninitialized(total);
  for_each_edge([next, list = ends.data()](Index i, Index j) {
    list[next[i]++] = static_cast<ColumnIndex>(j);
    list[next[j]++] = static_cast<ColumnIndex>(i);
  });
}

Graph::Graph(ConstIndexView list_offsets, const Index* lists)
    : offsets(list_offsets), ends(ColumnVector::uninitialized(list_offsets[list_offsets.size() - 1])) {
  std::transform(lists, lists + ends.size(), ends.begin(), [](Index node) { return static_cast<ColumnIndex>(node); });
  for (Index node = 0; node < size(); ++node) std::sort(ends.begin() + offsets[node], ends.begin() + offsets[node + 1]);
}

IndexVector minimum_degree(const Graph& graph) {
  if (graph.ends.empty()) return natural_order(graph.size());
  constexpr double flops_like_an_edge = 4000;
  require_time_for("the minimum-degree ordering", {.flops = flops_like_an_edge * static_cast<double>(graph.ends.size()),
                                                   .efficiency = 1,
                                                   .uses_all_threads = false});
  const Index room = graph.ends.size() + graph.ends.size() / 5 + 2 * graph.size();
  const bool fits_32_bits = room < std::numeric_limits<int>::max() / 4;
  return fits_32_bits ? run_amd<int>(graph, room, amd_2) : run_amd<Index>(graph, room, amd_l2);
}

}  // namespace orthant
