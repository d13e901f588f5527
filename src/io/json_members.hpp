// The members of a JSON object whose values are scalars, lists of scalars, or objects of those.
// A general tree would take several times the memory, and nlohmann's allocates as it is destroyed, which aborts when
// memory has run out.
#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace orthant {

/// Null, a list of mixed kinds, or anything nested more deeply is std::monostate. An empty list is one of numbers.
using JsonValue =
    std::variant<std::monostate, bool, double, std::string, std::vector<double>, std::vector<std::string>>;

/// A member of an inner object is named "outer.inner".
using JsonMembers = std::map<std::string, JsonValue>;

/// Throws `file_format` with the line and the cause.
[[nodiscard]] JsonMembers parse_json_members(std::string_view text);

/// In quotes and escaped. Bytes that are not UTF-8 are replaced.
[[nodiscard]] std::string as_json_text(std::string_view text);

}  // namespace orthant
