// A model of whichever kind.
#pragma once

#include <variant>

#include "orthant/models/completion.hpp"
#include "orthant/models/hierarchical.hpp"
#include "orthant/models/kmeans.hpp"
#include "orthant/models/model.hpp"
#include "orthant/models/nmf.hpp"
#include "orthant/models/pca.hpp"
#include "orthant/models/recommender.hpp"

namespace orthant {

/// Later releases may add to the end, so give a visitor a default.
using AnyModel = std::variant<Model, PcaModel, NmfModel, RobustPcaModel, CompletionModel, RecommenderModel, KmeansModel,
                              HierarchicalModel>;

}  // namespace orthant
