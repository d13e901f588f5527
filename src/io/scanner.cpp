#include "io/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace orthant {

std::string quoted(std::string_view word) {
  constexpr std::size_t longest = 40;
  std::string text = "'";
  for (const char c : word.substr(0, longest)) {
    text += c >= ' ' && c <= '~' ? std::string(1, c) : fmt::format("\\x{:02X}", static_cast<unsigned char>(c));
  }
  return text + (word.size() > longest ? "...'" : "'");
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
  while (next_ != end_ && !is_line_end(*next_)) ++next_;
  return {start, static_cast<std::size_t>(next_ - start)};
}

bool is_keyword(std::string_view word, std::string_view keyword) {
  const auto matches = [](char c, char capital) { return (c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) == capital; };
  return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(), matches);
}

double Scanner::unusual_real(const char* what) {
  const std::string_view given = word();
  if (given.empty()) throw LineError(ErrorCode::file_format, fmt::format("{} is missing", what));

  std::string spelling(given.starts_with('+') && !given.starts_with("+-") ? given.substr(1) : given);
  std::replace_if(spelling.begin(), spelling.end(), [](char c) { return c == 'D' || c == 'd'; }, 'e');
  double value = 0;
  const char* end = spelling.data() + spelling.size();
  const auto [stop, error] = fast_float::from_chars(spelling.data(), end, value);
  if (error == std::errc::invalid_argument || stop != end) {
    const char* hint = stop != end && *stop == ',' ? "; use a decimal point, and spaces between numbers" : "";
    throw LineError(ErrorCode::file_format,
                    fmt::format("{} is {}, which is not a number{}", what, quoted(given), hint));
  }
  if (!std::isfinite(value)) {
    throw LineError(ErrorCode::non_finite, fmt::format("{} is {}, but must be finite", what, quoted(given)));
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
    throw LineError(ErrorCode::file_format, fmt::format("{} is {}, but must be a whole number", what, quoted(given)));
  }
  if (std::abs(value) > 0x1p62)
    throw LineError(ErrorCode::too_large, fmt::format("{} is {}, which is too large", what, quoted(given)));
  return static_cast<Index>(value);
}

void Scanner::reject_extra_word() {
  throw LineError(ErrorCode::file_format, fmt::format("the line should end before {}", quoted(word())));
}

}  // namespace orthant
