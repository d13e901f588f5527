// A growing list for data whose announced size is not trusted. It never moves its items, so unlike std::vector it
// never holds them twice, and at most an eighth of its memory is unused.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "orthant/core/vector.hpp"

namespace orthant {

template <class T>
class ChunkedList {
 public:
  [[nodiscard]] Index size() const { return size_; }

  void append(std::span<const T> items) {
    while (!items.empty()) {
      if (size_ == capacity_) {
        chunks_.push_back(BasicVector<T>::uninitialized(std::max<Index>(std::ssize(items), size_ / 8)));
        capacity_ += chunks_.back().size();
      }
      const Index count = std::min<Index>(std::ssize(items), capacity_ - size_);
      std::copy_n(items.data(), count, chunks_.back().end() - (capacity_ - size_));
      items = items.subspan(static_cast<std::size_t>(count));
      size_ += count;
    }
  }

  /// Calls visit(item) for the items from `begin` up to `end`.
  void for_each(Index begin, Index end, const auto& visit) const {
    for (const BasicVector<T>& chunk : chunks_) {
      for (Index k = std::max<Index>(begin, 0), stop = std::min(end, chunk.size()); k < stop; ++k) visit(chunk[k]);
      begin -= chunk.size();
      end -= chunk.size();
    }
  }

 private:
  std::vector<BasicVector<T>> chunks_;
  Index size_ = 0;
  Index capacity_ = 0;
};

}  // namespace orthant
