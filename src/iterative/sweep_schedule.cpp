#include "iterative/sweep_schedule.hpp"

namespace orthant {
namespace {

/// A longer chain is cut, so that the lines of a plane grid can overlap.
constexpr Index longest_run = 96;
/// Fewer take less time than the threads need to meet.
constexpr Index least_shared_entries = 2048;

/// The runs in the order of the rows, each with its level in `place`. That is one above every earlier run that it is
/// coupled with in L or U, so that the same levels serve the backward solve in reverse.
std::vector<Run> find_runs(const CsrView& A) {
  std::vector<Run> runs;
  ColumnVector level(A.rows);  // of a row to come, the least that it can have
  for (ColumnIndex first = 0, end = 0; first < A.rows; first = end) {
    const auto follows = [&](Index i) { return A.at(i, i - 1) != 0; };
    for (++end; end < A.rows && end - first < longest_run && follows(end);) ++end;
    ColumnIndex own = *std::max_element(level.begin() + first, level.begin() + end);
    const BasicVectorView<const ColumnIndex> coupled(A.columns + A.offsets[first], A.offsets[end] - A.offsets[first]);
    for (const ColumnIndex j : coupled) own = std::max(own, j < first ? level[j] + 1 : 0);
    for (const ColumnIndex j : coupled) level[j] = std::max(level[j], j >= end ? own + 1 : 0);
    std::fill(level.begin() + first, level.begin() + end, own);
    runs.push_back({.first = first, .end = end, .place = own});
  }
  return runs;
}

}  // namespace

SweepSchedule::SweepSchedule(const CsrView& A) : rows_(A.rows) {
  const std::vector<Run> found = find_runs(A);
  const Index levels = found.empty() ? 0 : std::ranges::max(found, {}, &Run::place).place + 1;
  IndexVector next(levels + 1);
  IndexVector entries(levels);
  for (const Run& run : found) {
    ++next[run.place + 1];
    entries[run.place] += A.offsets[run.end] - A.offsets[run.first];
  }
  for (Index level = 0; level < levels; ++level) {
    const bool is_shared = next[level + 1] > 1 && entries[level] >= least_shared_entries;
    if (is_shared || stages_.empty() || stages_.back().is_shared) stages_.push_back({next[level], 0, is_shared});
    stages_.back().end = next[level + 1] += next[level];
  }
  runs = BasicVector<Run>::uninitialized(std::ssize(found));
  for (const Run& run : found) runs[next[run.place]++] = run;
  ColumnIndex place = 0;
  for (Run& run : runs) run.place = std::exchange(place, place + run.end - run.first);
}

void SweepSchedule::sweep_twice(FunctionRef<void(Index, Index)> forward,
                                FunctionRef<void(Index, Index)> backward) const {
  const Index count = std::ssize(stages_);
  const bool is_shared = std::ranges::any_of(stages_, &Stage::is_shared);
  const int parts = is_shared ? threads_for(static_cast<double>(rows_)) : 1;
  parallel_stages(2 * count, parts, [&](Index step, int part) {
    const Stage& stage = stages_[static_cast<std::size_t>(step < count ? step : 2 * count - 1 - step)];
    const int sharing = stage.is_shared ? parts : 1;
    if (part >= sharing) return;
    (step < count ? forward : backward)(stage.begin + part_begin(stage.end - stage.begin, part, sharing),
                                        stage.begin + part_begin(stage.end - stage.begin, part + 1, sharing));
  });
}

}  // namespace orthant
