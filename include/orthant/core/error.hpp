// Misuse and impossible requests throw Error. How a solve ended is a Status instead: see report.hpp.
#pragma once

#include <stdexcept>
#include <string>

#include "orthant/core/types.hpp"

namespace orthant {

/// The numbers are those of the C ABI. They never change; new ones are added at the end.
enum class ErrorCode {
  invalid_argument = 1,       ///< A value outside its range, an unknown name or a null pointer.
  size_mismatch = 2,          ///< Operands whose shapes do not fit together.
  non_finite = 3,             ///< NaN or Inf in the data.
  singular = 4,               ///< A matrix that has no inverse.
  not_positive_definite = 5,  ///< A method that needs definiteness met a matrix without it.
  not_symmetric = 6,          ///< A method that needs symmetry met a matrix without it.
  pattern_changed = 7,        ///< A refactorization with other nonzero positions.
  too_large = 8,              ///< A size past a stated limit.
  out_of_memory = 9,
  file_access = 10,  ///< A file that cannot be opened, read or written.
  file_format = 11,  ///< A file whose content is malformed.
  unsupported = 12,  ///< Well-formed input of a kind that Orthant does not handle.
  callback = 13,     ///< A C callback returned an error.
  internal = 14,     ///< A failure inside a dependency, or a bug.
};

/// The message names the argument, its value and, where there is one, the remedy.
class ORTHANT_API Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  [[nodiscard]] ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

namespace detail {

/// Keeps the code of a throw out of the inline functions of these headers.
[[noreturn]] ORTHANT_API void throw_error(ErrorCode code, const char* message);

}  // namespace detail
}  // namespace orthant
