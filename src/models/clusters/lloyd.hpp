// One start of k-means.
#pragma once

#include "core/iteration_loop.hpp"
#include "core/random.hpp"
#include "models/clusters/centres.hpp"

namespace orthant::models {

/// Greedy k-means++ (Arthur and Vassilvitskii). A column for each centre; fewer if there are no more distinct samples.
[[nodiscard]] Matrix seed_centres(const SampleRows& samples, Index count, Random& random, IterationLoop& loop);

struct Clustering {
  Matrix centres;  ///< None of them without a sample.
  IndexVector labels;
  Vector sizes;
  double inertia = infinity;
  Status status = Status::converged;
  Index iterations = 0;
};

[[nodiscard]] Clustering run_lloyd(const SampleRows& samples, Matrix centres, IterationLoop& loop);

}  // namespace orthant::models
