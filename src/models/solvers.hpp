// The ways to fit each kind of model.
#pragma once

#include "models/task.hpp"
#include "orthant/models/path.hpp"

namespace orthant::models {

/// At each of these lambdas in turn. It ends early at a limit, and its report has no time.
[[nodiscard]] Path follow_path(const Task& task, ConstVectorView lambdas, const Controls& controls,
                               const Stopwatch& clock);
[[nodiscard]] Controls path_controls(const Task& task, Index lambdas);
/// The model at one point of a path.
[[nodiscard]] Model model_on_path(const Task& task, const Path& path, Index position);

/// The lambda from which a path is worth following.
[[nodiscard]] double first_lambda(const Task& task);

/// By QR, with standard errors.
[[nodiscard]] Fit fit_least_squares(const Task& task, const Stopwatch& clock);
inline constexpr Index most_features_for_qr = 2000;

[[nodiscard]] Fit fit_support_vectors(const Task& task, double c, const Controls& controls, const Stopwatch& clock);

/// Checks nothing.
[[nodiscard]] Matrix outputs_of(const Model& model, const DesignMatrix& X);
[[nodiscard]] Vector predictions_from(const Model& model, ConstMatrixView outputs);

}  // namespace orthant::models
