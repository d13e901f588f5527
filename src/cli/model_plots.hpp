// The pictures of the unsupervised models.
#pragma once

#include "orthant/io/dataset.hpp"

namespace orthant::cli {

/// The scree plot, and beside it the first two scores in the colours of the data's classes.
void plot_components(const std::string& path, const std::string& title, const PcaFit& fit, const Dataset& data);

/// The samples in two features or principal components, and beside them the elbow curve if there is one.
void plot_clusters(const std::string& path, const std::string& title, const KmeansFit& fit, const Dataset& data);

/// Of a large tree only the top, with each leaf standing for a cluster.
void plot_dendrogram(const std::string& path, const std::string& title, const HierarchicalModel& tree,
                     ConstIndexView labels);

}  // namespace orthant::cli
