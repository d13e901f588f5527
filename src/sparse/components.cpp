// Tarjan's depth-first search (SIAM J. Comput. 1, 1972), with a stack of its own, since a path may be as long as A.
#include "sparse/components.hpp"

#include <vector>

#include "sparse/csr.hpp"

namespace orthant {

IndexVector strong_components(const SparseMatrix& A) {
  constexpr Index unknown = -1;
  const CsrView rows(A);
  IndexVector component(A.rows(), unknown);
  IndexVector earliest(A.rows(), unknown);  // the lowest place among the open rows that a row is known to reach
  struct Visit {
    Index row;
    Index place;
    Index next_entry;
  };
  std::vector<Visit> path;
  std::vector<Index> open;
  const auto enter = [&](Index row) {
    earliest[row] = std::ssize(open);
    path.push_back({.row = row, .place = earliest[row], .next_entry = rows.offsets[row]});
    open.push_back(row);
  };
  Index count = 0;
  for (Index root = 0; root < A.rows(); ++root) {
    if (earliest[root] == unknown) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_entry == rows.offsets[visit.row + 1]) {
        if (earliest[visit.row] == visit.place) {
          for (; std::ssize(open) > visit.place; open.pop_back()) component[open.back()] = count;
          ++count;
        }
        path.pop_back();
        continue;
      }
      const Index other = rows.columns[visit.next_entry];
      const bool is_edge = rows.values[visit.next_entry] != 0;
      if (is_edge && earliest[other] == unknown) {
        enter(other);  // this entry comes up again afterwards
        continue;
      }
      if (is_edge && component[other] == unknown) earliest[visit.row] = std::min(earliest[visit.row], earliest[other]);
      ++visit.next_entry;
    }
  }
  return component;
}

}  // namespace orthant
