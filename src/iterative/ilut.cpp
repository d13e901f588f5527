// ILUTP (Saad): elimination row by row that drops small entries, keeps the largest of the rest, and exchanges columns
// when the pivot is small beside its row. It works on the equilibrated matrix, where sizes can be compared.
#include <queue>
#include <vector>

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/permute.hpp"
#include "core/scalar.hpp"
#include "iterative/incomplete_factors.hpp"
#include "iterative/tables.hpp"
#include "orthant/core/threads.hpp"
#include "sparse/algebra.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"
#include "sparse/scaling.hpp"

namespace orthant {
namespace {

/// Columns keep their names in A until the end, because later exchanges move them.
struct Term {
  Index column;
  double value;
};

bool is_larger(const Term& a, const Term& b) { return std::abs(a.value) > std::abs(b.value); }

void keep_largest(std::vector<Term>& terms, Index count) {
  if (std::ssize(terms) <= count) return;
  std::nth_element(terms.begin(), terms.begin() + count, terms.end(), is_larger);
  terms.resize(static_cast<std::size_t>(count));
}

class ThresholdElimination {
 public:
  ThresholdElimination(const SparseMatrix& A, const PreconditionerOptions& options)
      : A_(A),
        options_(options),
        order_(natural_order(A.rows())),
        place_(order_),
        offsets_(A.rows() + 1),
        pivot_at_(A.rows()),
        row_(A.rows()),
        in_row_(A.rows(), -1) {
    for (Index i = 0; i < A_.rows; ++i) {
      checkpoint_at(i);
      eliminate(i);
      store(i);
    }
  }

  IncompleteFactors factors() && {
    const auto row = [&](Index i, const auto& emit) {
      for (Index k = offsets_[i]; k < offsets_[i + 1]; ++k) emit(place_[term(k).column], term(k).value);
    };
    return {.factors = sort_and_merge(build_by_rows(A_.rows, A_.rows, mean_row_length(A_), row)),
            .column_order = std::move(order_)};
  }

 private:
  [[nodiscard]] const Term& term(Index k) const { return terms_[static_cast<std::size_t>(k)]; }

  void add(Index i, Index column, double value) {
    if (std::exchange(in_row_[column], i) != i) {
      row_[column] = 0;
      place_[column] < i ? waiting_.push(place_[column]) : upper_.push_back({column, 0});
    }
    row_[column] += value;
  }

  /// Leaves the multipliers in lower_, and what remains of the row in upper_.
  void eliminate(Index i) {
    lower_.clear();
    upper_.clear();
    add(i, order_[i], 0);
    A_.for_row(i, [&](Index j, double value) { add(i, j, value); });
    while (!waiting_.empty()) {
      const Index step = waiting_.top();
      waiting_.pop();
      const double entry = row_[order_[step]];
      const double multiplier = entry / term(pivot_at_[step]).value;
      if (std::max(std::abs(entry), std::abs(multiplier)) <= options_.drop_tolerance) continue;
      lower_.push_back({order_[step], multiplier});
      for (Index k = pivot_at_[step] + 1; k < offsets_[step + 1]; ++k)
        add(i, term(k).column, -multiplier * term(k).value);
    }
    for (Term& remaining : upper_) remaining.value = row_[remaining.column];
  }

  /// Takes the pivot out of upper_, whose first term is on the diagonal.
  Term choose_pivot(Index i) {
    constexpr double exchange_below = 0.1;
    const auto largest = std::min_element(upper_.begin(), upper_.end(), is_larger);
    const auto chosen =
        std::abs(upper_.front().value) < exchange_below * std::abs(largest->value) ? largest : upper_.begin();
    Term pivot = *chosen;
    upper_.erase(chosen);
    const Index other = place_[pivot.column];
    std::swap(order_[i], order_[other]);
    std::swap(place_[order_[i]], place_[order_[other]]);
    if (std::abs(pivot.value) < epsilon) pivot.value = std::max(options_.drop_tolerance, std::sqrt(epsilon));
    return pivot;
  }

  void store(Index i) {
    const Term pivot = choose_pivot(i);
    const double least = options_.drop_tolerance * std::min(1.0, std::abs(pivot.value));
    std::erase_if(upper_, [&](const Term& entry) { return std::abs(entry.value) <= least; });
    const double allowed = options_.fill_factor * static_cast<double>(std::max(A_.length(i), mean_row_length(A_)));
    const auto most = static_cast<Index>(std::min(allowed, static_cast<double>(A_.rows)));
    keep_largest(lower_, most);
    keep_largest(upper_, most);
    terms_.insert(terms_.end(), lower_.begin(), lower_.end());
    pivot_at_[i] = std::ssize(terms_);
    terms_.push_back(pivot);
    terms_.insert(terms_.end(), upper_.begin(), upper_.end());
    offsets_[i + 1] = std::ssize(terms_);
  }

  CsrView A_;
  const PreconditionerOptions& options_;
  IndexVector order_;
  IndexVector place_;

  std::vector<Term> terms_;
  IndexVector offsets_;
  IndexVector pivot_at_;

  // The row at hand.
  Vector row_;
  IndexVector in_row_;
  std::priority_queue<Index, std::vector<Index>, std::greater<>> waiting_;
  std::vector<Term> lower_;
  std::vector<Term> upper_;
};

}  // namespace

LinearOperator ilut(const SparseMatrix& A, const PreconditionerOptions& options) {
  validate(options);
  const ScopedThreads threads(options.threads);
  require_square("A", A.rows(), A.cols());
  require_finite("A", A);
  Vector rows = unit_scales(row_maxima(A));
  Vector columns = unit_scales(column_maxima(A, rows));
  const SparseMatrix equilibrated = scaled(A, rows, columns);
  IncompleteFactors parts = ThresholdElimination(equilibrated, options).factors();
  parts.row_scale = std::move(rows);
  parts.column_scale = std::move(columns);
  return schedule_by_levels(parts);
}

}  // namespace orthant
