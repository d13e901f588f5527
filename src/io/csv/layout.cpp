#include "io/csv/layout.hpp"

#include <map>
#include <set>

#include "core/fail.hpp"
#include "io/utf8.hpp"

namespace orthant::csv {
namespace {

std::vector<Line> read_first_lines(LineReader& reader) {
  constexpr std::size_t usual_lines = 200;
  constexpr std::size_t least_lines = 20;
  constexpr std::size_t usual_bytes = 1U << 17U;
  std::vector<Line> lines;
  std::size_t bytes = 0;
  bool is_open = false;
  const auto keep = [&](Scanner& scanner) {
    const std::string_view text = scanner.line();
    if (text.find('\0') != std::string_view::npos) reject_line("this is not a text file; save a spreadsheet as CSV");
    if (!is_open) lines.push_back({.number = reader.lines_passed() + scanner.lines_passed() + 1, .text = {}});
    lines.back().text.append(is_open ? "\n" : "").append(text);
    is_open = is_open ? std::count(text.begin(), text.end(), '"') % 2 == 0 : ends_in_quotes(text);
    bytes += text.size();
    scanner.finish_line('\n');
  };
  const auto wants_more = [&] {
    return is_open ? bytes < 8 * usual_bytes : lines.size() < (bytes < usual_bytes ? usual_lines : least_lines);
  };
  while (wants_more() && reader.read_line('\n', keep)) continue;
  if (is_open) reader.fail_at(lines.back().number, ErrorCode::file_format, "a quote opens and never closes");
  return lines;
}

/// The one under which the last lines have several cells, and the largest share of numbers.
char find_separator(std::span<const Line> lines) {
  lines = lines.last(std::min<std::size_t>((lines.size() + 1) / 2, 10));
  char best = ';';
  double best_score = 0;
  for (const char separator : separators) {
    double score = 0;
    for (const Line& line : lines) {
      const std::vector<std::string> cells = split(line.text, separator).value_or(std::vector<std::string>());
      const auto numbers = static_cast<double>(std::count_if(cells.begin(), cells.end(), is_number));
      const auto filled = static_cast<double>(std::ssize(cells) - std::count(cells.begin(), cells.end(), ""));
      const bool is_one_number = cells.size() == 1 && numbers == 1 && separator == ';';
      if (cells.size() > 1 || is_one_number) score += is_one_number ? 0.9 : 0.01 + numbers / filled;
    }
    if (score <= best_score) continue;
    best = separator;
    best_score = score;
  }
  return best;
}

/// Of the later half of the lines, which no title or header is among. The width is the commonest.
std::vector<Content> find_contents(std::span<const Line> lines) {
  const auto is_data = [](const Line& line) { return std::any_of(line.cells.begin(), line.cells.end(), is_number); };
  const auto first = std::find_if(lines.begin(), lines.end(), is_data);
  lines = first != lines.end() ? std::span(first, lines.end()) : lines;
  lines = lines.last(lines.size() > 40 ? lines.size() - 20 : (lines.size() + 1) / 2);
  std::map<std::size_t, Index> widths;
  for (const Line& line : lines) ++widths[line.cells.size()];
  const std::size_t width =
      std::max_element(widths.rbegin(), widths.rend(), [](auto a, auto b) { return a.second < b.second; })->first;
  std::vector<Content> contents(width);
  for (std::size_t j = 0; j < width; ++j) {
    Index numbers = 0;
    Index texts = 0;
    for (const Line& line : lines) {
      if (j < line.cells.size() && !is_missing(line.cells[j]) && (j > 0 || !line.text.starts_with("# ")))
        ++(is_number(line.cells[j]) ? numbers : texts);
    }
    contents[j] = texts > numbers ? Content::text : (numbers > 0 ? Content::numbers : Content::nothing);
  }
  return contents;
}

/// What a line holds in the columns of numbers.
struct Tally {
  Index numbers = 0;
  Index texts = 0;
  Index typos = 0;  ///< The texts that start like a number.
  Index first_text = -1;
  bool counts_up = true;  ///< Whole numbers that rise in equal steps.
  double step = 1;

  Tally(const Line& line, std::span<const Content> contents) {
    double last = 0;
    for (std::size_t j = 0; j < std::min(line.cells.size(), contents.size()); ++j) {
      if (contents[j] != Content::numbers || is_missing(line.cells[j])) continue;
      if (!is_number(line.cells[j])) {
        typos += line.cells[j].find_first_of("0123456789-.") == 0 ? 1 : 0;
        if (texts++ == 0) first_text = static_cast<Index>(j);
        continue;
      }
      const double value = number_in(line.cells[j], DecimalMark::point).value_or(0.5);
      if (numbers == 1) step = value - last;
      counts_up = counts_up && value == std::floor(value) && step > 0 && (numbers == 0 || value == last + step);
      last = value;
      ++numbers;
    }
  }
};

class HeaderSearch {
 public:
  HeaderSearch(const LineReader& reader, std::span<const Line> lines, Layout& layout)
      : reader_(reader), lines_(lines), layout_(layout) {}

  /// Sets the names, and returns how many lines stand before the data.
  std::size_t run(std::optional<bool> has_header) {
    const auto first_data = std::find_if(lines_.begin(), lines_.end(), [&](const Line& line) { return is_data(line); });
    const Line* header = nullptr;
    auto after_headers = lines_.begin();
    for (auto line = lines_.begin(); line != first_data && has_header != false; ++line) {
      if (!could_be_header(*line)) continue;
      if (header != nullptr && is_flawed_row(*header, line)) break;
      const Line* other =
          header != nullptr && is_second_header(*header, *line) ? &*line : std::exchange(header, &*line);
      if (other != nullptr && (other == &*line || std::ssize(other->cells) >= layout_.width()))
        layout_.warnings.push_back(fmt::format("line {} was taken for {}, and left out", other->number,
                                               other == &*line ? "a second header" : "a title"));
      after_headers = line + 1;
      if (first_data == lines_.end()) break;
    }
    const auto is_title = [&](const Line& line) {
      return !is_data(line) && !(has_header == false && could_be_header(line)) && !is_damaged(line);
    };
    auto body = header != nullptr ? after_headers : std::find_if_not(lines_.begin(), lines_.end(), is_title);
    if (body == lines_.end() && header == nullptr) body = lines_.begin();
    if (header == nullptr && has_header != false && (has_header || is_numbered_header(body))) header = &*body++;
    if (header != nullptr) adopt(*header);
    if (header == nullptr && body != lines_.begin() && body[-1].cells.size() > 1 && !body[-1].text.starts_with('#')) {
      layout_.warnings.push_back(fmt::format("line {} was taken for a title, since it does not have {} cells",
                                             body[-1].number, layout_.width()));
    }
    return static_cast<std::size_t>(body - lines_.begin());
  }

 private:
  /// Under a full header, a line is data if it has a number, no text among the numbers, or a text that recurs.
  [[nodiscard]] bool is_flawed_row(const Line& header, std::span<const Line>::iterator line) const {
    const Tally tally(*line, layout_.contents);
    if (tally.numbers > 0 || std::ssize(header.cells) < layout_.width()) return tally.numbers > 0;
    const auto shares_text = [&](const Line& row) {
      for (std::size_t j = 0; j < std::min(row.cells.size(), line->cells.size()); ++j) {
        if (!row.cells[j].empty() && row.cells[j] == line->cells[j]) return true;
      }
      return false;
    };
    return tally.texts == 0 || std::any_of(line + 1, lines_.end(), shares_text);
  }

  /// Of a title and a header the later is the header, but not of a header and a row of units.
  [[nodiscard]] bool is_second_header(const Line& first, const Line& second) const {
    const auto is_distinct = [](const Line& line) {
      return std::set(line.cells.begin(), line.cells.end()).size() == line.cells.size();
    };
    const auto is_prose = [&](const Line& line) {
      return line.text.starts_with('#') || line.text.find(std::string{layout_.separator, ' '}) != std::string::npos;
    };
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

  [[nodiscard]] bool is_data(const Line& line) const {
    const Tally tally(line, layout_.contents);
    return std::ssize(line.cells) >= layout_.width() && tally.numbers > tally.texts &&
           !is_comment(line.text, layout_.separator);
  }

  [[nodiscard]] bool is_damaged(const Line& line) const {
    const auto numbers = static_cast<std::size_t>(std::count_if(line.cells.begin(), line.cells.end(), is_number));
    const auto filled =
        line.cells.size() - static_cast<std::size_t>(std::count_if(line.cells.begin(), line.cells.end(), is_missing));
    const Tally tally(line, layout_.contents);
    const bool has_typos = tally.numbers > 0 && tally.texts == tally.typos && std::ssize(line.cells) >= layout_.width();
    const bool is_lone_fraction = line.text.ends_with(layout_.separator) && line.text.find('.') != std::string::npos;
    return (has_typos || 2 * numbers > filled) && (line.cells.size() > 1 || is_lone_fraction) &&
           !is_comment(line.text, layout_.separator);
  }

  [[nodiscard]] bool could_be_header(const Line& line) const {
    const Index width = std::ssize(line.cells);
    const Tally tally(line, layout_.contents);
    const bool has_numbers =
        std::find(layout_.contents.begin(), layout_.contents.end(), Content::numbers) != layout_.contents.end();
    const bool may_lack_one = width > 1 || layout_.contents.front() == Content::text;
    const bool lacks_one =
        width == layout_.width() - 1 && may_lack_one && (line.text.ends_with(layout_.separator) || has_index());
    const bool has_truths = std::any_of(line.cells.begin(), line.cells.end(),
                                        [](const std::string& cell) { return truth_value(cell).has_value(); });
    return (width >= layout_.width() || lacks_one) && !is_damaged(line) && !(has_truths && tally.texts == 0) &&
           (!has_numbers || lacks_one || tally.texts > 0);
  }

  /// Years, wavelengths, or the 0, 1, 2 that pandas writes. Any other mixture of text and numbers is ambiguous.
  bool is_numbered_header(std::span<const Line>::iterator line) {
    const Tally tally(*line, layout_.contents);
    const auto number = std::find_if(line->cells.begin(), line->cells.end(), is_number);
    const double start = number != line->cells.end() ? number_in(*number, DecimalMark::point).value_or(-1) : -1;
    const auto alike =
        std::count_if(line + 1, lines_.end(), [&](const Line& row) { return Tally(row, layout_.contents).counts_up; });
    const bool has_fractions =
        std::any_of(line + 1, lines_.end(), [](const Line& row) { return row.text.find('.') != std::string::npos; });
    const bool starts_well =
        tally.step == 1 && (start >= 1800 || (start == 0 && (has_fractions || tally.numbers >= 5)));
    const bool is_telling = tally.texts > 0 || starts_well || (start >= 100 && has_fractions);
    if (tally.counts_up && tally.numbers >= 3 && 2 * alike < lines_.end() - line - 1 && is_telling) {
      layout_.warnings.push_back(fmt::format(
          "line {} counts upwards, so it was taken for the header; if it is data, set header to false", line->number));
      return true;
    }
    if (tally.texts == 0) return false;
    reader_.fail_at(
        line->number, ErrorCode::file_format,
        fmt::format("column {} is {}, which is not a number; if this line is the header, set header to true",
                    tally.first_text + 1, in_quotes(line->cells[static_cast<std::size_t>(tally.first_text)])));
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
};

std::optional<DecimalMark> find_decimal_mark(std::span<const Line> rows, std::span<const Content> contents) {
  Index points = 0;
  Index commas = 0;
  for (const Line& row : rows) {
    for (std::size_t j = 0; j < std::min(row.cells.size(), contents.size()); ++j) {
      if (contents[j] != Content::numbers || row.cells[j].find_first_of(".,") == std::string::npos) continue;
      const bool with_point = number_in(row.cells[j], DecimalMark::point).has_value();
      if (with_point != number_in(row.cells[j], DecimalMark::comma).has_value()) ++(with_point ? points : commas);
    }
  }
  if (points + commas == 0) return std::nullopt;
  return commas > points ? DecimalMark::comma : DecimalMark::point;
}

}  // namespace

std::string Layout::describe(Index column) const {
  const bool is_named = column < std::ssize(names) && !names[static_cast<std::size_t>(column)].empty();
  return fmt::format("column {}{}", column + 1,
                     is_named ? " (" + in_quotes(names[static_cast<std::size_t>(column)]) + ")" : "");
}

void Layout::reject_missing(std::string_view cell, Index column) const {
  reject_line("{} has a missing value{}; fill it in, or remove the row", describe(column),
              cell.empty() ? "" : ", " + in_quotes(cell));
}

double Layout::number(const std::string& cell, Index column) const {
  if (is_missing(cell)) reject_missing(cell, column);
  const std::optional<double> with_point = number_in(cell, DecimalMark::point);
  const std::optional<double> with_comma = number_in(cell, DecimalMark::comma);
  std::optional<double> value = decimal == DecimalMark::comma || (!decimal && !with_point) ? with_comma : with_point;
  if (!value && (with_point || with_comma)) {
    reject_line("{} is {}, but the other numbers have a decimal {}", describe(column), in_quotes(cell),
                with_point ? "comma" : "point");
  }
  const bool is_usual = separator != ';' && cell.find(',') == std::string::npos;
  if (!decimal && with_point && with_comma && *with_point != *with_comma && !is_usual)
    reject_line("{} is {}, which is ambiguous: {} or {}; set decimal to point or comma", describe(column),
                in_quotes(cell), *with_point, *with_comma);
  if (!value) value = truth_value(cell);
  if (!value) reject_line("{} is {}, which is not a number", describe(column), in_quotes(cell));
  if (!std::isfinite(*value))
    throw LineError(ErrorCode::non_finite,
                    fmt::format("{} is {}, but must be finite", describe(column), in_quotes(cell)));
  return *value;
}

void for_each_first_row(const LineReader& reader, const Layout& layout, FunctionRef<void(std::string_view)> parse) {
  for (const Line& line : layout.first_rows) {
    try {
      parse(line.text);
    } catch (const LineError& error) {
      reader.fail_at(line.number, error.code(), error.what());
    }
  }
}

bool is_comment(std::string_view line, char separator) {
  return line.starts_with('#') && (line.starts_with("# ") || line.find(separator) == std::string_view::npos) &&
         !is_missing(line);
}

Layout find_layout(LineReader& reader, const DatasetOptions& options, bool has_ids) {
  std::vector<Line> lines = read_first_lines(reader);
  Layout layout;
  // Excel obeys a first line of "sep=;".
  const bool is_declared =
      !lines.empty() && lines.front().text.size() == 5 && equal_but_for_case(lines.front().text.substr(0, 4), "sep=");
  layout.separator = is_declared ? lines.front().text.back() : find_separator(lines);
  if (options.separator) layout.separator = separators[static_cast<std::size_t>(*options.separator)];
  if (is_declared) lines.erase(lines.begin());
  for (Line& line : lines) {
    // NumPy puts "# " before its header.
    const std::string_view text = std::string_view(line.text).substr(line.text.starts_with("# ") ? 2 : 0);
    line.cells = split(text, layout.separator).value_or(std::vector{line.text});
  }
  std::erase_if(lines, [](const Line& line) { return line.cells.empty(); });
  if (lines.empty()) reader.fail_here(ErrorCode::file_format, "there is no data");
  layout.contents = find_contents(lines);
  std::optional<bool> has_header = options.header;
  if (has_ids && !has_header &&
      std::find(layout.contents.begin(), layout.contents.end(), Content::numbers) == layout.contents.end())
    has_header = equal_but_for_case(lines.front().cells.front().substr(0, 4), "user");
  // A pivot table has an empty corner, and any ids beside it.
  const auto lacks_first = [](const Line& line) { return line.cells.front().empty(); };
  if (has_ids && !has_header && lacks_first(lines.front()) && std::none_of(lines.begin() + 1, lines.end(), lacks_first))
    has_header = true;
  const auto skipped = static_cast<Index>(HeaderSearch(reader, lines, layout).run(has_header));
  lines.erase(lines.begin(), lines.begin() + skipped);
  layout.decimal = options.decimal ? options.decimal : find_decimal_mark(lines, layout.contents);
  if (lines.empty()) reader.fail_here(ErrorCode::file_format, "there is a header, but no data");
  const auto is_hidden_row = [&](const Line& line) {
    return is_comment(line.text, layout.separator) && std::ssize(line.cells) == layout.width() &&
           layout.contents.front() == Content::text && std::any_of(line.cells.begin(), line.cells.end(), is_number);
  };
  if (const auto hidden = std::find_if(lines.begin(), lines.end(), is_hidden_row); hidden != lines.end())
    layout.warnings.push_back(fmt::format(
        "line {} and those like it start with '# ', and were left out; quote a name that does", hidden->number));
  layout.first_rows = std::move(lines);
  for (std::string& name : layout.names) layout.is_legacy |= convert_legacy_text(name);
  return layout;
}

}  // namespace orthant::csv
