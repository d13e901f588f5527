// Words and numbers from lines of text, whatever the locale.
#pragma once

#include <fast_float/fast_float.h>

#include <bit>
#include <cmath>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

#include "core/format.hpp"
#include "orthant/core/error.hpp"

namespace orthant {

/// What is wrong with the line that a Scanner is on. The reader that catches it adds the file and line number.
class LineError : public Error {
 public:
  using Error::Error;
};

/// A word of a file for a message: shortened, in quotes, and with nothing that a terminal would obey.
[[nodiscard]] std::string in_quotes(std::string_view word);

/// Whether a word is this keyword, given in capitals, in any letter case and whatever the locale.
[[nodiscard]] bool is_keyword(std::string_view word, std::string_view keyword);

/// The value of a word that is a finite number in the usual spelling.
[[nodiscard]] inline std::optional<double> plain_number(std::string_view word, char decimal_mark = '.') {
  double value = 0;
  fast_float::parse_options format;
  format.decimal_point = decimal_mark;
  const auto [stop, error] = fast_float::from_chars_advanced(word.begin(), word.end(), value, format);
  return error == std::errc{} && stop == word.end() && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Fortran drops the E of an exponent of three digits, as in 0.1234-100. Puts it back, if there is at most one digit
/// before the point and at least so many after it.
void restore_exponent_letter(std::string& number, std::size_t least_decimals = 1);

template <class... Args>
[[noreturn, gnu::noinline]] void reject_line(fmt::format_string<const Args&...> message, const Args&... arguments) {
  throw LineError(ErrorCode::file_format, fmt::vformat(format_text(message), fmt::make_format_args(arguments...)));
}

/// Lines end with LF, CR LF or CR. The usual spelling of a number takes the inline path, and all else the slow one.
class Scanner {
 public:
  explicit Scanner(std::string_view text = {})
      : begin_(text.data()), next_(text.data()), end_(text.data() + text.size()) {}

  /// Moves to the next word that is not on a comment line. False at the end of the text.
  bool find_content(char comment_mark) {
    while (true) {
      skip_blanks();
      if (next_ == end_) return false;
      if (*next_ != comment_mark && !is_line_end(*next_)) return true;
      skip_line();
    }
  }

  [[nodiscard]] bool at_line_end() {
    skip_blanks();
    return next_ == end_ || is_line_end(*next_);
  }

  /// Moves to the next line; anything but a comment left on this one is an error.
  void finish_line(char comment_mark) {
    if (!at_line_end() && *next_ != comment_mark) reject_extra_word();
    skip_line();
  }

  /// The whole of the current line, from its first column. It moves to the line's end.
  std::string_view line();

  /// Empty at the end of a line.
  std::string_view word();

  /// `what` names the number in a message: "the row index".
  Index integer(const char* what) {
    skip_blanks();
    if (end_ - next_ < 8 || std::endian::native != std::endian::little) return unusual_integer(what);
    // Eight bytes at once, since a loop over the digits would mispredict its end in nearly every number.
    std::uint64_t digits = 0;
    std::memcpy(&digits, next_, 8);
    digits ^= 0x3030303030303030U;
    const int length = std::countr_zero(((digits + 0x7676767676767676U) | digits) & 0x8080808080808080U) / 8;
    if (length == 0 || !ends_word(next_ + length)) return unusual_integer(what);
    next_ += length;
    digits <<= 64 - 8 * length;
    digits = (digits * 10 + (digits >> 8U)) & 0x00FF00FF00FF00FFU;
    digits = (digits * 100 + (digits >> 16U)) & 0x0000FFFF0000FFFFU;
    return static_cast<Index>((digits * 10000 + (digits >> 32U)) & 0xFFFFFFFFU);
  }

  /// Finite. Also with a leading + and Fortran's exponents.
  double real(const char* what) {
    skip_blanks();
    double value = 0;
    const auto [stop, error] = fast_float::from_chars(next_, end_, value);
    if (error != std::errc{} || !ends_word(stop) || !std::isfinite(value)) return unusual_real(what);
    next_ = stop;
    return value;
  }

  /// How many line ends have been passed.
  [[nodiscard]] Index lines_passed() const { return lines_passed_; }
  [[nodiscard]] std::string_view rest() const { return {next_, static_cast<std::size_t>(end_ - next_)}; }

 private:
  // Control-Z closes old DOS files.
  static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1A'; }
  static bool is_line_end(char c) { return c == '\n' || c == '\r'; }
  bool ends_word(const char* position) const {
    return position == end_ || is_line_end(*position) || is_blank(*position);
  }

  void skip_blanks() {
    while (next_ != end_ && *next_ <= ' ' && is_blank(*next_)) ++next_;
  }

  void skip_line() {
    while (next_ != end_ && !is_line_end(*next_)) ++next_;
    if (next_ == end_) return;
    next_ += *next_ == '\r' && next_ + 1 != end_ && next_[1] == '\n' ? 2 : 1;
    ++lines_passed_;
  }

  // The readers flatten their loops, and these are to stay out of them.
  [[gnu::noinline]] Index unusual_integer(const char* what);
  [[gnu::noinline]] double unusual_real(const char* what);
  [[noreturn, gnu::noinline]] void reject_extra_word();

  const char* begin_;
  const char* next_;
  const char* end_;
  Index lines_passed_ = 0;
};

}  // namespace orthant
