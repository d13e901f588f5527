#include "last_error.hpp"

#include <array>

#include "orthant.h"

namespace {

// A fixed buffer, so that running out of memory can be reported too.
thread_local std::array<char, 1024> last_error{};

}  // namespace

std::int32_t orthant::detail::remember_error(ErrorCode code, std::string_view message) noexcept {
  last_error[message.copy(last_error.data(), last_error.size() - 1)] = '\0';
  return static_cast<std::int32_t>(code);
}

const char* orthant_last_error() { return last_error.data(); }
