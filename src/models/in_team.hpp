// Fitting where each member of a team has some of the rows. Among several members there is no SVM, and the lasso's
// method is `coordinate`.
#pragma once

#include "core/team.hpp"
#include "orthant/models/fit.hpp"
#include "orthant/models/kmeans.hpp"

namespace orthant::models {

[[nodiscard]] Fit fit_in_team(Team team, ModelKind kind, Features X, ConstVectorView y, const FitOptions& options);
/// The labels are those of this member's rows.
[[nodiscard]] KmeansFit fit_kmeans_in_team(Team team, Features X, const KmeansOptions& options);

}  // namespace orthant::models
