// What each column of a CSV file is for.
#pragma once

#include "io/csv/layout.hpp"

namespace orthant::csv {

struct Role {
  enum class Kind { ignored, blank, feature, number_target, text_target, row_name };
  Kind kind = Kind::ignored;
  Index feature = 0;
  /// The first rows leave it open whether the column holds text, so the whole file decides. A feature is then left out
  /// if it has any, and a target of labels becomes numbers if it has none.
  bool is_undecided = false;
};

/// One for each column. Sets the names and warnings of `data`, and throws if the options do not fit the file.
[[nodiscard]] std::vector<Role> assign_roles(const std::string& path, const Layout& layout,
                                             const DatasetOptions& options, Dataset& data);

}  // namespace orthant::csv
