#include "core/fail.hpp"

namespace orthant {

void throw_error(ErrorCode code, fmt::string_view message, fmt::format_args arguments) {
  throw Error(code, fmt::vformat(message, arguments));
}

void detail::throw_error(ErrorCode code, const char* message) { throw Error(code, message); }

}  // namespace orthant
