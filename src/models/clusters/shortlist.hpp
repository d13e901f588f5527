// A cluster's few nearest neighbours, which spare a scan of all others when the nearest is merged away.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "core/scalar.hpp"

namespace orthant::models {

/// Among equal distances the lowest index is the least.
using Neighbour = std::pair<double, Index>;
inline constexpr Neighbour nobody{infinity, -1};

/// It holds exactly those that were offered, are not removed, and are nearer than its horizon.
class Shortlist {
 public:
  /// Nobody once all have been removed, though there may be others beyond the horizon.
  [[nodiscard]] Neighbour nearest() const { return count_ > 0 ? items_[0] : nobody; }
  [[nodiscard]] double horizon() const { return horizon_.first; }

  void offer(double distance, Index cluster) {
    if (distance <= horizon_.first) insert({distance, cluster});
  }

  void remove(Index cluster) {
    const auto is_it = [cluster](const Neighbour& item) { return item.second == cluster; };
    count_ = std::remove_if(items_.begin(), items_.begin() + count_, is_it) - items_.begin();
  }

  /// For lists that were offered different clusters.
  [[nodiscard]] static Shortlist joined(Shortlist first, Shortlist second) {
    if (second.horizon_ < first.horizon_) std::swap(first, second);
    std::for_each_n(second.items_.begin(), second.count_, [&](const Neighbour& item) { first.insert(item); });
    return first;
  }

 private:
  static constexpr Index capacity = 8;

  void insert(const Neighbour& item) {
    if (!(item < horizon_)) return;
    Neighbour* end = items_.data() + count_;
    Neighbour* place = std::upper_bound(items_.data(), end, item);
    std::move_backward(place, end, end + 1);
    *place = item;
    count_ == capacity ? void(horizon_ = items_.back()) : void(++count_);
  }

  Neighbour horizon_ = nobody;
  Index count_ = 0;
  std::array<Neighbour, capacity + 1> items_;
};

}  // namespace orthant::models
