// The cells of a CSV line, and the ways in which people spell numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "orthant/io/dataset.hpp"

namespace orthant::csv {

/// In the order of Separator, which is also that of preference. A space stands for any run of blanks, and a colon for
/// two.
inline constexpr std::string_view separators = "\t;,| :";

/// Removes the first cell and its separator from `line`, and returns it without quotes and padding.
/// `is_closed` becomes false if its quote never ends.
[[nodiscard]] std::string take_cell(std::string_view& line, char separator, bool& is_closed);
/// Without the empty cells at the end. None at all if a quote never ends.
[[nodiscard]] std::optional<std::vector<std::string>> split(std::string_view line, char separator);
/// With the empty cells at the end.
[[nodiscard]] std::size_t count_cells(std::string_view line, char separator);

/// Empty, NA, NaN and the like.
[[nodiscard]] bool is_missing(std::string_view cell);
/// #DIV/0! and the like.
[[nodiscard]] bool is_spreadsheet_error(std::string_view cell);
/// What is written where a number could not be had: <0.1, n.d., #DIV/0! and the like.
[[nodiscard]] bool is_failed_number(std::string_view cell);
/// 1 for TRUE and 0 for FALSE.
[[nodiscard]] std::optional<double> truth_value(std::string_view cell);

/// The value, which may be infinite, if the cell is a number under this mark. Thousands may be grouped.
[[nodiscard]] std::optional<double> number_in(std::string_view cell, DecimalMark mark);
[[nodiscard]] inline bool is_number(std::string_view cell) {
  return number_in(cell, DecimalMark::point) || number_in(cell, DecimalMark::comma);
}

/// Whether a spreadsheet would take the text for a formula.
[[nodiscard]] bool is_formula(std::string_view text);
/// In quotes if need be, and never a formula.
[[nodiscard]] std::string as_cell(std::string_view text);
[[nodiscard]] bool equal_but_for_case(std::string_view a, std::string_view b);

[[nodiscard]] std::string in_lower_case(std::string text);
/// A number with a percent sign, a currency or a short unit.
[[nodiscard]] bool is_quantity(std::string_view cell);

}  // namespace orthant::csv
