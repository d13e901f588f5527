#include "models/clusters/linkage.hpp"

#include "core/fail.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::models {
namespace {

/// Among equal distances the lowest index is the least.
using Neighbour = std::pair<double, Index>;
constexpr Neighbour nobody{infinity, -1};
const auto nearer = [](const Neighbour& a, const Neighbour& b) { return std::min(a, b); };

/// Half of a cluster's distances lie in a column of the triangle, a cache miss each. So each cluster remembers its
/// nearest neighbour, which holds until that is merged.
class Chain {
 public:
  Chain(Index size, Linkage linkage)
      : n_(size),
        linkage_(linkage),
        triangle_(Vector::uninitialized(n_ * (n_ - 1) / 2)),
        sizes_(n_, 1),
        nearest_(static_cast<std::size_t>(n_), nobody),
        active_(static_cast<std::size_t>(n_)),
        hopefuls_(n_) {
    std::iota(active_.begin(), active_.end(), 0);
  }

  /// In tiles, so that the samples stay in the cache. False if time ran out.
  bool measure(const Distances& distances, const IterationLoop& loop) {
    constexpr Index tile_height = 32;
    constexpr Index tile_width = 1024;
    const int workers = threads_for(static_cast<double>(triangle_.size() * distances.work()));
    std::vector<std::vector<Neighbour>> found(static_cast<std::size_t>(workers), nearest_);
    parallel_tasks((n_ + tile_height - 1) / tile_height, workers, [&](Index task, int worker) {
      Neighbour* best = found[static_cast<std::size_t>(worker)].data();
      for (Index left = task * tile_height; left < n_ && !loop.limit_reached(); left += tile_width) {
        const Index end = std::min(left + tile_width, n_);
        for (Index i = task * tile_height; i < std::min((task + 1) * tile_height, end - 1); ++i) {
          const Index begin = std::max(left, i + 1);
          double* row = &at(i, begin);
          distances.fill(i, begin, end, row);
          Neighbour own = best[i];
          for (Index j = begin; j < end; ++j) {
            if (row[j - begin] <= own.first) own = std::min(own, {row[j - begin], j});
            if (row[j - begin] <= best[j].first) best[j] = std::min(best[j], {row[j - begin], i});
          }
          best[i] = own;
        }
      }
    });
    for (const auto& best : found) std::transform(best.begin(), best.end(), nearest_.begin(), nearest_.begin(), nearer);
    return !loop.limit_reached();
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

  /// The least of visit(other) over the listed clusters. The threads take turns at them, since the first cost the most.
  Neighbour scan(ConstIndexView others, Index first, Index second, const auto& visit) {
    constexpr Index turn = 256;
    const Index count = others.size();
    const Index* active = others.data();
    const int parts = count > 4 * turn ? threads_for(32 * static_cast<double>(count)) : 1;
    const auto share = [&](int part) {
      Neighbour best = nobody;
      for (Index begin = part * turn; begin < count; begin += parts * turn) {
        for (Index k = begin, end = std::min(begin + turn, count); k < end; ++k) {
          const Index ahead = k + look_ahead + (k + look_ahead < begin + turn ? 0 : (parts - 1) * turn);
          if (ahead < count && active[ahead] < second) __builtin_prefetch(&at(active[ahead], second));
          if (ahead < count && active[ahead] < first && first != second) __builtin_prefetch(&at(active[ahead], first));
          if (active[k] == second) continue;
          if (const double distance = visit(active[k]); distance < best.first) best = {distance, active[k]};
        }
      }
      return best;
    };
    return reduce_parts(parts, share, nearer);
  }

  /// The row comes first. In the column, a cluster whose own neighbour is farther than the best so far is passed over.
  Neighbour nearest_to(Index cluster) {
    Neighbour& known = nearest_[static_cast<std::size_t>(cluster)];
    if (known.second >= 0) return known;
    const auto place = std::lower_bound(active_.begin(), active_.end(), cluster);
    Neighbour best = nobody;
    for (auto other = place + 1; other != active_.end(); ++other) {
      if (at(cluster, *other) < best.first) best = {at(cluster, *other), *other};
    }
    Index count = 0;
    for (auto other = active_.begin(); other != place; ++other) {
      hopefuls_[count] = *other;
      count += nearest_[static_cast<std::size_t>(*other)].first <= best.first ? 1 : 0;
    }
    const auto distance_to = [&](Index other) { return at(other, cluster); };
    return known = std::min(best, scan(hopefuls_.segment(0, count), cluster, cluster, distance_to));
  }

  // The formulas of Lance and Williams. The merged cluster takes the second's place.
  void merge(const Merge& pair) {
    const Index x = pair.first;
    const Index y = pair.second;
    const double size_x = sizes_[x];
    const double size_y = sizes_[y];
    active_.erase(std::lower_bound(active_.begin(), active_.end(), x));
    nearest_[static_cast<std::size_t>(y)] = scan(active_, x, y, [&](Index other) {
      const double from_x = at(other, x);
      double& distance = at(other, y);
      if (linkage_ == Linkage::complete) distance = std::max(from_x, distance);
      if (linkage_ == Linkage::average) distance = (size_x * from_x + size_y * distance) / (size_x + size_y);
      if (linkage_ == Linkage::ward) {
        const double size = sizes_[other];
        const double t = 1 / (size_x + size_y + size);
        distance = std::sqrt((size + size_x) * t * from_x * from_x + (size + size_y) * t * distance * distance -
                             size * t * pair.height * pair.height);
      }
      // A forgotten neighbour's distance stays as a lower bound.
      Neighbour& known = nearest_[static_cast<std::size_t>(other)];
      if (known.second == x || known.second == y) known.second = -1;
      if (distance <= known.first) known = std::min(known, {distance, y});
      return distance;
    });
    sizes_[y] += size_x;
  }

  Index n_;
  Linkage linkage_;
  Vector triangle_;
  Vector sizes_;
  std::vector<Neighbour> nearest_;
  std::vector<Index> active_;
  IndexVector hopefuls_;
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
  return chain.measure(distances, loop) ? chain.run(loop) : std::vector<Merge>();
}

}  // namespace orthant::models
