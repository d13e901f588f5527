// Throwing an Error with a formatted message.
#pragma once

#include <fmt/core.h>

#include <utility>

#include "orthant/core/error.hpp"

namespace orthant {

template <class... Args>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<Args...> message, Args&&... args) {
  throw Error(code, fmt::format(message, std::forward<Args>(args)...));
}

}  // namespace orthant
