#include "models/clusters/linkage.hpp"

#include "core/fail.hpp"
#include "models/clusters/shortlist.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::models {
namespace {

/// Half of a cluster's distances lie in a column of the triangle, a cache miss each. So each cluster remembers its few
/// nearest neighbours, and is scanned again only when all of them have been merged away.
class Chain {
 public:
  Chain(Index size, Linkage linkage)
      : n_(size),
        linkage_(linkage),
        triangle_(Vector::uninitialized(n_ * (n_ - 1) / 2)),
        sizes_(n_, 1),
        nearest_(static_cast<std::size_t>(n_)),
        horizons_(n_),
        active_(static_cast<std::size_t>(n_)) {
    std::iota(active_.begin(), active_.end(), 0);
  }

  /// In tiles, so that the samples stay in the cache.
  void measure(const Distances& distances) {
    constexpr Index tile_height = 32;
    constexpr Index tile_width = 1024;
    const int workers = threads_for(static_cast<double>(triangle_.size() * distances.work()));
    std::vector<std::vector<Shortlist>> found(static_cast<std::size_t>(workers), nearest_);
    Matrix horizons(n_, workers, infinity);
    parallel_tasks((n_ + tile_height - 1) / tile_height, workers, [&](Index task, int worker) {
      Shortlist* lists = found[static_cast<std::size_t>(worker)].data();
      double* horizon = &horizons(0, worker);
      for (Index left = task * tile_height; left < n_; left += tile_width) {
        const Index end = std::min(left + tile_width, n_);
        for (Index i = task * tile_height; i < std::min((task + 1) * tile_height, end - 1); ++i) {
          const Index begin = std::max(left, i + 1);
          double* row = &at(i, begin);
          distances.fill(i, begin, end, row);
          for (Index j = begin; j < end; ++j) {
            const double distance = row[j - begin];
            lists[i].offer(distance, j);
            if (distance > horizon[j]) continue;
            lists[j].offer(distance, i);
            horizon[j] = lists[j].horizon();
          }
        }
      }
    });
    for (const auto& lists : found)
      std::transform(lists.begin(), lists.end(), nearest_.begin(), nearest_.begin(), Shortlist::joined);
    std::transform(nearest_.begin(), nearest_.end(), horizons_.begin(), std::mem_fn(&Shortlist::horizon));
  }

  std::vector<Merge> run(IterationLoop& loop) {
    std::vector<Merge> merges;
    std::vector<Index> chain;
    while (active_.size() > 1 && !loop.limit_reached()) {
      if (chain.empty()) chain.push_back(active_.front());
      const Index tip = chain.back();
      const Neighbour next = nearest_to(tip);
      if (next.second < 0) fail(ErrorCode::non_finite, "a distance overflows; rescale X");
      const Index before = chain.size() > 1 ? chain[chain.size() - 2] : -1;
      if (before < 0 || next.first < at(tip, before)) {
        chain.push_back(next.second);
        continue;
      }
      chain.resize(chain.size() - 2);
      merges.push_back({std::min(tip, before), std::max(tip, before), at(tip, before)});
      merge(merges.back());
      loop.record(static_cast<double>(active_.size()) / static_cast<double>(n_));
    }
    return merges;
  }

 private:
  static constexpr Index look_ahead = 24;

  double& at(Index a, Index b) {
    if (a > b) std::swap(a, b);
    return triangle_[a * (2 * n_ - a - 3) / 2 + b - 1];
  }

  /// Makes the shortlist of `second` from visit(other) for every other cluster. The threads take turns at them, since
  /// the first cost the most.
  void scan(Index first, Index second, const auto& visit) {
    constexpr Index turn = 256;
    const Index count = std::ssize(active_);
    const Index* active = active_.data();
    const int parts = count > 4 * turn ? threads_for(32 * static_cast<double>(count)) : 1;
    shares_.assign(static_cast<std::size_t>(parts), {});
    parallel_parts(parts, [&](int part) {
      Shortlist best;
      for (Index begin = part * turn; begin < count; begin += parts * turn) {
        for (Index k = begin, end = std::min(begin + turn, count); k < end; ++k) {
          const Index ahead = k + look_ahead + (k + look_ahead < begin + turn ? 0 : (parts - 1) * turn);
          if (ahead < count && active[ahead] < second) __builtin_prefetch(&at(active[ahead], second));
          if (ahead < count && active[ahead] < first && first != second) __builtin_prefetch(&at(active[ahead], first));
          if (active[k] != second) best.offer(visit(active[k]), active[k]);
        }
      }
      shares_[static_cast<std::size_t>(part)] = best;
    });
    list_of(second) = std::accumulate(shares_.begin(), shares_.end(), Shortlist(), Shortlist::joined);
    horizons_[second] = list_of(second).horizon();
  }

  Shortlist& list_of(Index cluster) { return nearest_[static_cast<std::size_t>(cluster)]; }

  Neighbour nearest_to(Index cluster) {
    if (list_of(cluster).nearest() == nobody) scan(cluster, cluster, [&](Index other) { return at(other, cluster); });
    return list_of(cluster).nearest();
  }

  // The formulas of Lance and Williams. The merged cluster takes the second's place.
  void merge(const Merge& pair) {
    const Index x = pair.first;
    const Index y = pair.second;
    const double size_x = sizes_[x];
    const double size_y = sizes_[y];
    active_.erase(std::lower_bound(active_.begin(), active_.end(), x));
    scan(x, y, [&](Index other) {
      const double from_x = at(other, x);
      double& distance = at(other, y);
      const double least_before = std::min(from_x, distance);
      if (linkage_ == Linkage::complete) distance = std::max(from_x, distance);
      if (linkage_ == Linkage::average) distance = (size_x * from_x + size_y * distance) / (size_x + size_y);
      if (linkage_ == Linkage::ward) {
        const double size = sizes_[other];
        const double t = 1 / (size_x + size_y + size);
        distance = std::sqrt((size + size_x) * t * from_x * from_x + (size + size_y) * t * distance * distance -
                             size * t * pair.height * pair.height);
      }
      if (std::min(least_before, distance) > horizons_[other]) return distance;
      Shortlist& list = list_of(other);
      list.remove(x);
      list.remove(y);
      list.offer(distance, y);
      horizons_[other] = list.horizon();
      return distance;
    });
    sizes_[y] += size_x;
  }

  Index n_;
  Linkage linkage_;
  Vector triangle_;
  Vector sizes_;
  std::vector<Shortlist> nearest_;
  Vector horizons_;  // of those, close together for the cache
  std::vector<Shortlist> shares_;
  std::vector<Index> active_;
};

}  // namespace

// The samples outside the tree are kept at the front, and the one that joined last is just behind them.
std::vector<Merge> link_by_spanning_tree(Distances& distances, IterationLoop& loop) {
  const Index n = distances.size();
  std::vector<Merge> merges;
  std::vector<Neighbour> links(static_cast<std::size_t>(n), nobody);
  Vector fresh(n);
  distances.swap(0, n - 1);
  for (Index outside = n - 1; outside > 0 && !loop.limit_reached(); --outside) {
    using Candidate = std::tuple<double, Index, Index>;  // the distance, the sample and its position
    const auto share = [&](Index begin, Index end) {
      distances.fill(outside, begin, end, fresh.data() + begin);
      Candidate best{infinity, n, -1};
      for (Index k = begin; k < end; ++k) {
        Neighbour& link = links[static_cast<std::size_t>(k)];
        if (fresh[k] < link.first) link = {fresh[k], distances.sample(outside)};
        if (link.first <= std::get<0>(best)) best = std::min(best, {link.first, distances.sample(k), k});
      }
      return best;
    };
    const auto [height, sample, position] = parallel_reduce(
        outside, 2 + distances.work(), share, [](const Candidate& a, const Candidate& b) { return std::min(a, b); });
    if (height == infinity) fail(ErrorCode::non_finite, "a distance overflows; rescale X");
    merges.push_back({links[static_cast<std::size_t>(position)].second, sample, height});
    std::swap(links[static_cast<std::size_t>(position)], links[static_cast<std::size_t>(outside - 1)]);
    distances.swap(position, outside - 1);
    loop.record(static_cast<double>(outside) / static_cast<double>(n));
  }
  return merges;
}

std::vector<Merge> link_by_chain(const Distances& distances, Linkage linkage, IterationLoop& loop) {
  Chain chain(distances.size(), linkage);
  return loop.interruptibly([&] { chain.measure(distances); }) ? std::vector<Merge>() : chain.run(loop);
}

}  // namespace orthant::models
