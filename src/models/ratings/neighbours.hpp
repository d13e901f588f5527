// Collaborative filtering. Similarities are found when they are needed, so memory stays linear in the ratings.
#pragma once

#include "orthant/models/recommender.hpp"

namespace orthant::models {

/// Overwrites each prediction for which there is a neighbour.
void predict_by_neighbours(const RecommenderModel& model, ConstIndexView users, ConstIndexView items,
                           VectorView predictions);

}  // namespace orthant::models
