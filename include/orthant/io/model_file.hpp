// Models as JSON. A file keeps every digit, so a loaded model predicts the same bits, and every later release opens it.
#pragma once

#include <string>

#include "orthant/models/model.hpp"

namespace orthant {

ORTHANT_API void write_model(const std::string& path, const Model& model);
[[nodiscard]] ORTHANT_API Model read_model(const std::string& path);

}  // namespace orthant
