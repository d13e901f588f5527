#include "io/utf8.hpp"

#include <array>

namespace orthant {

Index encode_utf8(char32_t code, char* to) {
  if (code < 0x80) {
    *to = static_cast<char>(code);
    return 1;
  }
  const Index length = code < 0x800 ? 2 : (code < 0x10000 ? 3 : 4);
  for (Index k = length - 1; k > 0; --k, code >>= 6U) to[k] = static_cast<char>(0x80U | (code & 0x3FU));
  *to = static_cast<char>((0xF00U >> length) | code);
  return length;
}

std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t k) { return k < text.size() ? static_cast<unsigned char>(text[k]) : 0U; };
  if (byte(0) < 0x80) return byte(0) >= ' ' ? 1 : 0;
  const std::size_t length = byte(0) >= 0xF0 ? 4 : (byte(0) >= 0xE0 ? 3 : 2);
  unsigned code = byte(0) & (0x7FU >> length);
  for (std::size_t k = 1; k < length; ++k) code = (byte(k) & 0xC0U) == 0x80 ? (code << 6U) | (byte(k) & 0x3FU) : 0;
  const bool allowed = length == 2   ? byte(0) >= 0xC2 && code >= 0x80
                       : length == 3 ? (code >= 0x800 && code < 0xD800) || (code >= 0xE000 && code < 0xFFFE)
                                     : byte(0) < 0xF5 && code >= 0x10000 && code < 0x110000;
  return allowed ? length : 0;
}

bool convert_legacy_text(std::string& text) {
  std::string_view rest = text;
  while (!rest.empty() && (static_cast<unsigned char>(rest.front()) < 0x80 || character_length(rest) > 0))
    rest.remove_prefix(std::max<std::size_t>(character_length(rest), 1));
  if (rest.empty()) return false;
  // Windows-1252 differs from Unicode only in these, from 0x80 on.
  constexpr std::u16string_view specials = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(specials.size() == 32);
  std::string converted;
  std::array<char, 4> bytes{};
  for (const char c : text) {
    const char32_t code = static_cast<unsigned char>(c);
    converted.append(
        bytes.data(),
        bytes.data() + encode_utf8(code >= 0x80 && code < 0xA0 ? specials[code - 0x80] : code, bytes.data()));
  }
  text = std::move(converted);
  return true;
}

}  // namespace orthant
