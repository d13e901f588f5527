// The separator that gives the most numbers is usually right. But a space and a comma also occur inside cells, and
// cutting a date or a decimal fraction in two makes numbers too. So it gives way to one that fits more of the lines.
#include "io/csv/separator.hpp"

#include <algorithm>

namespace orthant::csv {
namespace {

/// The cells of a line, and their number with the empty ones at its end.
struct Cut {
  std::vector<std::string> cells;
  std::size_t width = 0;

  Cut(std::string_view line, char separator) : cells(split(line, separator).value_or(std::vector<std::string>())) {
    const bool may_end_empty = line.ends_with(separator) || line.ends_with(' ') || line.ends_with('"');
    width = may_end_empty && !cells.empty() ? std::max(cells.size(), count_cells(line, separator)) : cells.size();
  }
};

/// What some rows look like under one separator.
struct Trial {
  char separator;
  double score = 0;
  Index texts = 0;
  std::size_t width = 0;  ///< 0 unless all rows have the same, of two or more.
  bool has_commas_only_in_numbers = true;

  Trial(std::span<const Line> rows, char tried) : separator(tried) {
    // A row of several cells beats one of none, and a row of several numbers beats a single one.
    constexpr double for_cells = 0.01;
    constexpr double for_single_number = 0.9;
    for (const Line& row : rows) {
      const auto [cells, own_width] = Cut(row.text, separator);
      const Index numbers = std::count_if(cells.begin(), cells.end(), is_number);
      const Index filled = std::ssize(cells) - std::count(cells.begin(), cells.end(), "");
      if (cells.size() > 1) score += for_cells + static_cast<double>(numbers) / static_cast<double>(filled);
      if (cells.size() == 1 && numbers == 1 && separator == ';') score += for_single_number;
      texts += filled - numbers;
      width = own_width > 1 && (&row == rows.data() || own_width == width) ? own_width : 0;
      for (const std::string& cell : cells)
        has_commas_only_in_numbers &= cell.find(',') == std::string::npos || is_number(cell);
    }
  }

  /// Between blanks, R's header has no name for the row names.
  [[nodiscard]] bool fits(const Line& line) const {
    const std::size_t cells = Cut(line.text, separator).width;
    return cells > 1 && (cells == width || (separator == ' ' && cells + 1 == width));
  }
};

/// How many more of the first lines, among which is any header, fit the rival than fit the favourite.
Index lead_in_lines(const Trial& rival, const Trial& favourite, std::span<const Line> lines) {
  const auto is_spaced = [&](const Line& line) {
    return line.text.find(std::string{rival.separator, ' '}) != std::string::npos;
  };
  Index lead = 0;
  for (const Line& line : lines.first(std::min(lines.size(), lines_before_data))) {
    const bool is_prose = is_spaced(line) && !is_spaced(lines.back()) && favourite.texts < rival.texts;
    lead += (rival.fits(line) && !is_prose ? 1 : 0) - (favourite.fits(line) ? 1 : 0);
  }
  return lead;
}

}  // namespace

char find_separator(std::span<const Line> lines, std::vector<std::string>& warnings) {
  constexpr std::size_t most_rows = 10;
  const std::span<const Line> rows = lines.last(std::min((lines.size() + 1) / 2, most_rows));
  std::vector<Trial> trials;
  for (const char separator : separators) {
    const auto has_it = [&](const Line& row) { return row.text.find(separator) != std::string::npos; };
    // A semicolon also stands for a single column, and a space for a tab.
    if (separator == ';' || std::ranges::any_of(rows, has_it) || (separator == ' ' && trials.front().separator == '\t'))
      trials.emplace_back(rows, separator);
  }
  const Trial& favourite = *std::ranges::max_element(trials, {}, &Trial::score);
  if (favourite.score == 0) return ';';
  const bool is_inside_cells = favourite.separator == ' ' || (favourite.separator == ',' && favourite.texts > 0);
  for (const Trial& rival : trials) {
    if (!is_inside_cells || &rival == &favourite || rival.width == 0) continue;
    const Index lead = lead_in_lines(rival, favourite, lines);
    if (rival.separator == ' ') {
      if (lead > 0 && rival.score >= favourite.score) return ' ';
      continue;
    }
    if (lead > 0 || (lead == 0 && rival.separator != ',' && rival.has_commas_only_in_numbers)) return rival.separator;
    if (lead < 0 || favourite.separator != ' ' || favourite.texts < rival.texts) continue;
    if (std::ranges::all_of(rows, [&](const Line& row) { return favourite.fits(row); })) {
      warnings.push_back(fmt::format(
          "the cells were split at '{}', though spaces would do too; if they are meant, set separator to space",
          rival.separator));
    }
    return rival.separator;
  }
  return favourite.separator;
}

}  // namespace orthant::csv
