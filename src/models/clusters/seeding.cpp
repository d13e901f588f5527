// A few samples are drawn in proportion to their squared distances, and the one that lowers the sum of those most is
// kept. A team draws as one, so it picks the samples that one process would.
#include <numeric>

#include "core/kernels.hpp"
#include "models/clusters/lloyd.hpp"

namespace orthant::models {
namespace {

constexpr Index most_trials = 8;
using Totals = std::array<double, most_trials>;

/// A row outside this member's range is another member's to fill in.
Matrix columns_of(const SampleRows& samples, ConstIndexView rows) {
  Matrix columns(samples.rows().cols(), rows.size());
  for (Index c = 0; c < columns.cols(); ++c) {
    if (RowRange{0, samples.view().rows}.contains(rows[c]))
      samples.view().for_row(rows[c], [&](Index j, double entry) { columns(j, c) = entry; });
  }
  samples.team().add_up(columns.values());
  return columns;
}

/// For each candidate, the sum of the squared distances if it were added. Sets every sample's distances to them.
Totals totals_with(const Centres& candidates, const SampleRows& samples, ConstVectorView nearest,
                   MatrixView distances) {
  const auto share = [&](Index begin, Index end) {
    Totals totals{};
    for (Index i = begin; i < end; ++i) {
      double* own = &distances(0, i);
      candidates.squared_distances(samples, i, own);
      for (std::size_t c = 0; c < totals.size(); ++c) totals[c] += std::min(own[c], nearest[i]);
    }
    return totals;
  };
  Totals totals = reduce_rows(samples.view(), share, [](Totals a, const Totals& b) {
    std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::plus<>());
    return a;
  });
  samples.team().add_up(totals);
  return totals;
}

/// The first position whose running sum exceeds `point`; or where rounding leaves none, the first with the last sum.
Index position_of(double point, ConstVectorView running) {
  const double* last = std::lower_bound(running.begin(), running.end(), running[running.size() - 1]);
  return std::upper_bound(static_cast<const double*>(running.begin()), last, point) - running.begin();
}

}  // namespace

Matrix seed_centres(const SampleRows& samples, Index count, Random& random, IterationLoop& loop) {
  const Team team = samples.team();
  const Index n = samples.view().rows;
  Matrix chosen(samples.rows().cols(), std::min(count, samples.all_rows()));
  IndexVector candidates{random.below(samples.all_rows()) - samples.first_row()};
  Vector nearest(n, infinity);
  Vector running(n);
  auto distances = Matrix::uninitialized(most_trials, n);
  for (Index found = 1;; ++found) {
    const Centres tried(columns_of(samples, candidates));
    const Totals totals = totals_with(tried, samples, nearest, distances);
    const Index best = std::min_element(totals.begin(), totals.begin() + tried.count()) - totals.begin();
    kernels::copy(tried.columns().column(best), chosen.column(found - 1));

    double own_total = 0;
    for (Index i = 0; i < n; ++i) running[i] = own_total += nearest[i] = std::min(nearest[i], distances(best, i));
    Vector by_member = team.gather(own_total);
    std::partial_sum(by_member.begin(), by_member.end(), by_member.begin());
    const double total = by_member[team.size() - 1];
    const bool is_cut_short = team.is_alone() && loop.must_break_off();
    if (found == chosen.cols() || total == 0 || is_cut_short) return Matrix(chosen.block(0, 0, chosen.rows(), found));

    candidates = IndexVector(std::min<Index>(2 + static_cast<Index>(std::log(count)), most_trials), -1);
    for (Index& candidate : candidates) {
      const double point = random.uniform(0, total);
      if (position_of(point, by_member) != team.rank()) continue;
      candidate = position_of(point - (team.rank() > 0 ? by_member[team.rank() - 1] : 0), running);
    }
  }
}

}  // namespace orthant::models
