#include "io/csv/cells.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/csv/records.hpp"

namespace orthant::csv {
namespace {

constexpr std::string_view no_break_space = "\xC2\xA0";

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  const bool is_there = text.starts_with(prefix);
  if (is_there) text.remove_prefix(prefix.size());
  return is_there;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view trimmed(std::string_view text) {
  while (remove_prefix(text, " ") || remove_prefix(text, "\t") || remove_prefix(text, no_break_space)) continue;
  while (text.ends_with(' ') || text.ends_with('\t') || text.ends_with('\x1A') || text.ends_with(no_break_space))
    text.remove_suffix(text.ends_with(no_break_space) ? 2 : 1);
  return text;
}

/// Removes a mark between thousands, if three digits follow it.
bool remove_grouping(std::string_view& text, DecimalMark mark) {
  const std::string_view other = mark == DecimalMark::point ? "," : ".";
  for (const std::string_view grouping :
       std::array<std::string_view, 7>{other, " ", "'", no_break_space, "\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"}) {
    std::string_view rest = text;
    if (!remove_prefix(rest, grouping) || std::find_if_not(rest.begin(), rest.end(), is_digit) - rest.begin() != 3)
      continue;
    text = rest;
    return true;
  }
  return false;
}

void unify_line_breaks(std::string& text) {
  std::size_t length = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] != '\r' || text[k + 1] != '\n') text[length++] = text[k] == '\r' ? '\n' : text[k];
  }
  text.resize(length);
}

}  // namespace

[[gnu::flatten]] std::string take_cell(std::string_view& line, char separator, bool& is_closed) {
  while (line.starts_with(' ') || (line.starts_with('\t') && separator != '\t')) line.remove_prefix(1);
  std::string cell;
  for (bool is_open = remove_prefix(line, "\""); is_open;) {
    const std::size_t quote = line.find('"');
    is_closed = quote != std::string_view::npos;
    cell += line.substr(0, quote);
    line.remove_prefix(is_closed ? quote + 1 : line.size());
    is_open = remove_prefix(line, "\"");
    if (is_open) cell += '"';
  }
  const std::size_t end = std::min(
      separator == ' ' ? line.find_first_of(" \t") : (separator == ':' ? line.find("::") : line.find(separator)),
      line.size());
  if (std::ranges::any_of(cell, [](char c) { return c == '\n' || c == '\r'; })) {
    // If text follows the closing quote, that was a second stray one, and the lines between are rows of their own.
    if (!trimmed(line.substr(0, end)).empty()) is_closed = false;
    unify_line_breaks(cell);
  }
  cell += line.substr(0, end);
  line.remove_prefix(std::min(end + (separator == ':' ? 2 : 1), line.size()));
  std::string_view text = trimmed(cell);
  if (text.starts_with('\'') && is_formula(text.substr(1))) text.remove_prefix(1);
  return std::string(text);
}

std::optional<std::vector<std::string>> split(std::string_view line, char separator) {
  std::vector<std::string> cells;
  bool is_closed = true;
  while (!line.empty()) cells.push_back(take_cell(line, separator, is_closed));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return is_closed ? std::optional(std::move(cells)) : std::nullopt;
}

std::size_t count_cells(std::string_view line, char separator) {
  std::size_t count = 0;
  bool is_closed = true;
  while (line.ends_with(' ') || (line.ends_with('\t') && separator == ' ')) line.remove_suffix(1);
  const bool ends_empty = line.ends_with(separator);
  for (; !line.empty(); ++count) static_cast<void>(take_cell(line, separator, is_closed));
  return count + (ends_empty ? 1 : 0);
}

std::string in_lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

bool is_quantity(std::string_view cell) {
  const std::size_t first = cell.find_first_of("0123456789");
  if (first == std::string_view::npos) return false;
  const std::size_t end = cell.find_last_of("0123456789") + 1;
  const std::string_view digits = cell.substr(first, end - first);
  const auto is_sign = [](std::string_view text) {
    constexpr std::array signs{"%", "$", "\xE2\x82\xAC", "\xC2\xA3", "\xC2\xA5", "\x80", "\xA3"};
    return text.size() <= 5 && std::any_of(signs.begin(), signs.end(),
                                           [&](const char* sign) { return text.find(sign) != std::string_view::npos; });
  };
  const auto is_letter = [](char c) { return (c | ' ') >= 'a' && (c | ' ') <= 'z'; };
  const bool has_unit = (first == 0 || (first == 1 && !is_letter(cell[0]))) &&
                        (digits.find_first_of(".,") != std::string_view::npos || cell.substr(end).starts_with(' ')) &&
                        cell.size() - end <= 4;
  return is_number(digits) && (is_sign(cell.substr(0, first)) || is_sign(cell.substr(end)) || has_unit);
}

bool equal_but_for_case(std::string_view a, std::string_view b) {
  const auto capital = [](char c) { return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](char p, char q) { return capital(p) == capital(q); });
}

bool is_missing(std::string_view cell) {
  constexpr std::array marks{"", "NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "?"};
  return std::any_of(marks.begin(), marks.end(), [&](const char* mark) { return equal_but_for_case(cell, mark); });
}

bool is_spreadsheet_error(std::string_view cell) {
  constexpr std::array errors{"#DIV/0!", "#VALUE!", "#REF!",  "#NAME?", "#NUM!",
                              "#NULL!",  "#SPILL!", "#CALC!", "#ERROR!"};
  return std::ranges::any_of(errors, [&](const char* error) { return cell == error; });
}

bool is_failed_number(std::string_view cell) {
  constexpr std::array words{"nd",  "n.d.",         "n.d",           "n/d",    "n.a.", "n.a",    "bdl",
                             "lod", "loq",          "<lod",          "<loq",   "<dl",  "trace",  "none",
                             "nil", "missing",      "unknown",       "error",  "err",  "failed", "pending",
                             "tbd", "not measured", "not available", "no data"};
  if (is_spreadsheet_error(cell) ||
      std::ranges::any_of(words, [&](const char* word) { return equal_but_for_case(cell, word); }))
    return true;
  for (const std::string_view sign :
       {"<=", ">=", "<", ">", "~", "\u2264", "\u2265", "\u2248", "ca.", "about ", "approx. ", "approx ", "under ",
        "over ", "below ", "above ", "less than ", "more than "}) {
    if (remove_prefix(cell, sign)) return is_number(trimmed(cell)) || is_quantity(trimmed(cell));
  }
  return false;
}

std::optional<double> truth_value(std::string_view cell) {
  if (equal_but_for_case(cell, "true")) return 1;
  return equal_but_for_case(cell, "false") ? std::optional(0.0) : std::nullopt;
}

std::optional<double> number_in(std::string_view cell, DecimalMark mark) {
  if (const std::optional<double> usual = plain_number(cell, mark == DecimalMark::point ? '.' : ',')) return usual;
  std::string plain = remove_prefix(cell, "-") || remove_prefix(cell, "\xE2\x88\x92") ? "-" : "";
  if (plain.empty()) remove_prefix(cell, "+");
  if (cell.starts_with('-')) return std::nullopt;
  const auto take_digits = [&] {
    const auto count = static_cast<std::size_t>(std::find_if_not(cell.begin(), cell.end(), is_digit) - cell.begin());
    plain += cell.substr(0, count);
    cell.remove_prefix(count);
    return count;
  };
  const bool starts_with_zero = cell.starts_with('0');
  const std::size_t leading = take_digits();
  while (leading >= 1 && leading <= 3 && !starts_with_zero && remove_grouping(cell, mark)) take_digits();
  if (remove_prefix(cell, mark == DecimalMark::point ? "." : ",")) plain += '.';
  if (cell.find_first_of(".,") != std::string_view::npos) return std::nullopt;
  for (const char c : cell) plain += c == 'D' || c == 'd' ? 'e' : c;
  constexpr std::size_t least_decimals = 3;  // with fewer, 0.5-100 is more likely a range
  restore_exponent_letter(plain, least_decimals);
  double value = 0;
  const char* end = plain.data() + plain.size();
  const auto [stop, error] = fast_float::from_chars(plain.data(), end, value);
  return error != std::errc::invalid_argument && stop == end && !std::isnan(value) ? std::optional(value)
                                                                                   : std::nullopt;
}

bool is_formula(std::string_view text) {
  while (text.starts_with('\'')) text.remove_prefix(1);
  return text.find_first_of("=+-@\t\r") == 0 && !is_number(text);
}

std::string as_cell(std::string_view text) {
  std::string cell = is_formula(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of("\",;|#\t\r\n") == std::string_view::npos && !is_remark(text, ',') ? cell
                                                                                               : '"' + cell + '"';
}

}  // namespace orthant::csv
