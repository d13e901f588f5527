// Implied decimal points and scale factors follow the rules for formatted input in the Fortran standard.
#include "io/matrix/fortran_format.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "io/csv/cells.hpp"
#include "io/scanner.hpp"

namespace orthant {
namespace {

/// A card has 80 columns. These leave room for any writer, and keep a format from claiming memory or time.
constexpr int largest_count = 9999;
constexpr int deepest_group = 2;

std::optional<int> take_count(std::string_view& text) {
  int count = 0;
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), count);
  if (error != std::errc{} || count < -largest_count || count > largest_count) return std::nullopt;
  text = {stop, text.end()};
  return count;
}

bool take_letter(std::string_view& text, std::string_view letters) {
  const bool is_there = text.find_first_of(letters) == 0;
  if (is_there) text.remove_prefix(1);
  return is_there;
}

void require_in_format(bool holds) {
  if (!holds) reject_line("a format should be like (16I5) or (1P,4E20.12)");
}

/// Without padding, and with an exponent that starts with e. Old writers put a blank for its plus, or leave the letter
/// out.
std::string in_plain_spelling(std::string_view word) {
  std::string plain;
  word = word.substr(0, word.find_last_not_of(' ') + 1);
  word.remove_prefix(std::min(word.find_first_not_of(' '), word.size()));
  if (word.starts_with('+')) word.remove_prefix(1);
  for (const char c : word) {
    const bool is_sign = c == '+' || c == '-';
    if (is_sign && !plain.empty() && plain.back() != 'e') plain += 'e';
    if (c == ' ' && (plain.ends_with('e') || plain.ends_with('+') || plain.ends_with('-'))) continue;
    plain += std::string_view("EDdQq").find(c) != std::string_view::npos ? 'e' : c;
  }
  return plain;
}

std::optional<double> finite_value(std::string_view word) {
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(word.begin(), word.end(), value);
  if (error == std::errc::invalid_argument || stop != word.end()) return std::nullopt;
  if (!std::isfinite(value))
    throw LineError(ErrorCode::non_finite, fmt::format("a number is {}, but must be finite", in_quotes(word)));
  return value;
}

}  // namespace

FortranFormat::FortranFormat(std::string_view text) {
  std::string plain = csv::in_lower_case(std::string(text));
  std::erase(plain, ' ');
  text = plain;
  take_list(text, 1);
  require_in_format(text.empty() && !fields_.empty());
}

// NOLINTNEXTLINE(misc-no-recursion): at most deepest_group levels
void FortranFormat::take_list(std::string_view& text, int depth) {
  require_in_format(depth <= deepest_group && take_letter(text, "("));
  while (!take_letter(text, ")")) {
    const int count = take_count(text).value_or(1);
    if (take_letter(text, "p")) {
      scale_ = count;
    } else if (count > 0 && take_letter(text, "x")) {
      next_column_ += static_cast<std::size_t>(count);
    } else if (count > 0 && text.starts_with('(')) {
      const std::string_view group = text;
      for (int k = 0; k < count; ++k) take_list(text = group, depth + 1);
    } else {
      take_field(text, count);
    }
    take_letter(text, ",");
  }
}

void FortranFormat::take_field(std::string_view& text, int repeats) {
  const char letter = text.empty() ? ' ' : text.front();
  require_in_format(repeats > 0 && std::ssize(fields_) + repeats <= largest_count && take_letter(text, "iefdg"));
  if (letter == 'e') take_letter(text, "sn");
  const int width = take_count(text).value_or(-1);
  const int decimals = take_letter(text, ".") ? take_count(text).value_or(-1) : 0;
  require_in_format(width >= 0 && decimals >= 0 && (!take_letter(text, "e") || take_count(text)));
  for (int k = 0; k < repeats; ++k) {
    fields_.push_back({next_column_, static_cast<std::size_t>(width), letter, letter == 'i' ? 0 : decimals,
                       letter == 'i' ? 0 : scale_});
    next_column_ += static_cast<std::size_t>(width);
  }
}

bool FortranFormat::append(std::string_view word, const Field& field, bool is_in_columns,
                           std::vector<double>& numbers) {
  const bool has_point = word.find('.') != std::string_view::npos;
  const int implied = is_in_columns && !has_point ? field.decimals : 0;
  std::optional<double> value = implied == 0 && field.scale == 0 ? finite_value(word) : std::nullopt;
  if (!value) {
    std::string plain = in_plain_spelling(word);
    const std::size_t letter = plain.find('e');
    value = finite_value(plain);
    if (!value || (field.letter == 'i' && letter != std::string::npos)) return false;
    const int shift = implied + (letter == std::string::npos && (is_in_columns || has_point) ? field.scale : 0);
    if (shift != 0 && *value != 0) {
      // Shifting the text's exponent keeps the result correctly rounded.
      const Index exponent =
          letter != std::string::npos ? Scanner(std::string_view(plain).substr(letter + 1)).integer("an exponent") : 0;
      value = finite_value(fmt::format("{}e{}", plain.substr(0, letter), exponent - shift));
      has_implied_a_point_ |= implied != 0 && field.letter != 'f';
    }
  }
  if (value) numbers.push_back(*value);
  return value.has_value();
}

bool FortranFormat::parse_words(std::string_view line, bool must_fit, std::vector<double>& numbers) {
  numbers.clear();
  bool is_in_columns = must_fit;
  for (Scanner words(line); !words.at_line_end();) {
    const std::string_view word = words.word();
    const Field& field = fields_[std::min(numbers.size(), fields_.size() - 1)];
    is_in_columns = is_in_columns && static_cast<std::size_t>(word.end() - line.begin()) == field.begin + field.width;
    if ((must_fit && word.size() > field.width) || !append(word, field, is_in_columns, numbers)) return false;
  }
  return true;
}

bool FortranFormat::parse_columns(std::string_view line, std::size_t count, std::vector<double>& numbers) {
  numbers.clear();
  for (const Field& field : std::span(fields_).first(count)) {
    if (field.begin + field.width > line.size() || !append(line.substr(field.begin, field.width), field, true, numbers))
      return false;
  }
  // What stands beyond the format's last field, such as the number of a card, is not read.
  const std::size_t end = fields_[count - 1].begin + fields_[count - 1].width;
  return Scanner(line.substr(end, next_column_ - end)).at_line_end();
}

void FortranFormat::parse(std::string_view line, Index most, std::vector<double>& numbers) {
  const std::size_t count = std::min(fields_.size(), static_cast<std::size_t>(most));
  if (parse_words(line, true, numbers) && numbers.size() == count) return;
  if (parse_columns(line, count, numbers)) return;
  if (!parse_words(line, false, numbers)) {
    Scanner words(line);
    for (std::size_t k = 0; k < numbers.size(); ++k) words.word();
    reject_line("{} is not a number, and the line does not keep to its format", in_quotes(words.word()));
  }
  if (std::ssize(numbers) > most)
    reject_line("the line has {} numbers, but the header leaves only {}", numbers.size(), most);
}

}  // namespace orthant
