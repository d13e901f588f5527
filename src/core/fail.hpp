// Throwing an Error with a formatted message.
#pragma once

#include <string>
#include <string_view>

#include "core/format.hpp"
#include "orthant/core/error.hpp"

namespace orthant {

[[noreturn, gnu::cold]] void throw_error(ErrorCode code, fmt::string_view message, fmt::format_args arguments);

template <class... Args>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<const Args&...> message, const Args&... arguments) {
  throw_error(code, format_text(message), fmt::make_format_args(arguments...));
}

/// The items one after another, each written in `format`.
template <class List>
[[nodiscard]] std::string joined(const List& items, std::string_view separator = ", ", fmt::string_view format = "{}") {
  std::string text;
  std::string_view before;
  for (const auto& item : items) {
    text.append(before).append(fmt::vformat(format, fmt::make_format_args(item)));
    before = separator;
  }
  return text;
}

}  // namespace orthant
