// fmt::format, from the lightest header that has it. Up to version 10 <fmt/format.h> adds seconds to each file.
#pragma once

#include <fmt/core.h>
#if FMT_VERSION >= 110000
#include <fmt/format.h>
#endif

namespace orthant {

/// The text of a checked format. Version 9 has only a conversion, which version 12 deprecates.
template <class Format>
[[nodiscard]] fmt::string_view format_text(const Format& format) {
#if FMT_VERSION >= 100000
  return format.get();
#else
  return format;
#endif
}

}  // namespace orthant
