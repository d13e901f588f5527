// Sharing the two triangular solves of an incomplete factorization among threads.
//
// Consecutive rows that each wait for the last form a run, such as a line of a grid. Runs are grouped in levels that
// depend only on earlier levels. Levels of single rows would scatter every access to the vectors.
#pragma once

#include <vector>

#include "sparse/csr.hpp"

namespace orthant {

struct Run {
  ColumnIndex first;
  ColumnIndex end;
  ColumnIndex place;  ///< How many rows the schedule has before it.
};

class SweepSchedule {
 public:
  /// From the pattern of L + U.
  explicit SweepSchedule(const CsrView& A);

  BasicVector<Run> runs;  ///< Level after level.

  [[nodiscard]] Index mean_run_length() const { return runs.empty() ? 1 : rows_ / runs.size(); }

  /// Calls forward(begin, end) on ranges of runs so that each comes after those that it depends on, and then
  /// backward in the opposite order. Neither may throw.
  void sweep_twice(FunctionRef<void(Index, Index)> forward, FunctionRef<void(Index, Index)> backward) const;

 private:
  /// One level for all threads, or several narrow ones for one.
  struct Stage {
    Index begin;
    Index end;
    bool is_shared;
  };

  Index rows_;
  std::vector<Stage> stages_;
};

}  // namespace orthant
