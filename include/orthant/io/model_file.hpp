// Models as JSON. A file keeps every digit, so a loaded model predicts the same bits, and every later release opens it.
#pragma once

#include <string>

#include "orthant/models/any_model.hpp"

namespace orthant {

ORTHANT_API void write_model(const std::string& path, const AnyModel& model);

[[nodiscard]] ORTHANT_API AnyModel read_any_model(const std::string& path);

/// read_model(path) for a regression or classifier, read_model<PcaModel>(path), and so on.
template <class Fitted = Model>
[[nodiscard]] Fitted read_model(const std::string& path) {
  AnyModel model = read_any_model(path);
  if (!std::holds_alternative<Fitted>(model))
    detail::throw_error(ErrorCode::invalid_argument,
                        "the file holds another kind of model; read_any_model reads every kind");
  return std::get<Fitted>(std::move(model));
}

}  // namespace orthant
