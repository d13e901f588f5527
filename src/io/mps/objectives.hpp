// The N rows of an MPS file, and the share that each has in the objective.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "orthant/conic/quadratic_program.hpp"

namespace orthant::mps {

/// The objective is the row that is named; or else, as in Gurobi, the weighted sum of those with the highest
/// priority; or else the first. Their positions are negative, which tells them from the other rows.
class Objectives {
 public:
  struct Rank {
    double priority;
    double weight;
  };
  static constexpr Index no_row = -1;

  Index add(std::optional<Rank> rank, bool is_named) {
    rows_.push_back({.rank = rank});
    if (is_named) named_ = -std::ssize(rows_);
    if (rank) top_priority_ = std::max(rank->priority, top_priority_.value_or(rank->priority));
    return -std::ssize(rows_);
  }

  [[nodiscard]] double share(Index position) const {
    if (position >= 0 || position == no_row) return 0;
    if (named_ || !top_priority_) return position == named_.value_or(no_row - 1) ? 1 : 0;
    const std::optional<Rank>& rank = rows_[slot(position)].rank;
    return rank && rank->priority == top_priority_ ? rank->weight : 0;
  }

  void set_right_side(Index position, double value) { rows_[slot(position)].right_side = value; }

  [[nodiscard]] double constant() const {
    double sum = 0;
    for (Index position = no_row - 1; position >= -std::ssize(rows_); --position) {
      if (share(position) != 0) sum -= share(position) * rows_[slot(position)].right_side;
    }
    return sum;
  }

  [[nodiscard]] bool empty() const { return rows_.size() == 1; }
  [[nodiscard]] bool has_named() const { return named_.has_value(); }
  [[nodiscard]] bool omits_a_priority() const {
    const auto is_lower = [&](const Row& row) { return row.rank && row.rank->priority != top_priority_; };
    return !named_ && std::any_of(rows_.begin(), rows_.end(), is_lower);
  }

 private:
  struct Row {
    std::optional<Rank> rank{};
    double right_side = 0;
  };

  static std::size_t slot(Index position) { return static_cast<std::size_t>(no_row - position); }

  std::vector<Row> rows_{Row{}};  // the first stands for no_row
  std::optional<Index> named_;
  std::optional<double> top_priority_;
};

}  // namespace orthant::mps
