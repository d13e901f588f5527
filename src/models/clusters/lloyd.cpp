// Lloyd's iterations with Hamerly's bounds: a sample is looked at only if the centres have moved by more than the room
// between its nearest and the next. The sums of the clusters change only by the samples that move.
#include "models/clusters/lloyd.hpp"

#include "core/kernels.hpp"
#include "orthant/core/threads.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant::models {
namespace {

class Lloyd {
 public:
  Lloyd(const SampleRows& samples, Matrix centres)
      : samples_(samples),
        team_(samples.team()),
        X_(samples.view()),
        centres_(std::move(centres)),
        k_(centres_.count()),
        labels_(X_.rows, -1),
        upper_(X_.rows, infinity),
        lower_(X_.rows),
        moves_(k_),
        own_sizes_(k_) {}

  Clustering run(IterationLoop& loop) {
    Status status = Status::converged;
    assign(true);
    // At a fixed point the sums are taken afresh and every sample is looked at, so that no rounding has built up.
    for (bool is_fresh = true;;) {
      if (const auto limit = loop.limit_reached()) {
        status = *limit;
        break;
      }
      fill_empty_clusters();
      move_centres();
      const Index changes = assign(is_fresh && loop.iterations() > 0);
      loop.record(static_cast<double>(changes) / static_cast<double>(samples_.all_rows()));
      if (changes == 0 && is_fresh) break;
      is_fresh = changes == 0;
    }
    Clustering found = without_empty_clusters();
    found.status = status;
    found.iterations = loop.iterations();
    return found;
  }

 private:
  void move_sample(Index i, Index to) {
    const Index from = std::exchange(labels_[i], to);
    X_.for_row(i, [&](Index j, double entry) {
      sums_(j, from) -= entry;
      sums_(j, to) += entry;
    });
    --own_sizes_[from];
    ++own_sizes_[to];
  }

  void count_sizes() { team_.add_up(sizes_ = own_sizes_); }

  void sum_afresh() {
    sums_ = Matrix(centres_.columns().rows(), k_);
    kernels::fill(own_sizes_, 0);
    for (Index i = 0; i < X_.rows; ++i) {
      X_.for_row(i, [sum = &sums_(0, labels_[i])](Index j, double entry) { sum[j] += entry; });
      ++own_sizes_[labels_[i]];
    }
  }

  /// Returns how many samples changed their cluster.
  Index assign(bool looks_at_all) {
    constexpr Index batch = 2048;
    const Index fastest = std::max_element(moves_.begin(), moves_.end()) - moves_.begin();
    double next_fastest = 0;
    for (Index c = 0; c < k_; ++c) next_fastest = std::max(next_fastest, c != fastest ? moves_[c] : 0);
    const int workers = threads_for(static_cast<double>(X_.nonzeros()));
    Matrix scratch(centres_.padded_count() + 8, workers);
    changes_.resize(static_cast<std::size_t>((X_.rows + batch - 1) / batch));
    parallel_tasks(std::ssize(changes_), workers, [&](Index task, int worker) {
      std::array<Index, batch> doubtful;
      std::size_t count = 0;
      for (Index i = task * batch; i < std::min(X_.rows, (task + 1) * batch); ++i) {
        if (!looks_at_all) {
          upper_[i] += moves_[labels_[i]];
          lower_[i] -= labels_[i] == fastest ? next_fastest : moves_[fastest];
        }
        doubtful[count] = i;
        count += looks_at_all || upper_[i] >= lower_[i] ? 1U : 0U;
      }
      auto& changed = changes_[static_cast<std::size_t>(task)];
      changed.clear();
      for (std::size_t k = 0; k < count; ++k) {
        const Index i = doubtful[k];
        for (Index ahead = 0; ahead < 32 && k + 3 < count; ahead += 8)
          prefetch_entries(X_, X_.offsets[doubtful[k + 3]] + ahead);
        // The distance to its own centre alone often settles it.
        if (!looks_at_all) upper_[i] = std::sqrt(centres_.squared_distance(samples_, i, labels_[i]));
        if (!looks_at_all && upper_[i] < lower_[i]) continue;
        const Centres::Nearest nearest = centres_.nearest(samples_, i, &scratch(0, worker));
        upper_[i] = std::sqrt(std::max(nearest.first, 0.0));
        lower_[i] = std::sqrt(std::max(nearest.second, 0.0));
        if (nearest.centre != labels_[i]) changed.emplace_back(i, nearest.centre);
      }
    });
    Index total = 0;
    for (const auto& changed : changes_) {
      for (const auto& [i, to] : changed) sums_.empty() ? void(labels_[i] = to) : move_sample(i, to);
      total += std::ssize(changed);
    }
    total = team_.count(total);
    if (sums_.empty() || (total == 0 && !looks_at_all)) sum_afresh();
    count_sizes();
    return total;
  }

  [[nodiscard]] Vector own_distances() const {
    auto distances = Vector::uninitialized(X_.rows);
    parallel_rows(X_, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) distances[i] = centres_.squared_distance(samples_, i, labels_[i]);
    });
    return distances;
  }

  /// Each takes the sample that lies farthest from its centre, unless that is no more than rounding.
  void fill_empty_clusters() {
    Vector distances;
    for (Index c = 0; c < k_; ++c) {
      if (sizes_[c] > 0) continue;
      if (distances.empty()) distances = own_distances();
      Index farthest = -1;
      for (Index i = 0; i < X_.rows; ++i) {
        const bool may_leave = sizes_[labels_[i]] > 1 && distances[i] > 1e-24 * samples_.squared_norm(i);
        if (may_leave && (farthest < 0 || distances[i] > distances[farthest])) farthest = i;
      }
      const Vector offers = team_.gather(farthest < 0 ? 0 : distances[farthest]);
      const Index giver = std::max_element(offers.begin(), offers.end()) - offers.begin();
      if (offers[giver] == 0) return;
      kernels::fill(sums_.column(c), 0);
      if (giver == team_.rank()) {
        move_sample(farthest, c);
        upper_[farthest] = infinity;
      }
      count_sizes();
    }
  }

  void move_centres() {
    Matrix means = sums_;
    team_.add_up(means.values());
    for (Index c = 0; c < k_; ++c) {
      double squared = 0;
      for (Index j = 0; j < means.rows(); ++j) {
        const double old = centres_.columns()(j, c);
        means(j, c) = sizes_[c] > 0 ? means(j, c) / sizes_[c] : old;
        squared += (means(j, c) - old) * (means(j, c) - old);
      }
      moves_[c] = std::sqrt(squared);
    }
    centres_ = Centres(std::move(means));
  }

  Clustering without_empty_clusters() {
    const Index used = k_ - std::count(sizes_.begin(), sizes_.end(), 0.0);
    Clustering found{.centres = Matrix(sums_.rows(), used),
                     .labels = {},
                     .sizes = Vector(used),
                     .inertia = team_.sum(kernels::norm1(own_distances()))};
    IndexVector places(k_);
    for (Index c = 0, place = 0; c < k_; ++c) {
      if (sizes_[c] == 0) continue;
      kernels::copy(centres_.columns().column(c), found.centres.column(place));
      found.sizes[place] = sizes_[c];
      places[c] = place++;
    }
    for (Index& label : labels_) label = places[label];
    found.labels = std::move(labels_);
    return found;
  }

  const SampleRows& samples_;
  Team team_;
  CsrView X_;
  Centres centres_;
  Index k_;
  IndexVector labels_;
  Vector upper_;  // on the distance to its own centre
  Vector lower_;  // on that to any other
  Vector moves_;
  Vector sizes_;
  Vector own_sizes_;  // and `sums_`, of this member's rows
  Matrix sums_;
  std::vector<std::vector<std::pair<Index, Index>>> changes_;
};

}  // namespace

Clustering run_lloyd(const SampleRows& samples, Matrix centres, IterationLoop& loop) {
  return Lloyd(samples, std::move(centres)).run(loop);
}

}  // namespace orthant::models
