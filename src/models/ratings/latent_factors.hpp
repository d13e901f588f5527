// Fitting the biases and latent factors of a recommender.
#pragma once

#include "core/iteration_loop.hpp"
#include "orthant/models/recommender.hpp"

namespace orthant::models {

/// Sets those of `model`, which has its ratings. With no components it fits only the biases.
[[nodiscard]] RecommenderReport fit_latent_factors(RecommenderModel& model, Index components,
                                                   const RecommenderOptions& options, IterationLoop& loop);

}  // namespace orthant::models
