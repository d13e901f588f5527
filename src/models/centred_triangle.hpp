// QR of one strip of centred rows after another, so that neither dense nor sparse data is ever copied whole.
#pragma once

#include "models/task.hpp"

namespace orthant::models {

/// The R of the weighted, centred [X y].
[[nodiscard]] Matrix centred_triangle(const Task& task, ConstVectorView y, double y_mean);

}  // namespace orthant::models
