// Strength of connection, and the grouping of nodes.
#include "core/scalar.hpp"
#include "iterative/multigrid/coarsening.hpp"

namespace orthant::multigrid {
namespace {

constexpr ColumnIndex unassigned = -2;

void for_strong(const CsrView& A, const Strength& strong, Index i, const auto& visit) {
  for (Index k = A.offsets[i]; k < A.offsets[i + 1]; ++k) {
    if (strong[k]) visit(A.columns[k], A.values[k]);
  }
}

/// Each node whose neighbours in the range are all free founds an aggregate with them. Returns how many did.
ColumnIndex found_aggregates(const CsrView& A, const Strength& strong, Index begin, Index end, ColumnVector& group) {
  std::fill(group.begin() + begin, group.begin() + end, unassigned);
  ColumnIndex count = 0;
  for (Index i = begin; i < end; ++i) {
    if (group[i] != unassigned) continue;
    bool has_neighbours = false;
    bool all_free = true;
    for_strong(A, strong, i, [&](Index j, double /*value*/) {
      has_neighbours = true;
      all_free = all_free && (j < begin || j >= end || group[j] < 0);
    });
    if (!has_neighbours) group[i] = Aggregates::none;
    if (!has_neighbours || !all_free) continue;
    group[i] = count;
    for_strong(A, strong, i, [&](Index j, double /*value*/) {
      if (j >= begin && j < end) group[j] = count;
    });
    ++count;
  }
  return count;
}

}  // namespace

// With the matrix scaled to a unit diagonal, an entry is strong if it is above `threshold` times the largest in its
// row and in its column's row. Asking both keeps a weakly held node from tying together regions that move apart.
// A row that its diagonal dominates by far has no strong entry.
Strength find_strong_entries(const CsrView& A, ConstVectorView inverse_roots, double threshold) {
  constexpr double negligible_coupling = 0.02;
  const double* scale = inverse_roots.data();
  auto least = Vector::uninitialized(A.rows);
  parallel_rows(A, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      double largest = 0;
      double sum = 0;
      A.for_row(i, [&](Index j, double value) {
        if (j == i) return;
        largest = std::max(largest, std::abs(value) * scale[j]);
        sum += std::abs(value);
      });
      least[i] = sum * scale[i] * scale[i] > negligible_coupling ? threshold * largest * scale[i] : infinity;
    }
  });
  auto strong = Strength::uninitialized(A.nonzeros());
  parallel_rows(A, [A, scale, least = least.data(), strong = strong.data()](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      for (Index k = A.offsets[i], row_end = A.offsets[i + 1]; k < row_end; ++k) {
        const Index j = A.columns[k];
        strong[k] = j != i && std::abs(A.values[k]) * scale[i] * scale[j] > std::max(least[i], least[j]);
      }
    }
  });
  return strong;
}

Vector inverse_roots_of(ConstVectorView diagonal) {
  auto roots = Vector::uninitialized(diagonal.size());
  parallel_for(diagonal.size(), 4, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) roots[i] = diagonal[i] != 0 ? 1 / std::sqrt(std::abs(diagonal[i])) : 0;
  });
  return roots;
}

// Each thread founds aggregates within its own rows. Then each node left over joins its strongest founded neighbour.
Aggregates aggregate(const CsrView& A, const Strength& strong) {
  constexpr Index least_rows_per_part = 4096;
  const int parts = static_cast<int>(std::clamp<Index>(A.rows / least_rows_per_part, 1, A.parts()));
  auto founded = ColumnVector::uninitialized(A.rows);
  ColumnVector first_of_part(parts + 1);
  parallel_parts(parts, [&](int part) {
    first_of_part[part + 1] =
        found_aggregates(A, strong, A.first_row(part, parts), A.first_row(part + 1, parts), founded);
  });
  std::partial_sum(first_of_part.begin(), first_of_part.end(), first_of_part.begin());
  parallel_parts(parts, [&](int part) {
    for (Index i = A.first_row(part, parts), end = A.first_row(part + 1, parts); i < end; ++i)
      founded[i] += founded[i] >= 0 ? first_of_part[part] : 0;
  });

  Aggregates aggregates{.of_node = founded, .count = first_of_part[parts]};
  parallel_rows(A, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      if (founded[i] != unassigned) continue;
      double strongest = 0;
      for_strong(A, strong, i, [&](Index j, double value) {
        if (founded[j] < 0 || std::abs(value) <= strongest) return;
        strongest = std::abs(value);
        aggregates.of_node[i] = founded[j];
      });
    }
  });
  return aggregates;
}

}  // namespace orthant::multigrid
