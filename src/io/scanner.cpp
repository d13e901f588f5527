#include "io/scanner.hpp"
#include "io/utf8.hpp"

#include <algorithm>
#include <charconv>

#include "core/format.hpp"

namespace orthant {

std::string in_quotes(std::string_view word) {
  constexpr std::size_t longest = 40;
  std::string text = "'";
  std::size_t k = 0;
  while (k < std::min(word.size(), longest)) {
    // Of the characters beyond ASCII, letters are shown; control codes and invisible marks are not.
    const auto byte = static_cast<unsigned char>(word[k]);
    const std::size_t length =
        byte == 0x7F || byte == 0xC2 || byte == 0xE2 || byte == 0xEF ? 0 : character_length(word.substr(k));
    text += length > 0 ? std::string(word.substr(k, length)) : fmt::format("\\x{:02X}", byte);
    k += std::max<std::size_t>(length, 1);
  }
  return text + (k < word.size() ? "...'" : "'");
}

std::string_view Scanner::word() {
  skip_blanks();
  const char* start = next_;
  while (!ends_word(next_)) ++next_;
  return {start, static_cast<std::size_t>(next_ - start)};
}

std::string_view Scanner::line() {
  const char* start = next_;
  while (start != begin_ && !is_line_end(start[-1])) --start;
  // The library searches faster than a loop, and the stretches bound its cost where lines end in CR alone.
  for (std::string_view text = rest().substr(0, 4096); !text.empty(); text = rest().substr(0, 4096)) {
    const std::size_t length = std::min(text.substr(0, text.find('\n')).find('\r'), text.find('\n'));
    next_ += std::min(length, text.size());
    if (length < text.size()) break;
  }
  return {start, static_cast<std::size_t>(next_ - start)};
}

bool is_keyword(std::string_view word, std::string_view keyword) {
  const auto matches = [](char c, char capital) { return (c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) == capital; };
  return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(), matches);
}

void restore_exponent_letter(std::string& number, std::size_t least_decimals) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::size_t exponent_length = 4;
  const std::size_t first = number.starts_with('-') ? 1 : 0;
  const std::size_t point = number.find_first_not_of(digits, first);
  if (point > first + 1 || number[point] != '.') return;
  const std::size_t sign = number.find_first_not_of(digits, point + 1);
  if (sign == std::string::npos || sign + exponent_length != number.size() || sign - point <= least_decimals) return;
  if ((number[sign] == '+' || number[sign] == '-') && number[sign + 1] != '0') number.insert(sign, 1, 'e');
}

double Scanner::unusual_real(const char* what) {
  const std::string_view given = word();
  if (given.empty()) throw LineError(ErrorCode::file_format, fmt::format("{} is missing", what));

  std::string spelling(given.starts_with('+') && !given.starts_with("+-") ? given.substr(1) : given);
  std::replace_if(spelling.begin(), spelling.end(), [](char c) { return c == 'D' || c == 'd'; }, 'e');
  restore_exponent_letter(spelling);
  double value = 0;
  const char* end = spelling.data() + spelling.size();
  const auto [stop, error] = fast_float::from_chars(spelling.data(), end, value);
  if (error == std::errc::invalid_argument || stop != end) {
    const char* hint = stop != end && *stop == ',' ? "; use a decimal point, and spaces between numbers" : "";
    throw LineError(ErrorCode::file_format,
                    fmt::format("{} is {}, which is not a number{}", what, in_quotes(given), hint));
  }
  if (!std::isfinite(value)) {
    throw LineError(ErrorCode::non_finite, fmt::format("{} is {}, but must be finite", what, in_quotes(given)));
  }
  return value;
}

Index Scanner::unusual_integer(const char* what) {
  const std::string_view given = Scanner(rest()).word();
  Index exact = 0;
  const auto [stop, error] = std::from_chars(given.begin(), given.end(), exact);
  if (error == std::errc{} && stop == given.end()) {
    next_ = stop;
    return exact;
  }
  const double value = unusual_real(what);
  if (value != std::floor(value)) {
    throw LineError(ErrorCode::file_format,
                    fmt::format("{} is {}, but must be a whole number", what, in_quotes(given)));
  }
  if (std::abs(value) > 0x1p62)
    throw LineError(ErrorCode::too_large, fmt::format("{} is {}, which is too large", what, in_quotes(given)));
  return static_cast<Index>(value);
}

void Scanner::reject_extra_word() {
  throw LineError(ErrorCode::file_format, fmt::format("the line should end before {}", in_quotes(word())));
}

}  // namespace orthant
