// The handle of a model.
#pragma once

#include "matrix.hpp"
#include "models/members.hpp"
#include "models/samples.hpp"

struct orthant_model {
  orthant::AnyModel content;
};

namespace orthant::capi {

inline const AnyModel& model_of(const orthant_model* model) { return required(model, "model").content; }

inline Features features_of(const orthant_matrix* x) {
  return with_entries(x, [](const auto& X) { return Features(X); });
}

}  // namespace orthant::capi
