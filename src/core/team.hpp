// The one seam between an algorithm and the processes that each hold some of its rows.
//
// Whatever has an entry for each row is a member's own. All else is the same on every member, to the bit, so that all
// take the same branches. Each function here is then called by all, in the same order, on the calling thread.
#pragma once

#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "orthant/core/vector.hpp"

namespace orthant {

/// Consecutive rows.
struct RowRange {
  Index first = 0;
  Index count = 0;

  [[nodiscard]] bool contains(Index row) const { return row >= first && row - first < count; }
};

/// By default a process on its own, for which each of these costs a comparison.
class Team {
 public:
  enum class Combination { sum, maximum };
  /// Takes what the members before and after some boundary have, and leaves what they have together in `earlier`.
  using Merge = FunctionRef<void(VectorView earlier, ConstVectorView later)>;

  /// How the members reach one another. Each function leaves all of them with the same values.
  class Channel {
   public:
    virtual void combine(VectorView values, Combination how) = 0;
    virtual void fold(VectorView values, Merge merge) = 0;

   protected:
    ~Channel() = default;
  };

  Team() = default;
  Team(Channel& channel, int rank, int size) : channel_(&channel), rank_(rank), size_(size) {}

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_alone() const { return size_ == 1; }

  void add_up(VectorView values) const {
    if (!is_alone()) channel_->combine(values, Combination::sum);
  }
  void fold(VectorView values, Merge merge) const {
    if (!is_alone()) channel_->fold(values, merge);
  }

  [[nodiscard]] double sum(double own) const {
    add_up({&own, 1});
    return own;
  }
  [[nodiscard]] Index count(Index own) const { return static_cast<Index>(sum(static_cast<double>(own))); }
  [[nodiscard]] bool any(bool own) const { return sum(own ? 1 : 0) > 0; }
  /// Among several members, NaN counts as infinite.
  [[nodiscard]] double max(double own) const;
  [[nodiscard]] double min(double own) const { return -max(-own); }
  /// The length of a whole vector, from that of this member's part.
  [[nodiscard]] double norm2(double own) const;
  /// Each member's value, in their order.
  [[nodiscard]] Vector gather(double own) const;
  /// For a few short texts without a zero byte.
  [[nodiscard]] std::vector<std::string> gather(std::vector<std::string> own) const;

  /// Where this member's rows lie among those of all.
  [[nodiscard]] RowRange place_of(Index own_rows) const;
  /// This member's equal share of so many rows. It sends nothing.
  [[nodiscard]] RowRange share_of(Index rows) const;

 private:
  Channel* channel_ = nullptr;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace orthant
