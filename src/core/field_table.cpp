#include "core/field_table.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "core/fail.hpp"

namespace orthant {
namespace {

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

bool contains(const Range& range, double number) {
  return (range.excludes_lowest ? number > range.lowest : number >= range.lowest) && number <= range.highest;
}

/// The number that the value is, or spells.
std::optional<double> as_real(const Value& value) {
  if (const auto* real = std::get_if<double>(&value)) return *real;
  if (const auto* integer = std::get_if<Index>(&value)) return static_cast<double>(*integer);
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return std::nullopt;
  double real = 0;
  const char* end = text->data() + text->size();
  const auto [stop, error] = fast_float::from_chars(text->data(), end, real);
  return error == std::errc{} && stop == end ? std::optional(real) : std::nullopt;
}

std::optional<Index> as_integer(const Value& value) {
  if (const auto* integer = std::get_if<Index>(&value)) return *integer;
  if (const auto* text = std::get_if<std::string>(&value)) {
    Index integer = 0;
    const char* end = text->data() + text->size();
    const auto [stop, error] = std::from_chars(text->data(), end, integer);
    if (error == std::errc{} && stop == end) return integer;
  }
  // Also 1e6, as long as a double holds it exactly.
  const std::optional<double> real = as_real(value);
  if (real && std::abs(*real) <= 0x1p53 && *real == std::floor(*real)) return static_cast<Index>(*real);
  return std::nullopt;
}

std::optional<bool> as_flag(const Value& value) {
  const std::string text = to_text(value);
  if (text == "true" || text == "1") return true;
  if (text == "false" || text == "0") return false;
  return std::nullopt;
}

std::vector<std::string> split_at_commas(std::string_view text) {
  std::vector<std::string> items;
  for (std::size_t comma = 0; !text.empty(); text.remove_prefix(std::min(comma + 1, text.size()))) {
    comma = std::min(text.find(','), text.size());
    items.emplace_back(text.substr(0, comma));
  }
  return items;
}

Index choice_number(const Field& field, const Value& name) {
  return std::find(field.choices.begin(), field.choices.end(), to_text(name)) - field.choices.begin();
}

/// Whether a value as `load` gives it, or as `store` takes it, is admitted.
bool admits(const Field& field, const Value& stored) {
  if (const auto* real = std::get_if<double>(&stored)) return contains(field.range, *real);
  const auto* integer = std::get_if<Index>(&stored);
  if (integer == nullptr) return true;
  if (field.kind == FieldKind::choice) return *integer >= 0 && *integer < std::ssize(field.choices);
  return contains(field.range, static_cast<double>(*integer));
}

[[noreturn]] void reject(const Field& field, const Value& value) {
  const char* quote = std::holds_alternative<std::string>(value) ? "'" : "";
  fail(ErrorCode::invalid_argument, "{} is {}{}{}, but must be {}", field.name, quote, to_text(value), quote,
       field.admitted());
}

struct Printer {
  std::string operator()(std::monostate /*unset*/) const { return ""; }
  std::string operator()(const std::vector<std::string>& list) const { return joined(list, "; "); }
  template <class T>
  std::string operator()(const BasicVector<T>& list) const {
    return joined(list, " ");
  }
  std::string operator()(const auto& single) const { return fmt::format("{}", single); }
};

}  // namespace

std::string to_text(const Value& value) { return std::visit(Printer{}, value); }

std::string suggestion(std::string_view name, std::span<const std::string_view> candidates) {
  const auto distance = [&](std::string_view candidate) { return edit_distance(name, candidate); };
  const auto nearest =
      std::min_element(candidates.begin(), candidates.end(), [&](auto a, auto b) { return distance(a) < distance(b); });
  if (nearest == candidates.end() || 3 * distance(*nearest) > 2 * std::max(name.size(), nearest->size())) return "";
  return fmt::format("; did you mean '{}'?", *nearest);
}

std::string Field::admitted() const {
  switch (kind) {
    case FieldKind::flag: return "true or false";
    case FieldKind::choice: return fmt::format("one of {}", joined(choices));
    case FieldKind::text: return "text";
    case FieldKind::text_list: return "a list of texts";
    case FieldKind::real_list: return "an array of numbers";
    case FieldKind::index_list: return "an array of indices";
    case FieldKind::integer:
    case FieldKind::real: break;
  }
  std::string words = kind == FieldKind::integer ? "an integer" : "a number";
  const bool has_lowest = std::isfinite(range.lowest);
  if (has_lowest) words += fmt::format(" {} {}", range.excludes_lowest ? "above" : "of at least", range.lowest);
  if (std::isfinite(range.highest)) words += fmt::format(" {} at most {}", has_lowest ? "and" : "of", range.highest);
  return words;
}

Value Field::convert(const Value& value) const {
  switch (kind) {
    case FieldKind::flag:
      if (const auto flag = as_flag(value)) return *flag;
      break;
    case FieldKind::integer:
      if (const auto integer = as_integer(value); integer && admits(*this, *integer)) return *integer;
      break;
    case FieldKind::real:
      if (const auto real = as_real(value); real && admits(*this, *real)) return *real;
      break;
    case FieldKind::choice:
      if (admits(*this, choice_number(*this, value))) return value;
      break;
    case FieldKind::text: return to_text(value);
    case FieldKind::text_list:
      if (std::holds_alternative<std::vector<std::string>>(value)) return value;
      if (const auto* text = std::get_if<std::string>(&value)) return split_at_commas(*text);
      break;
    case FieldKind::real_list:
      if (std::holds_alternative<Vector>(value)) return value;
      break;
    case FieldKind::index_list:
      if (std::holds_alternative<IndexVector>(value)) return value;
      break;
  }
  reject(*this, value);
}

const Field* FieldTable::find(std::string_view name) const {
  const auto found = std::find_if(fields_.begin(), fields_.end(), [&](const Field& row) { return row.name == name; });
  return found == fields_.end() ? nullptr : &*found;
}

void FieldTable::validate_object(const void* object) const {
  for (const Field& row : fields_) {
    if (const Value stored = row.load(object); !admits(row, stored)) reject(row, stored);
  }
}

void FieldTable::assign_object(void* object, const Record& settings) const {
  for (const auto& [name, value] : settings) {
    const Field* row = find(name);
    if (row == nullptr) {
      std::vector<std::string_view> names(fields_.size());
      std::transform(fields_.begin(), fields_.end(), names.begin(), [](const Field& other) { return other.name; });
      fail(ErrorCode::invalid_argument, "'{}' is not among the {}{}", name, title_, suggestion(name, names));
    }
    const Value converted = row->convert(value);
    if (row->kind == FieldKind::choice) {
      row->store(object, choice_number(*row, converted));
    } else {
      row->store(object, row->is_array() ? value : converted);
    }
  }
}

Record FieldTable::record_object(const void* object) const {
  Record record;
  record.reserve(fields_.size());
  for (const Field& row : fields_) {
    Value value = row.load(object);
    if (std::holds_alternative<std::monostate>(value)) continue;
    if (row.kind == FieldKind::choice) {
      value = std::string(row.choices[static_cast<std::size_t>(std::get<Index>(value))]);
    }
    record.emplace_back(row.name, std::move(value));
  }
  return record;
}

}  // namespace orthant
