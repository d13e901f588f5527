#include "io/csv/row_numbers.hpp"

#include <algorithm>
#include <charconv>

#include "core/tables.hpp"

namespace orthant::csv {
namespace {

/// In lower case, without spaces and punctuation.
std::string bare_name(const std::string& name) {
  std::string bare = in_lower_case(name);
  std::erase_if(bare, [](char c) { return std::string_view(" _-.:#/").find(c) != std::string_view::npos; });
  return bare;
}

/// What R, pandas and their kin call an index that had no name. It need not count, as the rows may be a selection.
bool is_name_of_index(const std::string& name) {
  constexpr auto names = choice_names("rownames", "rowname", "level0", "indexlevel0");
  return std::ranges::count(names, bare_name(name)) > 0 || name.starts_with("Unnamed: 0") || name == "...1";
}

/// Such as "id", "No.", "#", "row_number" or "PassengerId".
bool is_name_of_counter(const std::string& name) {
  constexpr auto names = choice_names("", "row", "rows", "rn", "line", "obs", "observation", "case", "record", "sample",
                                      "subject", "entry", "serial", "seq", "sn", "n°", "nº", "№");
  constexpr auto endings = choice_names("id", "index", "idx", "no", "nr", "num", "number");
  constexpr auto stems = choice_names("s", "sl", "sr", "lfd");
  const std::string bare = bare_name(name);
  const auto is_ending = [&](std::string_view ending) {
    if (!bare.ends_with(ending)) return false;
    const std::string stem = bare.substr(0, bare.size() - ending.size());
    if (std::ranges::count(names, stem) + std::ranges::count(stems, stem) > 0) return true;
    // Any word may stand before an id, but "acid" is none.
    return ending == "id" && (name.ends_with("Id") || name.ends_with("ID") || name.ends_with("_id") ||
                              name.ends_with(" id") || name.ends_with(".id"));
  };
  return std::ranges::count(names, bare) > 0 || std::ranges::any_of(endings, is_ending);
}

/// Empty unless every row has one.
std::vector<Index> whole_numbers_in(const Layout& layout, std::size_t column) {
  std::vector<Index> numbers;
  for (const Line& row : layout.first_rows) {
    std::string_view cell = row.cell(column);
    if (cell.ends_with(".0")) cell.remove_suffix(2);
    const auto [stop, error] = std::from_chars(cell.begin(), cell.end(), numbers.emplace_back());
    if (error != std::errc{} || stop != cell.end() || numbers.back() < 0) return {};
  }
  return numbers;
}

}  // namespace

Numbering numbering_in(const Layout& layout, std::size_t column) {
  constexpr std::size_t least_rows = 3;  // two numbers count by chance too often
  const std::string name = layout.names.empty() ? "" : layout.names[column];
  std::vector<Index> numbers = whole_numbers_in(layout, column);
  const bool is_named_so = column == 0 && (equal_but_for_case(name, "id") || equal_but_for_case(name, "index"));
  if (numbers.empty()) return is_named_so ? Numbering::possible : Numbering::none;
  const auto counts = [&] {
    return numbers.size() >= least_rows &&
           std::ranges::adjacent_find(numbers, [](Index a, Index b) { return b - a != 1; }) == numbers.end();
  };
  const bool counts_from_start = counts() && numbers.front() <= 1;
  std::ranges::sort(numbers);
  const bool is_distinct = std::ranges::adjacent_find(numbers) == numbers.end();
  // R's read.csv calls the nameless column X, but beside a Y that is a coordinate.
  const bool is_from_r = column == 0 && (name == "X" || name == "X.1") && std::ranges::count(layout.names, "Y") == 0;
  if (is_name_of_index(name) ? is_distinct
                             : (is_from_r ? counts_from_start : !name.empty() && is_name_of_counter(name) && counts()))
    return Numbering::certain;
  return counts_from_start || is_named_so ? Numbering::possible : Numbering::none;
}

}  // namespace orthant::csv
