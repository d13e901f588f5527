#include "io/mps/fields.hpp"

#include "core/scalar.hpp"
#include "io/scanner.hpp"

namespace orthant::mps {

Fields Fields::free(std::string_view line) {
  Fields fields(line);
  Scanner scanner(line);
  while (fields.size_ < fields.items_.size() && !scanner.at_line_end()) fields.items_[fields.size_++] = scanner.word();
  return fields;
}

std::optional<Fields> Fields::fixed(std::string_view line) {
  constexpr std::array<std::pair<std::size_t, std::size_t>, 6> columns{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
  Fields fields(line);
  std::size_t done = 0;
  for (const auto& [begin, end] : columns) {
    const std::size_t first = line.find_first_not_of(' ', done);
    if (first == std::string_view::npos) break;
    if (first < begin) return std::nullopt;
    if (first < end)
      fields.items_[fields.size_++] = line.substr(first, line.find_last_not_of(' ', end - 1) + 1 - first);
    done = end;
  }
  if (line.size() > columns.back().second && line[columns.back().second] != ' ') return std::nullopt;
  return fields;
}

double parse_number(std::string_view field, const char* what) {
  Scanner scanner(field);
  const double value = scanner.real(what);
  if (!scanner.at_line_end()) reject_line("{} is {}, which is not a number", what, in_quotes(field));
  return value;
}

double parse_bound(std::string_view field, const char* what) {
  const double sign = field.starts_with('-') ? -1 : 1;
  const std::string_view rest = field.starts_with('-') || field.starts_with('+') ? field.substr(1) : field;
  if (is_keyword(rest, "INF") || is_keyword(rest, "INFINITY")) return sign * infinity;
  const double value = parse_number(field, what);
  return std::abs(value) >= 1e20 ? sign * infinity : value;
}

}  // namespace orthant::mps
