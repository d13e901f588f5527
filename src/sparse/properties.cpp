#include "sparse/properties.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/scalar.hpp"
#include "orthant/sparse/norms.hpp"
#include "sparse/csr.hpp"

namespace orthant {
namespace {

double row_sum(const CsrView& A, Index row) {
  double sum = 0;
  A.for_row(row, [&](Index /*column*/, double value) { sum += std::abs(value); });
  return sum;
}

/// An entry that differs from its mirror image, unless `excuse(difference, row, column)` holds.
template <class Excuse>
std::optional<SparseEntry> find_unequal_pair(const CsrView& A, const Excuse& excuse) {
  const auto search = [&](Index begin, Index end) -> std::optional<SparseEntry> {
    for (Index i = begin; i < end; ++i) {
      for (Index k = A.offsets[i]; k < A.offsets[i + 1]; ++k) {
        const Index j = A.columns[k];
        const double difference = i == j ? 0 : std::abs(A.values[k] - A.at(j, i));
        if (difference > 0 && !excuse(difference, i, j)) return SparseEntry{i, j, A.values[k]};
      }
    }
    return std::nullopt;
  };
  return reduce_rows(A, search, [](auto first, auto second) { return first ? first : second; });
}

/// Stored zeros included. Going down the rows, the mirror images turn up in each later row in their order.
bool mirrors_exactly(const CsrView& A) {
  IndexVector next(ConstIndexView(A.offsets, A.rows));
  for (Index i = 0; i < A.rows; ++i) {
    for (Index k = next[i]; k < A.offsets[i + 1]; ++k) {
      const Index j = A.columns[k];
      if (j == i) continue;
      const Index mirror = next[j]++;
      if (j < i || mirror >= A.offsets[j + 1] || A.columns[mirror] != i || A.values[mirror] != A.values[k])
        return false;
    }
  }
  return true;
}

}  // namespace

void require_finite(std::string_view name, const SparseMatrix& A) {
  const Index k = find_non_finite(A.values());
  if (k < 0) return;
  const ConstIndexView offsets = A.row_offsets();
  const Index row = std::upper_bound(offsets.begin(), offsets.end(), k) - offsets.begin() - 1;
  fail(ErrorCode::non_finite, "{}({}, {}) is {}; every entry must be finite", name, row, A.column_indices()[k],
       std::isnan(A.values()[k]) ? "NaN" : "infinite");
}

double one_norm(const SparseMatrix& A, std::optional<Triangle> triangle) {
  const CsrView view(A);
  Vector sums(A.cols());
  for (Index i = 0; i < view.rows; ++i) {
    view.for_row(i, [&](Index j, double value) {
      if (triangle && !in_triangle(*triangle, i, j)) return;
      sums[j] += std::abs(value);
      if (triangle && i != j) sums[i] += std::abs(value);
    });
  }
  return kernels::norm_inf(sums);
}

Vector row_sums(const SparseMatrix& A) {
  const CsrView view(A);
  auto sums = Vector::uninitialized(A.rows());
  parallel_for(A.rows(), mean_row_length(A), [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) sums[i] = row_sum(view, i);
  });
  return sums;
}

double infinity_norm(const SparseMatrix& A) {
  const CsrView view(A);
  const auto largest_sum = [&](Index begin, Index end) {
    double largest = 0;
    for (Index i = begin; i < end; ++i) largest = max_or_nan(largest, row_sum(view, i));
    return largest;
  };
  return reduce_rows(view, largest_sum, max_or_nan);
}

double norm(const SparseMatrix& A, MatrixNorm kind) {
  require_finite("A", A);
  if (kind == MatrixNorm::two || kind == MatrixNorm::nuclear) return norm(A.to_dense(), kind);
  if (kind == MatrixNorm::frobenius) return kernels::norm2(A.values());
  return kind == MatrixNorm::one ? one_norm(A) : infinity_norm(A);
}

std::optional<SparseEntry> find_asymmetry(const SparseMatrix& A) {
  const CsrView view(A);
  if (is_symmetric(A)) return std::nullopt;
  const Vector sums = row_sums(A);
  return find_unequal_pair(
      view, [&](double difference, Index i, Index j) { return is_rounding_asymmetry(difference, sums[i], sums[j]); });
}

std::optional<SparseEntry> find_asymmetry(const SparseMatrix& A, double tolerance) {
  return find_unequal_pair(A,
                           [=](double difference, Index /*row*/, Index /*column*/) { return difference <= tolerance; });
}

bool same_pattern(const SparseMatrix& A, const SparseMatrix& B) {
  const auto equal = [](auto a, auto b) { return std::equal(a.begin(), a.end(), b.begin(), b.end()); };
  return A.cols() == B.cols() && equal(A.row_offsets(), B.row_offsets()) &&
         equal(A.column_indices(), B.column_indices());
}

bool is_symmetric(const SparseMatrix& A) {
  if (A.rows() != A.cols()) return false;
  const bool suits_one_pass = A.nonzeros() < 1'000'000;  // beyond that, threads that bisect are faster
  return (suits_one_pass && mirrors_exactly(A)) || !find_asymmetry(A, 0);
}

void require_symmetric(std::string_view name, const SparseMatrix& A) {
  require_square(name, A.rows(), A.cols());
  if (const auto entry = find_asymmetry(A)) {
    reject_asymmetry(name, entry->row, entry->column);
  }
}

Bandwidth bandwidth(const SparseMatrix& A) {
  const CsrView view(A);
  const auto measure = [&](Index begin, Index end) {
    Bandwidth band;
    for (Index i = begin; i < end; ++i) {
      view.for_row(i, [&](Index j, double value) {
        if (value != 0) band = band | Bandwidth{.lower = i - j, .upper = j - i};
      });
    }
    return band;
  };
  return reduce_rows(view, measure, std::bit_or<>());
}

}  // namespace orthant
