// How a CSV file is laid out, as its first lines show.
#pragma once

#include <span>

#include "io/csv/cells.hpp"
#include "io/csv/records.hpp"
#include "io/line_reader.hpp"

namespace orthant::csv {

struct Line {
  Index number = 0;
  std::string text;
  std::vector<std::string> cells{};

  /// Empty past the end.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

/// Titles and a header are expected within so many lines that are no remarks.
inline constexpr std::size_t lines_before_data = 20;

/// Among ratings, a line of nothing but text is a header only if it starts with "user". In a matrix a line of numbers
/// is a row, unless pandas wrote it.
enum class Purpose { samples, ratings, matrix };

enum class Content { nothing, numbers, text };

struct Layout {
  Purpose purpose = Purpose::samples;
  char separator = ',';
  std::optional<DecimalMark> decimal;  ///< Unset if the lines show neither.
  std::vector<Content> contents;       ///< What most cells of each column hold.
  std::vector<std::string> names;      ///< One for each column, or none.
  std::vector<Line> first_rows;        ///< The data that had to be read to find all this.
  std::vector<std::string> warnings;
  bool is_legacy = false;  ///< The names were not UTF-8.
  Index padded_width = 0;  ///< With the empty cells that end the first row.
  std::optional<Index> announced_rows;
  bool has_text_labels = false;  ///< The target is text even if it looks like numbers, as a model may know.

  [[nodiscard]] Index width() const { return std::ssize(contents); }
  /// Whether a line among the data is to be passed over.
  [[nodiscard]] bool skips(std::string_view line) const { return may_be_remark(line) && is_remark_among_rows(line); }
  [[nodiscard]] bool is_remark_among_rows(std::string_view line) const;
  /// "column 3 ('age')"
  [[nodiscard]] std::string describe(Index column) const;
  /// These throw a LineError.
  [[nodiscard]] double number(const std::string& cell, Index column) const;
  [[noreturn]] void reject_missing(std::string_view cell, Index column) const;
};

/// Reads the first records, and has the reader keep each later one together.
[[nodiscard]] Layout find_layout(LineReader& reader, const DatasetOptions& options, Purpose purpose = Purpose::samples);
/// Adds the file and the line to an error.
void for_each_first_row(const LineReader& reader, const Layout& layout, FunctionRef<void(std::string_view line)> parse);
/// The rest of the file.
[[nodiscard]] Dataset read_table(LineReader& reader, const Layout& layout, const DatasetOptions& options);

/// Between blanks, a comment may also follow the numbers of a row.
[[nodiscard]] bool starts_trailing_comment(std::string_view cell, std::string_view next, char separator);

}  // namespace orthant::csv
