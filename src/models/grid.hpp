// The strengths of the penalty that a path or a cross-validation tries.
#pragma once

#include "models/task.hpp"
#include "orthant/models/path.hpp"

namespace orthant::models {

/// In falling order. Throws if the model has no penalty, or its options already fix one.
[[nodiscard]] Vector lambdas_of(const Task& task, const PathOptions& grid);

}  // namespace orthant::models
