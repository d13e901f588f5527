#include "orthant/core/report.hpp"

#include "core/tables.hpp"

namespace orthant {

std::string_view to_string(Status status) noexcept {
  const auto position = static_cast<std::size_t>(status);
  return position < status_names.size() ? status_names[position] : "unknown";
}

}  // namespace orthant
