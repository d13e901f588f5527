// A growing list for data of unknown size. It never moves its items, so unlike std::vector it never holds them twice,
// and little of its memory is unused.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "orthant/core/vector.hpp"

namespace orthant {

template <class T>
class ChunkedList {
 public:
  [[nodiscard]] Index size() const { return capacity_ - (end_ - next_); }

  void push_back(T item) {
    if (next_ == end_) grow();
    *next_++ = item;
  }

  void append(std::span<const T> items) {
    while (!items.empty()) {
      if (next_ == end_) grow();
      const Index count = std::min<Index>(std::ssize(items), end_ - next_);
      next_ = std::copy_n(items.data(), count, next_);
      items = items.subspan(static_cast<std::size_t>(count));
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

  void copy_to(T* to) const {
    for (const BasicVector<T>& chunk : chunks_)
      to = std::copy(chunk.begin(), &chunk == &chunks_.back() ? next_ : chunk.end(), to);
  }

 private:
  void grow() {
    const Index count = std::max<Index>(capacity_ / 8, 256);
    next_ = chunks_.emplace_back(BasicVector<T>::uninitialized(count)).data();
    end_ = next_ + count;
    capacity_ += count;
  }

  std::vector<BasicVector<T>> chunks_;
  T* next_ = nullptr;
  T* end_ = nullptr;
  Index capacity_ = 0;
};

}  // namespace orthant
