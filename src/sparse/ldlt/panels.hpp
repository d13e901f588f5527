// The layout of a supernodal factor, and who updates whom.
#pragma once

#include <vector>

#include "sparse/ldlt/numeric.hpp"
#include "sparse/ldlt/supernodes.hpp"

namespace orthant::ldlt {

/// A wider supernode is cut into panels. That bounds the serial part, and drops most of its unused upper triangle.
inline constexpr Index widest_panel = 256;

/// Consecutive columns of L with one pattern, stored as a dense block whose top is the diagonal block.
struct Panel {
  Index first_column;
  Index width;
  Index height;
  const Index* rows;  ///< Ascending; the first `width` are the panel's own columns.
  Index offset;       ///< Of the block among the factor's values.
};

/// The rows from `begin` to `end` of an earlier panel fall among the columns of the one that it updates.
struct Update {
  Index source;
  std::int32_t begin;
  std::int32_t end;
};

class PanelLayout {
 public:
  explicit PanelLayout(Supernodes supernodes);

  [[nodiscard]] Index count() const { return parent_.size(); }
  [[nodiscard]] const Panel& operator[](Index panel) const { return panels_[static_cast<std::size_t>(panel)]; }
  [[nodiscard]] BasicVectorView<const Update> updates(Index panel) const {
    return updates_.segment(update_offsets_[panel], update_offsets_[panel + 1] - update_offsets_[panel]);
  }

  [[nodiscard]] ConstIndexView parent() const { return parent_; }
  /// Roughly the time to update and factorize each panel, in flops.
  [[nodiscard]] ConstVectorView work() const { return work_; }
  [[nodiscard]] Index entries() const { return entries_; }
  [[nodiscard]] Index tallest() const { return tallest_; }

 private:
  void cut_panels(ConstIndexView first_columns, ConstIndexView row_offsets);
  void list_updates(Index size);

  IndexVector rows_;
  std::vector<Panel> panels_;
  IndexVector update_offsets_;
  BasicVector<Update> updates_;
  IndexVector parent_;
  Vector work_;
  Index entries_ = 0;
  Index tallest_ = 0;
};

}  // namespace orthant::ldlt
