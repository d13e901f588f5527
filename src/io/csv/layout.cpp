#include "io/csv/layout.hpp"

#include <algorithm>
#include <map>

#include "io/csv/header.hpp"
#include "io/csv/octave.hpp"
#include "io/csv/separator.hpp"
#include "io/utf8.hpp"

namespace orthant::csv {
namespace {

/// The first records of a text: 200 that are no remarks, or fewer if they are long.
struct Opening {
  static constexpr std::size_t usual_rows = 200;
  static constexpr std::size_t usual_bytes = 1U << 17U;

  std::vector<Line> lines;
  std::size_t bytes = 0;
  bool is_full = false;
  std::optional<Line> unfinished;  ///< The first line of a last record whose quote stays open.

  Opening(std::string_view text, char separator) {
    Scanner scanner(text);
    Records records(scanner, separator);
    std::size_t rows = 0;
    for (auto record = records.next(); record; record = records.next()) {
      const Index number = scanner.lines_passed() + 1;
      bytes = static_cast<std::size_t>(record->begin() - text.begin());
      is_full = rows >= (bytes < usual_bytes ? usual_rows : lines_before_data);
      if (is_full) return;
      if (records.is_unfinished()) {
        unfinished = Line{number, std::string(Scanner(*record).line())};
        return;
      }
      lines.push_back({number, std::string(*record)});
      rows += is_remark(*record, separator) ? 0 : 1;
    }
    bytes = text.size();
  }
};

Opening peek_at_opening(LineReader& reader, char separator) {
  constexpr std::size_t most_bytes = 1U << 25U;  // half of what a reader can hold
  for (std::size_t wanted = 1;; wanted = std::min(2 * reader.peek().size(), most_bytes)) {
    const std::string_view text = reader.peek(wanted);
    Opening opening(text, separator);
    for (const Line& line : opening.lines) {
      if (line.text.find('\0') != std::string::npos)
        reader.fail_at(line.number, ErrorCode::file_format, "this is not a text file; save a spreadsheet as CSV");
    }
    if (opening.is_full || text.size() < wanted || wanted == most_bytes) return opening;
  }
}

/// What stands before a fence of Markdown is prose, unless it is longer than what follows.
void drop_prose(std::vector<Line>& lines) {
  const auto fence = std::ranges::find_if(lines, [](const Line& line) { return is_fence(line.text); });
  if (fence - lines.begin() < lines.end() - fence) lines.erase(lines.begin(), fence);
}

/// Excel obeys a first line of "sep=;".
bool declares_separator(std::span<const Line> lines) {
  return !lines.empty() && lines.front().text.size() == 5 &&
         equal_but_for_case(lines.front().text.substr(0, 4), "sep=");
}

char choose_separator(LineReader& reader, std::vector<std::string>& warnings) {
  Opening opening = peek_at_opening(reader, any_separator);
  std::vector<Line>& lines = opening.lines;
  if (declares_separator(lines)) return lines.front().text.back();
  if (opening.unfinished) lines.push_back(*opening.unfinished);
  drop_prose(lines);
  const auto is_aside = [](const Line& line) {
    return is_remark(line.text, any_separator) || line.text.find_first_not_of("\t;,| \"") == std::string::npos;
  };
  if (!std::ranges::all_of(lines, is_aside)) std::erase_if(lines, is_aside);
  return find_separator(lines, warnings);
}

std::vector<std::string> cells_of(std::string_view text, char separator) {
  // NumPy puts "# " before its header, and MATLAB's users "% ". Among commas, "% fat" is more likely a name.
  if (text.starts_with("# ") || (text.starts_with("% ") && separator == ' ')) text.remove_prefix(2);
  std::vector<std::string> cells = split(text, separator).value_or(std::vector{std::string(text)});
  const auto word = std::ranges::find_if_not(cells, is_number);
  if (word != cells.begin() && cells.end() - word > 1 && starts_trailing_comment(word[0], word[1], separator))
    cells.erase(word, cells.end());
  return cells;
}

/// Without those that have no cells.
std::vector<Line> read_first_lines(LineReader& reader, char separator) {
  Opening opening = peek_at_opening(reader, separator);
  if (opening.unfinished)
    reader.fail_at(opening.unfinished->number, ErrorCode::file_format, "a quote opens and never closes");
  reader.skip(opening.bytes);
  reader.keep_together(
      [separator](std::string_view text, std::size_t from) { return next_broken_cell(text, from, separator); });
  std::vector<Line>& lines = opening.lines;
  if (declares_separator(lines)) lines.erase(lines.begin());
  drop_prose(lines);
  for (Line& line : lines) line.cells = cells_of(line.text, separator);
  std::erase_if(lines, [](const Line& line) { return line.cells.empty(); });
  return std::move(lines);
}

/// Moves the lines that pass a test to the remarks.
void set_aside(std::vector<Line>& lines, std::vector<Line>& remarks, const auto& test) {
  std::ranges::copy_if(lines, std::back_inserter(remarks), test);
  std::erase_if(lines, test);
}

/// Such as "# rows: 4".
bool is_key_and_value(const Line& remark) { return remark.text.find(": ") != std::string::npos; }

/// The last remark above the data that has a word for each column. Units under it are in brackets, or repeat.
const Line* find_commented_header(std::span<const Line> remarks, const Line& first, const Layout& layout) {
  const Line* header = nullptr;
  for (const Line& remark : remarks) {
    const Index width = std::ssize(remark.cells);
    const bool fits = width >= layout.width() &&
                      width <= std::max(layout.width(), static_cast<Index>(count_cells(first.text, layout.separator)));
    const bool is_comment = remark.text.starts_with('#') || remark.text.starts_with('%');
    if (remark.number > first.number || !fits || !is_comment || is_key_and_value(remark) ||
        std::ranges::any_of(remark.cells, is_number))
      continue;
    const bool is_units =
        remark.cell(0).find_first_of("([") == 0 || std::ranges::adjacent_find(remark.cells) != remark.cells.end();
    if (header == nullptr || !is_units) header = &remark;
  }
  return header;
}

/// Whether the first line of ratings is a header, where their ids leave the usual signs unclear.
std::optional<bool> has_header_over_ids(std::span<const Line> lines, const Layout& layout) {
  if (std::ranges::count(layout.contents, Content::numbers) == 0)
    return equal_but_for_case(lines.front().cells.front().substr(0, 4), "user");
  // A pivot table has an empty corner, and any ids beside it.
  const auto lacks_first = [](const Line& line) { return line.cells.front().empty(); };
  const bool has_corner = lacks_first(lines.front()) && std::none_of(lines.begin() + 1, lines.end(), lacks_first);
  return has_corner ? std::optional(true) : std::nullopt;
}

void warn_of_hidden_rows(std::span<const Line> remarks, Layout& layout) {
  const auto is_hidden_row = [&](const Line& line) {
    return std::ssize(line.cells) == layout.width() && layout.contents.front() == Content::text &&
           !is_key_and_value(line) && std::ranges::any_of(line.cells, is_number);
  };
  if (const auto hidden = std::ranges::find_if(remarks, is_hidden_row); hidden != remarks.end())
    layout.warnings.push_back(fmt::format(
        "line {} and those like it start with '# ', and were left out; quote a name that does", hidden->number));
}

/// Of the later half of the lines, which no title or header is among. The width is the commonest.
std::vector<Content> find_contents(std::span<const Line> lines) {
  const auto is_data = [](const Line& line) { return std::any_of(line.cells.begin(), line.cells.end(), is_number); };
  const auto first = std::find_if(lines.begin(), lines.end(), is_data);
  lines = first != lines.end() ? std::span(first, lines.end()) : lines;
  lines = lines.last(lines.size() > 2 * lines_before_data ? lines.size() - lines_before_data : (lines.size() + 1) / 2);
  std::map<std::size_t, Index> widths;
  for (const Line& line : lines) ++widths[line.cells.size()];
  const std::size_t width =
      std::max_element(widths.rbegin(), widths.rend(), [](auto a, auto b) { return a.second < b.second; })->first;
  std::vector<Content> contents(width);
  for (std::size_t j = 0; j < width; ++j) {
    Index numbers = 0;
    Index texts = 0;
    for (const Line& line : lines) {
      if (j < line.cells.size() && !is_missing(line.cells[j])) ++(is_number(line.cells[j]) ? numbers : texts);
    }
    contents[j] = texts > numbers ? Content::text : (numbers > 0 ? Content::numbers : Content::nothing);
  }
  return contents;
}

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

bool Layout::is_remark_among_rows(std::string_view line) const {
  if (!line.starts_with('#') && !line.starts_with('%')) return is_remark(line, separator);
  const std::vector<std::string> cells = split(line, separator).value_or(std::vector{std::string(line)});
  // "% growth" may name a row, but no number starts like "#note".
  if (contents.front() != Content::numbers) {
    const bool is_row = line.starts_with('%') && std::ssize(cells) == width() && std::ranges::any_of(cells, is_number);
    return !is_row && is_remark(line, separator);
  }
  const std::string_view first = cells.front();
  const bool is_bad_value = is_missing(first) || is_spreadsheet_error(first) ||
                            first.find_first_not_of('#') == std::string_view::npos ||
                            (is_number(first.substr(1)) && (separator != ' ' || line.starts_with('%')));
  return !is_bad_value || is_remark(line, separator);
}

bool starts_trailing_comment(std::string_view cell, std::string_view next, char separator) {
  return separator == ' ' && !next.empty() && (cell == "#" || (cell == "%" && !is_number(next)));
}

Layout find_layout(LineReader& reader, const DatasetOptions& options, Purpose purpose) {
  Layout layout;
  layout.purpose = purpose;
  layout.separator = options.separator ? separators[static_cast<std::size_t>(*options.separator)]
                                       : choose_separator(reader, layout.warnings);
  std::vector<Line> lines = read_first_lines(reader, layout.separator);
  layout.announced_rows = rows_announced_by_octave(reader, lines);
  const auto is_plain = [&](const Line& line) { return !is_remark(line.text, layout.separator); };
  const auto plain_end = std::stable_partition(lines.begin(), lines.end(), is_plain);
  if (plain_end == lines.begin()) reader.fail_here(ErrorCode::file_format, "there is no data");
  layout.contents = find_contents({lines.begin(), plain_end});
  std::ranges::sort(lines, {}, &Line::number);

  // Above the data, "#id,a,b" is a header.
  std::vector<Line> remarks;
  const auto is_skipped = [&](const Line& line) { return layout.skips(line.text); };
  set_aside(lines, remarks, [&](const Line& line) {
    return is_skipped(line) && (layout.separator == ' ' || is_remark(line.text, layout.separator));
  });
  if (lines.empty()) reader.fail_here(ErrorCode::file_format, "there is no data");
  const std::optional<bool> has_header =
      purpose == Purpose::ratings && !options.header ? has_header_over_ids(lines, layout) : options.header;
  const bool is_shown = has_header == true && !options.header;
  const Line* commented = is_shown ? nullptr : find_commented_header(remarks, lines.front(), layout);
  lines.erase(lines.begin(),
              lines.begin() + static_cast<Index>(find_header(reader, lines, commented, has_header, layout)));
  set_aside(lines, remarks, is_skipped);
  if (lines.empty()) reader.fail_here(ErrorCode::file_format, "there is a header, but no data");

  warn_of_hidden_rows(remarks, layout);
  layout.decimal = options.decimal ? options.decimal : find_decimal_mark(lines, layout.contents);
  layout.padded_width = std::max(layout.width(), static_cast<Index>(count_cells(lines.front().text, layout.separator)));
  layout.first_rows = std::move(lines);
  for (std::string& name : layout.names) layout.is_legacy |= convert_legacy_text(name);
  return layout;
}

}  // namespace orthant::csv
