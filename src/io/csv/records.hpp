// The records of a CSV file: its lines, but for line breaks inside quotes. And the lines that are only remarks.
#pragma once

#include <optional>

#include "io/scanner.hpp"

namespace orthant::csv {

/// Stands for the separator while that is unknown.
inline constexpr char any_separator = '\0';

/// A quick test that most rows fail: before any letter or digit comes a mark, or a sign that is not a number's.
[[nodiscard]] inline bool may_be_remark(std::string_view line) {
  while (line.starts_with(' ') || line.starts_with('\t')) line.remove_prefix(1);
  if (line.starts_with('-') || line.starts_with('+')) line.remove_prefix(1);
  switch (line.empty() ? '0' : line.front()) {
    case '#':
    case '%':
    case '`':
    case '~':
    case '-':
    case '=':
    case ':':
    case '|': return true;
    default: return false;
  }
}

/// A comment after `#` or `%`, or the fence or rule of a table in Markdown. "#N/A" and "#3,7,8" are none.
[[nodiscard]] bool is_remark(std::string_view line, char separator);
[[nodiscard]] bool is_fence(std::string_view line);

/// The next quoted cell with a line break in it, with its quotes; up to the end of the text if it never closes, and
/// empty if there is none. `from` is the start of a record or the end of such a cell.
[[nodiscard]] std::string_view next_broken_cell(std::string_view text, std::size_t from, char separator);

/// Leads a scanner from record to record, and keeps it on a record's first line, which an error should name.
class Records {
 public:
  Records(Scanner& scanner, char separator, bool may_have_broken_cells = true)
      : scanner_(scanner),
        text_(scanner.rest()),
        separator_(separator),
        broken_(may_have_broken_cells ? next_broken_cell(text_, 0, separator) : std::string_view()) {}

  /// Blank lines are passed over.
  [[nodiscard]] std::optional<std::string_view> next() {
    if (record_end_ != nullptr) finish_record();
    if (!scanner_.find_content('\n')) return std::nullopt;
    const std::string_view line = scanner_.line();
    record_end_ = line.end();
    return broken_.empty() || broken_.begin() >= line.end() ? line : with_further_lines(line);
  }

  /// Whether the last record ran to the end of the text inside quotes.
  [[nodiscard]] bool is_unfinished() const { return is_unfinished_; }

 private:
  void finish_record() {
    while (scanner_.rest().begin() < record_end_) {
      scanner_.finish_line('\n');
      static_cast<void>(scanner_.line());
    }
    scanner_.finish_line('\n');
    record_end_ = nullptr;
  }
  [[nodiscard]] std::string_view with_further_lines(std::string_view line);

  Scanner& scanner_;
  std::string_view text_;
  char separator_;
  std::string_view broken_;
  const char* record_end_ = nullptr;
  bool is_unfinished_ = false;
};

}  // namespace orthant::csv
