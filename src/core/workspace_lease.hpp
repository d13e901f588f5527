// Borrowing scratch vectors from a Workspace for the length of a scope.
#pragma once

#include "orthant/core/workspace.hpp"

namespace orthant {

class WorkspaceLease {
 public:
  /// Without a workspace, the memory is the lease's own. Leases nest.
  explicit WorkspaceLease(Workspace* shared)
      : workspace_(shared != nullptr ? *shared : own_), first_(workspace_.leased_) {}
  WorkspaceLease(const WorkspaceLease&) = delete;
  WorkspaceLease& operator=(const WorkspaceLease&) = delete;
  ~WorkspaceLease() { workspace_.leased_ = first_; }

  /// The entries are uninitialized.
  VectorView vector(Index size) {
    if (workspace_.leased_ == workspace_.blocks_.size()) workspace_.blocks_.emplace_back();
    Vector& block = workspace_.blocks_[workspace_.leased_++];
    if (block.size() < size) block = Vector::uninitialized(size);
    return block.segment(0, size);
  }

  MatrixView matrix(Index rows, Index cols) { return {vector(detail::element_count(rows, cols)).data(), rows, cols}; }

 private:
  Workspace own_;
  Workspace& workspace_;
  std::size_t first_;
};

}  // namespace orthant
