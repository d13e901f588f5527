#include "io/csv/header.hpp"

#include <algorithm>
#include <set>

#include "core/tables.hpp"

namespace orthant::csv {
namespace {

/// What a line holds in the columns of numbers.
struct Tally {
  Index numbers = 0;
  Index texts = 0;
  Index typos = 0;     ///< The texts that start like a number.
  Index failures = 0;  ///< The texts that stand for a number that could not be had.
  Index first_text = -1;

  Tally(const Line& line, std::span<const Content> contents) {
    for (std::size_t j = 0; j < std::min(line.cells.size(), contents.size()); ++j) {
      const std::string& cell = line.cells[j];
      if (contents[j] != Content::numbers || is_missing(cell)) continue;
      if (is_number(cell)) {
        ++numbers;
        continue;
      }
      typos += cell.find_first_of("0123456789-.") == 0 ? 1 : 0;
      failures += is_failed_number(cell) ? 1 : 0;
      if (texts++ == 0) first_text = static_cast<Index>(j);
    }
  }
};

/// A number with something stuck to it, such as 1.2*, $5 or 3 kg. The units 1/s and 10^3 are none.
bool is_spoilt_number(std::string_view cell) {
  return is_quantity(cell) ||
         (cell.find_first_of("0123456789") == 0 && cell.find_first_of("/^") == std::string_view::npos &&
          cell.find(' ') == std::string_view::npos);
}

/// What a row of units or of types has under the name of a column of text.
bool is_like_no_unit(std::string_view cell) {
  constexpr auto words =
      choice_names("unit", "units", "type", "types", "text", "string", "str", "char", "chr", "character", "object",
                   "category", "factor", "name", "label", "id", "date", "time", "datetime", "utc", "none", "einheit");
  const std::string lower = in_lower_case(std::string(cell));
  return is_missing(cell) || cell.find_first_of("([<-/#") == 0 || std::ranges::count(words, lower) > 0 ||
         lower.find("yy") != std::string::npos || lower.starts_with("hh");
}

class HeaderSearch {
 public:
  HeaderSearch(const LineReader& reader, std::span<const Line> lines, Layout& layout)
      : reader_(reader), lines_(lines), layout_(layout), after_headers_(lines.begin()) {
    for (const Line& line : lines) {
      if (std::ssize(line.cells) > widest_row_ && (!has_numbers() || is_data(line)))
        widest_row_ = std::ssize(line.cells);
    }
  }

  std::size_t run(std::optional<bool> has_header, const Line* commented) {
    // Nothing but the comment tells a header from the data in a table of text.
    const bool is_settled = has_header == false || (commented != nullptr && !has_header && !has_numbers());
    const Line* header = is_settled ? nullptr : find_line_of_text();
    const auto is_title = [&](const Line& line) {
      return !is_data(line) && !(is_settled && could_be_header(line)) && !is_damaged(line);
    };
    auto body = header != nullptr ? after_headers_ : std::find_if_not(lines_.begin(), lines_.end(), is_title);
    if (body == lines_.end() && header == nullptr) body = lines_.begin();
    if (header != nullptr && body != lines_.end() && !has_header && is_over_years(*header, body)) {
      layout_.warnings.push_back(
          fmt::format("line {} was taken for a title, and line {} for the header; if that is data, set header to true",
                      header->number, body->number));
      header = &*body++;
    }
    if (header != nullptr && !has_header) doubt_header(*header);
    if (header == nullptr && !is_settled && (has_header ? commented == nullptr : is_numbered_header(body)))
      header = &*body++;
    if (header == nullptr && body != lines_.begin()) report_title(body[-1], *body);
    if (header == nullptr && has_header != false) header = commented;
    if (header != nullptr) adopt(*header);
    return static_cast<std::size_t>(body - lines_.begin());
  }

 private:
  using Position = std::span<const Line>::iterator;

  const Line* find_line_of_text() {
    const auto first_data = std::find_if(lines_.begin(), lines_.end(), [&](const Line& line) { return is_data(line); });
    const Line* header = nullptr;
    for (auto line = lines_.begin(); line != first_data; ++line) {
      if (!could_be_header(*line)) continue;
      if (header != nullptr && is_flawed_row(*header, line)) break;
      const Line* other =
          header != nullptr && is_second_header(*header, *line) ? &*line : std::exchange(header, &*line);
      if (other != nullptr && (other == &*line || std::ssize(other->cells) >= layout_.width()))
        layout_.warnings.push_back(fmt::format("line {} was taken for {}, and left out", other->number,
                                               other == &*line ? "a second header" : "a title"));
      after_headers_ = line + 1;
      if (first_data == lines_.end()) break;
    }
    return header;
  }

  /// Whether a line of text only names groups of columns, which the numbers beneath it name one by one.
  [[nodiscard]] bool is_over_years(const Line& text, Position line) const {
    const bool is_from_r = std::ssize(text.cells) + 1 == layout_.width() && !text.text.ends_with(layout_.separator);
    return !is_from_r && (names_groups(text, *line) || !is_distinct(text)) &&
           judge_numbered_line(*line, {line + 1, lines_.end()}, layout_) == FirstLine::likely_header;
  }

  /// A first row in which every measurement failed looks like a header.
  void doubt_header(const Line& header) {
    const Tally tally(header, layout_.contents);
    if (tally.texts == 0 || tally.failures < tally.texts) return;
    if (!is_distinct(header)) reject_first_line(header);
    const auto is_plain_word = [](const std::string& cell) {
      return is_failed_number(cell) && cell.find_first_of("0123456789#.") == std::string::npos;
    };
    if (tally.texts == 1 && std::ranges::any_of(header.cells, is_plain_word)) return;  // "error" is a fair name
    layout_.warnings.push_back(
        fmt::format("line {} was taken for the header, though it holds {}; if it is data, set header to false",
                    header.number, in_quotes(header.cell(static_cast<std::size_t>(tally.first_text)))));
  }

  /// A title of one word or phrase is plainly no row, unless it names the only column, whose commas are then decimal.
  void report_title(const Line& title, const Line& first_row) {
    if (title.cells.size() > 1 || is_number(title.cell(0))) {
      layout_.warnings.push_back(
          fmt::format("line {} was taken for a title, since it does not have {} cells", title.number, layout_.width()));
    } else if (layout_.separator == ',' && title.number + 1 == first_row.number &&
               std::all_of(&first_row, lines_.data() + lines_.size(),
                           [](const Line& row) { return is_number(row.text); })) {
      layout_.warnings.push_back(
          fmt::format("line {} was taken for a title over two columns; if it names one column "
                      "with decimal commas, set separator to semicolon",
                      title.number));
    }
  }

  /// Under a full header, a line is data if it has a number or the remains of one, no text among the numbers, a text
  /// that recurs, or a row name of its own.
  [[nodiscard]] bool is_flawed_row(const Line& header, Position line) const {
    const Tally tally(*line, layout_.contents);
    if (tally.numbers > 0 || std::ssize(header.cells) < layout_.width() - (has_index() ? 1 : 0))
      return tally.numbers > 0;
    const bool is_beneath = is_second_header(header, *line);
    if (tally.failures > 0 && (is_beneath || tally.failures == tally.texts)) return true;
    if (is_beneath && is_like_a_row(*line)) return true;
    if (std::ssize(header.cells) < layout_.width()) return false;
    const auto shares_text = [&](const Line& row) {
      for (std::size_t j = 0; j < std::min(row.cells.size(), line->cells.size()); ++j) {
        if (!row.cells[j].empty() && row.cells[j] == line->cells[j]) return true;
      }
      return false;
    };
    return tally.texts == 0 || std::any_of(line + 1, lines_.end(), shares_text);
  }

  /// Units and descriptions fill the columns of numbers, and leave those of text without a value such as a date.
  [[nodiscard]] bool is_like_a_row(const Line& line) const {
    bool has_own_text = false;
    bool is_described = false;
    for (std::size_t j = 0; j < layout_.contents.size(); ++j) {
      const std::string_view cell = line.cell(j);
      if (layout_.contents[j] == Content::text && !is_like_no_unit(cell)) {
        if (cell.find_first_of("0123456789") != std::string_view::npos) return true;
        has_own_text = true;
      }
      if (layout_.contents[j] != Content::numbers) continue;
      if (is_spoilt_number(cell)) return true;
      is_described = is_described || cell.find_first_of(" ([") != std::string_view::npos;
    }
    return has_own_text && !is_described;
  }

  /// A line that names groups of columns leaves gaps, where the header beneath it has none.
  [[nodiscard]] bool names_groups(const Line& line, const Line& beneath) const {
    const auto has_gaps = [&](const Line& names) {
      return std::ssize(names.cells) < layout_.width() ||
             std::find(names.cells.begin() + 1, names.cells.end(), "") != names.cells.end();
    };
    return has_gaps(line) && !has_gaps(beneath) && is_distinct(beneath);
  }

  static bool is_distinct(const Line& line) {
    return std::set(line.cells.begin(), line.cells.end()).size() == line.cells.size();
  }

  /// Of a title and a header the later is the header, but not of a header and a row of units.
  [[nodiscard]] bool is_second_header(const Line& first, const Line& second) const {
    const auto is_prose = [&](const Line& line) {
      return line.text.starts_with('#') || line.text.find(std::string{layout_.separator, ' '}) != std::string::npos;
    };
    if (names_groups(first, second)) return false;
    return !is_distinct(second) ||
           (is_distinct(first) && first.number + 1 == second.number && std::ssize(first.cells) == layout_.width() &&
            (!is_prose(first) || is_prose(second)));
  }

  /// Whether the first column could be the row names, for which R writes no name.
  [[nodiscard]] bool has_index() const {
    if (layout_.contents.front() != Content::numbers) return layout_.contents.front() == Content::text;
    std::set<std::string_view> seen;
    return std::all_of(lines_.begin(), lines_.end(), [&](const Line& line) {
      return !is_data(line) ||
             (line.cells[0].find_first_not_of("0123456789") == std::string::npos && seen.insert(line.cells[0]).second);
    });
  }

  [[nodiscard]] bool has_numbers() const { return std::ranges::count(layout_.contents, Content::numbers) > 0; }

  [[nodiscard]] bool is_data(const Line& line) const {
    const Tally tally(line, layout_.contents);
    return std::ssize(line.cells) >= layout_.width() && tally.numbers > tally.texts;
  }

  [[nodiscard]] bool is_damaged(const Line& line) const {
    const auto numbers = static_cast<std::size_t>(std::count_if(line.cells.begin(), line.cells.end(), is_number));
    const auto filled =
        line.cells.size() - static_cast<std::size_t>(std::count_if(line.cells.begin(), line.cells.end(), is_missing));
    const Tally tally(line, layout_.contents);
    const bool has_typos = tally.numbers > 0 && tally.texts == tally.typos && std::ssize(line.cells) >= layout_.width();
    const bool is_lone_fraction = line.text.ends_with(layout_.separator) && line.text.find('.') != std::string::npos;
    return (has_typos || 2 * numbers > filled) && (line.cells.size() > 1 || is_lone_fraction);
  }

  [[nodiscard]] bool could_be_header(const Line& line) const {
    const Index width = std::ssize(line.cells);
    const Tally tally(line, layout_.contents);
    // Between blanks no cell is empty, so a line with more words than any row has cells is prose.
    if (layout_.separator == ' ' && width > widest_row_) return false;
    const bool may_lack_one = width > 1 || layout_.contents.front() == Content::text;
    const bool lacks_one =
        width == layout_.width() - 1 && may_lack_one && (line.text.ends_with(layout_.separator) || has_index());
    const bool has_truths = std::any_of(line.cells.begin(), line.cells.end(),
                                        [](const std::string& cell) { return truth_value(cell).has_value(); });
    return (width >= layout_.width() || lacks_one) && !is_damaged(line) && !(has_truths && tally.texts == 0) &&
           (!has_numbers() || lacks_one || tally.texts > 0);
  }

  /// Any other mixture of text and numbers is ambiguous.
  bool is_numbered_header(Position line) {
    const FirstLine verdict = judge_numbered_line(*line, {line + 1, lines_.end()}, layout_);
    if (verdict == FirstLine::likely_header) {
      layout_.warnings.push_back(
          fmt::format("line {} has numbers in order, such as years, so it was taken for the header{}", line->number,
                      layout_.purpose == Purpose::matrix ? "" : "; if it is data, set header to false"));
    }
    if (verdict == FirstLine::header || verdict == FirstLine::likely_header) return true;
    if (Tally(*line, layout_.contents).texts > 0) reject_first_line(*line);
    if (verdict == FirstLine::doubtful_data) {
      layout_.warnings.push_back(fmt::format(
          "line {} was read as data, though it is unlike the rows below; if it is the header, set header to true",
          line->number));
    }
    return false;
  }

  [[noreturn]] void reject_first_line(const Line& line) const {
    const Index column = Tally(line, layout_.contents).first_text;
    reader_.fail_at(
        line.number, ErrorCode::file_format,
        fmt::format("column {} is {}, which is not a number{}", column + 1,
                    in_quotes(line.cell(static_cast<std::size_t>(column))),
                    layout_.purpose == Purpose::matrix ? "" : "; if this line is the header, set header to true"));
  }

  // R leaves out the name of the row names.
  void adopt(const Line& header) {
    std::vector<std::string>& names = layout_.names = header.cells;
    const bool lacks_one = std::ssize(names) + 1 == layout_.width() &&
                           !(header.text.ends_with(layout_.separator) && layout_.separator != ' ');
    if (lacks_one) names.emplace(names.begin());
    layout_.contents.resize(std::max(names.size(), layout_.contents.size()));
    names.resize(layout_.contents.size());
  }

  const LineReader& reader_;
  std::span<const Line> lines_;
  Layout& layout_;
  Position after_headers_;
  Index widest_row_ = layout_.width();
};

}  // namespace

std::size_t find_header(const LineReader& reader, std::span<const Line> lines, const Line* commented,
                        std::optional<bool> has_header, Layout& layout) {
  return HeaderSearch(reader, lines, layout).run(has_header, commented);
}

}  // namespace orthant::csv
