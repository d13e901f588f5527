#include "cli/model_plots.hpp"

#include <numeric>

#include "cli/canvas.hpp"
#include "models/samples.hpp"

namespace orthant::cli {
namespace {

using enum Axis::Scale;

const char* ink_of(Index group) { return inks.at(static_cast<std::size_t>(group) % inks.size()); }

/// Points with one coordinate get 0 for the other.
Matrix in_a_plane(ConstMatrixView points) {
  Matrix plane(points.rows(), 2);
  for (Index j = 0; j < std::min<Index>(points.cols(), 2); ++j)
    std::ranges::copy(points.column(j), plane.column(j).begin());
  return plane;
}

void scatter(Chart& chart, const Matrix& plane, const auto& group_of) {
  constexpr Index most_points = 10'000;
  const double radius = plane.rows() > 1000 ? 1.6 : 3;
  for (Index i = 0; i < plane.rows(); i += 1 + plane.rows() / most_points)
    chart.dot(plane(i, 0), plane(i, 1), ink_of(group_of(i)), radius);
}

/// Against 1, 2, 3 and so on, from a height of 0.
Chart plot_sequence(Figure& figure, int panel, std::string_view title, ConstVectorView values, double top) {
  Vector counts(values.size());
  std::iota(counts.begin(), counts.end(), 1);
  Chart chart(figure, panel, title, {counts, whole_numbers}, {Vector{0, top}, linear});
  chart.curve(counts, values, inks[0]);
  for (Index k = 0; k < values.size(); ++k) chart.dot(counts[k], values[k], inks[0], values.size() > 40 ? 2 : 3.5);
  return chart;
}

class Dendrogram {
 public:
  static constexpr Index most_leaves = 60;

  Dendrogram(const HierarchicalModel& tree, ConstIndexView labels)
      : tree_(tree),
        n_(tree.samples),
        first_drawn_(n_ + std::max<Index>(n_ - most_leaves, 0)),
        groups_(n_ + tree.merges.rows()) {
    std::ranges::copy(labels, groups_.begin());
    for (Index node = n_; node < groups_.size(); ++node)
      groups_[node] = groups_[child(node, 0)] == groups_[child(node, 1)] ? groups_[child(node, 0)] : -1;
  }

  /// Returns the node's place along the bottom.
  double draw(Chart& chart, Index node) {
    if (node < first_drawn_) {
      const double place =
          (static_cast<double>(leaves_++) + 0.5) * Chart::width / static_cast<double>(std::min(n_, most_leaves));
      const std::string name = node >= n_ ? fmt::format("({})", tree_.merges(node - n_, 3))
                               : tree_.row_names.empty()
                                   ? std::to_string(node + 1)
                                   : tree_.row_names[static_cast<std::size_t>(node)].substr(0, 18);
      chart.upright_label(place + 3.5, Chart::height + 5, name);
      return place;
    }
    const std::array places{draw(chart, child(node, 0)), draw(chart, child(node, 1))};
    const double middle = (places[0] + places[1]) / 2;
    for (const Index side : {0, 1}) {
      const Index below = child(node, side);
      const Index group = groups_[below < first_drawn_ ? below : node];
      chart.file().print(
          "<path d=\"M{:.1f} {:.1f}V{:.1f}H{:.1f}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.4\"/>\n",
          places.at(static_cast<std::size_t>(side)), chart.y_of(height_of(below)), chart.y_of(height_of(node)), middle,
          group >= 0 ? ink_of(group) : "#888");
    }
    return middle;
  }

 private:
  [[nodiscard]] Index child(Index node, Index side) const { return static_cast<Index>(tree_.merges(node - n_, side)); }
  [[nodiscard]] double height_of(Index node) const { return node < first_drawn_ ? 0 : tree_.merges(node - n_, 2); }

  const HierarchicalModel& tree_;
  Index n_;
  Index first_drawn_;
  IndexVector groups_;  // -1 for a node above the cut
  Index leaves_ = 0;
};

}  // namespace

void plot_components(const std::string& path, const std::string& title, const PcaFit& fit, const Dataset& data) {
  const Vector& shares = fit.report.shares;
  const bool has_legend = !data.class_names.empty() && data.class_names.size() <= inks.size();
  Figure figure(path, 2 * Chart::whole_width + (has_legend ? 120 : 0), Chart::whole_height);
  Chart scree = plot_sequence(figure, 0, title, shares, 1);
  Vector counts(shares.size());
  Vector totals(shares.size());
  std::iota(counts.begin(), counts.end(), 1);
  std::partial_sum(shares.begin(), shares.end(), totals.begin());
  scree.curve(counts, totals, "#999", 1.2);
  scree.finish("each component's share of the variance, and in grey their running sum");

  const Matrix plane = in_a_plane(fit.scores);
  Chart chart(figure, 1, "scores", {plane.column(0), linear}, {plane.column(1), linear});
  const bool has_classes = !data.y.empty() && std::all_of(data.y.begin(), data.y.end(), [](double label) {
    return label >= 0 && label < 20 && label == std::floor(label);
  });
  scatter(chart, plane, [&](Index i) { return has_classes ? static_cast<Index>(data.y[i]) : 0; });
  for (std::size_t k = 0; k < data.class_names.size() && has_legend; ++k)
    chart.label(Chart::width + 10, 14 + 18 * static_cast<double>(k), "start", data.class_names[k], inks.at(k));
  chart.finish(shares.size() > 1 ? fmt::format("component 2 ({:.1f}%) against component 1 ({:.1f}%)", 100 * shares[1],
                                               100 * shares[0])
                                 : "component 1");
  figure.commit();
}

void plot_clusters(const std::string& path, const std::string& title, const KmeansFit& fit, const Dataset& data) {
  const Features X(data.X);
  const Vector& inertias = fit.report.inertias;
  const bool is_projected = X.cols() > 2 && X.rows() > 1;
  const bool is_scaled = std::any_of(fit.model.deviations.begin(), fit.model.deviations.end(),
                                     [](double deviation) { return deviation != 1; });
  const PcaFit view =
      is_projected ? fit_pca(X, {.components = 2, .standardize = is_scaled, .tolerance = 1e-3}) : PcaFit();
  const Matrix plane = in_a_plane(is_projected ? view.scores : models::dense_copy_of(X));
  const Matrix centres = in_a_plane(is_projected ? transform(view.model, fit.model.centers) : fit.model.centers);
  Figure figure(path, (inertias.empty() ? 1 : 2) * Chart::whole_width, Chart::whole_height);
  Chart chart(figure, 0, title, {plane.column(0), linear}, {plane.column(1), linear});
  scatter(chart, plane, [&](Index i) { return fit.labels[i]; });
  for (Index c = 0; c < centres.rows(); ++c) {
    chart.dot(centres(c, 0), centres(c, 1), "black", 9);
    chart.label(chart.x_of(centres(c, 0)), chart.y_of(centres(c, 1)) + 4.5, "middle", std::to_string(c), "white");
  }
  const auto name = [&](std::size_t j) {
    return j < data.feature_names.size() ? data.feature_names[j] : fmt::format("feature {}", j + 1);
  };
  chart.finish(is_projected ? "clusters and their centres, in the first two principal components"
                            : (X.cols() > 1 ? name(1) + " against " : "") + name(0));
  if (!inertias.empty()) {
    Chart elbow =
        plot_sequence(figure, 1, fmt::format("the elbow suggests {}", fit.report.clusters), inertias, inertias[0]);
    elbow.mark(static_cast<double>(fit.report.clusters));
    elbow.finish("inertia against the number of clusters");
  }
  figure.commit();
}

void plot_dendrogram(const std::string& path, const std::string& title, const HierarchicalModel& tree,
                     ConstIndexView labels) {
  const Index merges = tree.merges.rows();
  const double label_room = tree.row_names.empty() ? 10 : 70;
  Figure figure(path, Chart::whole_width, Chart::whole_height + label_room);
  Axis heights(Vector{0, merges > 0 ? tree.merges(merges - 1, 2) : 0}, linear);
  heights.lowest = 0;
  Chart chart(figure, 0, title, {{}, unmarked}, heights);
  if (merges + 1 == tree.samples) Dendrogram(tree, labels).draw(chart, 2 * merges);
  chart.finish(tree.samples > Dendrogram::most_leaves
                   ? "heights of the last merges; a number in brackets counts a cluster's samples"
                   : "heights of the merges, with a colour for each cluster",
               42 + label_room);
  figure.commit();
}

}  // namespace orthant::cli
