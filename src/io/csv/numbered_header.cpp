// Numbers that name columns are in order, and unlike the numbers beneath them.
#include <algorithm>

#include "core/scalar.hpp"
#include "io/csv/header.hpp"

namespace orthant::csv {
namespace {

constexpr double first_year = 1800;
constexpr double last_year = 2200;
/// Fewer rows than this show no range or spelling that a line could depart from.
constexpr Index telling_rows = 2;

bool is_whole(double value) { return value == std::floor(value); }
bool is_year(double value) { return is_whole(value) && value >= first_year && value <= last_year; }
bool is_bare_integer(std::string_view cell) { return cell.find_first_not_of("+-0123456789") == std::string_view::npos; }

std::optional<double> value_in(const Line& line, std::size_t column) {
  const std::optional<double> with_point = number_in(line.cell(column), DecimalMark::point);
  return with_point ? with_point : number_in(line.cell(column), DecimalMark::comma);
}

/// What a line holds in the columns of numbers.
struct Series {
  std::vector<std::size_t> columns;
  std::vector<double> values;
  bool has_words = false;

  Series(const Line& line, std::span<const Content> contents) {
    for (std::size_t j = 0; j < contents.size(); ++j) {
      if (contents[j] != Content::numbers || is_missing(line.cell(j))) continue;
      const std::optional<double> value = value_in(line, j);
      has_words = has_words || !value;
      if (!value) continue;
      columns.push_back(j);
      values.push_back(*value);
    }
  }

  [[nodiscard]] bool is_ordered() const {
    return std::ranges::adjacent_find(values, std::greater_equal()) == values.end() ||
           std::ranges::adjacent_find(values, std::less_equal()) == values.end();
  }
  /// That of whole numbers in equal steps, and else 0.
  [[nodiscard]] double step() const {
    const double first = values.size() > 1 ? values[1] - values[0] : 0;
    const auto departs = [&](double a, double b) { return b - a != first; };
    return std::ranges::all_of(values, is_whole) && std::ranges::adjacent_find(values, departs) == values.end() ? first
                                                                                                                : 0;
  }
  [[nodiscard]] bool are_years() const { return !values.empty() && std::ranges::all_of(values, is_year); }
};

/// Whether the line's number lies further outside the range of the rows than that range is wide.
bool is_far_out(double value, std::span<const Line> rows, std::size_t column) {
  double low = infinity;
  double high = -infinity;
  for (const Line& row : rows) {
    low = std::min(low, value_in(row, column).value_or(low));
    high = std::max(high, value_in(row, column).value_or(high));
  }
  return value < low - (high - low) || value > high + (high - low);
}

/// Whether the line has a bare integer where every row has a fraction or an exponent.
bool is_spelt_apart(const Line& line, std::span<const Line> rows, std::size_t column) {
  const auto is_bare = [&](const Line& row) { return !row.cell(column).empty() && is_bare_integer(row.cell(column)); };
  return is_bare(line) && std::ranges::none_of(rows, is_bare);
}

/// pandas leaves the corner above its index empty.
bool has_index_beneath(const Line& line, std::span<const Line> rows, const Layout& layout) {
  const auto is_own_position = [&](const Line& row) { return row.cell(0) == std::to_string(&row - rows.data()); };
  return line.cell(0).empty() &&
         (layout.contents.front() == Content::text || std::ranges::all_of(rows, is_own_position));
}

}  // namespace

FirstLine judge_numbered_line(const Line& line, std::span<const Line> rows, const Layout& layout) {
  const Series first(line, layout.contents);
  if (first.values.empty() || rows.empty() || !first.is_ordered()) return FirstLine::data;
  const Index count = std::ssize(first.values);
  const double step = first.step();
  const double start = first.values.front();
  const bool counts_from_zero = start == 0 && (count == 1 || step == 1);
  if (counts_from_zero && has_index_beneath(line, rows, layout)) return FirstLine::header;

  const auto holds_in_each_column = [&](const auto& test) {
    return std::ssize(rows) >= telling_rows && std::ranges::all_of(first.columns, test);
  };
  const bool is_spelt_otherwise = holds_in_each_column([&](std::size_t j) { return is_spelt_apart(line, rows, j); });
  if (layout.purpose == Purpose::matrix) {
    const bool is_from_pandas = counts_from_zero && count > 1 && is_spelt_otherwise && layout.separator != ' ';
    return is_from_pandas ? FirstLine::likely_header : FirstLine::data;
  }

  const auto is_rare = [&](const auto& test) {
    return 2 * std::ranges::count_if(rows, [&](const Line& row) { return test(Series(row, layout.contents)); }) <
           std::ssize(rows);
  };
  const bool is_out_of_range =
      holds_in_each_column([&](std::size_t j) { return is_far_out(*value_in(line, j), rows, j); });
  const bool has_fractions =
      std::ranges::any_of(rows, [](const Line& row) { return row.text.find('.') != std::string::npos; });
  const bool counts = step != 0 && is_rare([&](const Series& row) { return row.step() * step > 0; });
  const bool has_years = first.are_years() && is_rare([](const Series& row) { return row.are_years(); });

  // Two numbers are always in order, and three often by chance, so the fewer there are the more else must speak for it.
  constexpr Index short_series = 3;
  constexpr Index long_series = 5;
  constexpr double least_wavelength = 100;
  const bool stands_apart = is_out_of_range || is_spelt_otherwise;
  const bool is_of_years = has_years && (count > 1 ? first.has_words || stands_apart || std::abs(step) == 1
                                                   : is_out_of_range && is_spelt_otherwise);
  const bool starts_well =
      step == 1 && (start >= first_year || (start == 0 && (has_fractions || count >= long_series)) ||
                    (start == 1 && is_spelt_otherwise));
  const bool is_of_counts = counts && step > 0 && count >= short_series &&
                            (first.has_words || starts_well || (start >= least_wavelength && has_fractions));
  const bool is_of_measures =
      count >= long_series && is_out_of_range && is_rare([](const Series& row) { return row.is_ordered(); });
  if (is_of_years || is_of_counts || is_of_measures) return FirstLine::likely_header;
  const bool is_suspect =
      count > 1 ? (is_out_of_range && std::ssize(rows) > telling_rows) || (is_spelt_otherwise && step != 0)
                : has_years && stands_apart;
  return is_suspect && layout.purpose == Purpose::samples ? FirstLine::doubtful_data : FirstLine::data;
}

}  // namespace orthant::csv
