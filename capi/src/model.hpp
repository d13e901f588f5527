// The handle of a model.
#pragma once

#include "matrix.hpp"
#include "models/members.hpp"
#include "models/samples.hpp"
#include "result.hpp"

struct orthant_model {
  orthant::AnyModel content;
};

namespace orthant::capi {

inline const AnyModel& model_of(const orthant_model* model) { return required(model, "model").content; }

inline Features features_of(const orthant_matrix* x) {
  return with_entries(x, [](const auto& X) { return Features(X); });
}

/// Hands the caller a model and a result, or neither. create_result(new_place) makes the result's handle,
/// and puts the model where new_place() says.
int32_t create_with_model(orthant_model** model, const auto& create_result) {
  if (model != nullptr) *model = nullptr;
  std::unique_ptr<orthant_model> made;
  const int32_t code = create_result([&]() -> AnyModel& {
    required(model, "the place for the new model");
    made = std::make_unique<orthant_model>();
    return made->content;
  });
  if (code == ORTHANT_OK && model != nullptr) *model = made.release();
  return code;
}

/// Moves the model of a fit to its place, and returns the rest.
template <class AnyFit>
orthant_result split_up(AnyFit found, AnyModel& model) {
  orthant_result result = result_of(found.report);
  if constexpr (requires { found.scores; }) result.matrices.emplace_back("scores", std::move(found.scores));
  if constexpr (requires { found.model.scores; }) result.matrices.emplace_back("scores", found.model.scores);
  if constexpr (requires { found.labels; }) result.values.emplace_back("labels", std::move(found.labels));
  if constexpr (std::is_same_v<AnyFit, Fit>) {
    if (found.model.kind == ModelKind::svm)
      result.matrices.emplace_back("multipliers", std::move(found.report.multipliers));
  }
  model = std::move(found.model);
  return result;
}

}  // namespace orthant::capi
