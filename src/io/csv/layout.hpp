// How a CSV file is laid out, as its first lines show.
#pragma once

#include <span>

#include "io/csv/cells.hpp"
#include "io/line_reader.hpp"

namespace orthant::csv {

struct Line {
  Index number = 0;
  std::string text;
  std::vector<std::string> cells{};
};

enum class Content { nothing, numbers, text };

struct Layout {
  char separator = ',';
  std::optional<DecimalMark> decimal;  ///< Unset if the lines show neither.
  std::vector<Content> contents;       ///< What most cells of each column hold.
  std::vector<std::string> names;      ///< One for each column, or none.
  std::vector<Line> first_rows;        ///< The data that had to be read to find all this.
  std::vector<std::string> warnings;
  bool is_legacy = false;  ///< The names were not UTF-8.

  [[nodiscard]] Index width() const { return std::ssize(contents); }
  /// "column 3 ('age')"
  [[nodiscard]] std::string describe(Index column) const;
  /// These throw a LineError.
  [[nodiscard]] double number(const std::string& cell, Index column) const;
  [[noreturn]] void reject_missing(std::string_view cell, Index column) const;
};

/// In a file that `has_ids`, a line of nothing but text is a header only if it starts with "user".
[[nodiscard]] Layout find_layout(LineReader& reader, const DatasetOptions& options, bool has_ids = false);
/// Adds the file and the line to an error.
void for_each_first_row(const LineReader& reader, const Layout& layout, FunctionRef<void(std::string_view line)> parse);
/// The rest of the file.
[[nodiscard]] Dataset read_table(LineReader& reader, const Layout& layout, const DatasetOptions& options);

/// Whether a line of the data is a remark. "#N/A" starts none.
[[nodiscard]] bool is_comment(std::string_view line, char separator);

}  // namespace orthant::csv
