// Names from files as UTF-8.
#pragma once

#include <string>
#include <string_view>

#include "orthant/core/types.hpp"

namespace orthant {

/// Writes up to four bytes, and returns how many.
Index encode_utf8(char32_t code, char* to);

/// The length of the well-formed character that starts `text`, or 0. Control codes, which XML forbids, count as ill
/// formed.
[[nodiscard]] std::size_t character_length(std::string_view text);

/// Takes text that is not UTF-8 to be Windows-1252, and says whether it did.
bool convert_legacy_text(std::string& text);

}  // namespace orthant
