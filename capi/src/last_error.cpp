#include "last_error.hpp"

#include "core/shared_state.hpp"
#include "orthant.h"

std::int32_t orthant::detail::remember_error(ErrorCode code, std::string_view message) noexcept {
  auto& text = thread_state().last_error;
  text[message.copy(text.data(), text.size() - 1)] = '\0';
  return static_cast<std::int32_t>(code);
}

const char* orthant_last_error() { return orthant::thread_state().last_error.data(); }
