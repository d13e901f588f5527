#include "sparse/ldlt/panels.hpp"

#include <numeric>

#include "dense/routine.hpp"

namespace orthant::ldlt {
namespace {

/// A product of a block of `rows` by `inner` with one of `inner` by `columns`, then scattered. Small ones are
/// dominated by the call and the scatter.
double update_work(Index rows, Index columns, Index inner) { return 2 * flops(rows, columns, inner + 16) + 4000; }

}  // namespace

PanelLayout::PanelLayout(Supernodes supernodes) : rows_(std::move(supernodes.rows)) {
  cut_panels(supernodes.first_columns, supernodes.row_offsets);
  list_updates(supernodes.first_columns[supernodes.first_columns.size() - 1]);
}

void PanelLayout::cut_panels(ConstIndexView first_columns, ConstIndexView row_offsets) {
  for (Index s = 0; s + 1 < first_columns.size(); ++s) {
    const Index width = first_columns[s + 1] - first_columns[s];
    const Index height = row_offsets[s + 1] - row_offsets[s];
    const Index pieces = (width + widest_panel - 1) / widest_panel;
    const Index step = ((width + pieces - 1) / pieces + 7) / 8 * 8;
    for (Index done = 0; done < width; done += step) {
      const Panel& panel = panels_.emplace_back(Panel{.first_column = first_columns[s] + done,
                                                      .width = std::min(step, width - done),
                                                      .height = height - done,
                                                      .rows = &rows_[row_offsets[s] + done],
                                                      .offset = entries_});
      entries_ += panel.width * panel.height;
      tallest_ = std::max(tallest_, panel.height);
    }
  }
}

void PanelLayout::list_updates(Index size) {
  const Index count = std::ssize(panels_);
  auto owner = IndexVector::uninitialized(size);
  parent_ = IndexVector(count, -1);
  work_ = Vector(count);
  for (Index p = 0; p < count; ++p) std::fill_n(&owner[(*this)[p].first_column], (*this)[p].width, p);

  const auto for_each_update = [&](const auto& visit) {
    for (Index source = 0; source < count; ++source) {
      const Panel& panel = (*this)[source];
      for (Index begin = panel.width, end = begin; begin < panel.height; begin = end) {
        const Index target = owner[panel.rows[begin]];
        while (end < panel.height && owner[panel.rows[end]] == target) ++end;
        visit(target, Update{source, static_cast<std::int32_t>(begin), static_cast<std::int32_t>(end)});
      }
    }
  };
  update_offsets_ = IndexVector(count + 1);
  for_each_update([&](Index target, Update /*update*/) { ++update_offsets_[target + 1]; });
  std::partial_sum(update_offsets_.begin(), update_offsets_.end(), update_offsets_.begin());
  updates_ = BasicVector<Update>::uninitialized(update_offsets_[count]);
  IndexVector next(update_offsets_);
  for_each_update([&](Index target, Update update) {
    const Panel& source = (*this)[update.source];
    updates_[next[target]++] = update;
    work_[target] += update_work(source.height - update.begin, update.end - update.begin, source.width);
    if (update.begin == source.width) parent_[update.source] = target;
  });
  for (Index p = 0; p < count; ++p) work_[p] += update_work((*this)[p].height, (*this)[p].width, (*this)[p].width);
}

}  // namespace orthant::ldlt
