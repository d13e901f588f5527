#include "cli/plots.hpp"

#include <algorithm>
#include <cmath>

#include "cli/canvas.hpp"
#include "sparse/csr.hpp"

namespace orthant::cli {

using enum Axis::Scale;

void plot_history(const std::string& path, const std::string& title, const char* measure_name,
                  std::span<const double> history) {
  Vector iterations(std::ssize(history));
  std::iota(iterations.begin(), iterations.end(), 1);
  Vector measures(iterations.size());
  std::transform(history.begin(), history.end(), measures.begin(),
                 [](double measure) { return std::isnan(measure) ? 1 : std::clamp(measure, 1e-20, 1e20); });
  Figure figure(path, Chart::whole_width, Chart::whole_height);
  Chart chart(figure, 0, title, {iterations, whole_numbers}, {measures, logarithmic});
  chart.curve(iterations, measures, inks[0]);
  chart.dot(iterations[iterations.size() - 1], measures[measures.size() - 1], inks[0]);
  chart.finish(fmt::format("{} against the iteration", measure_name));
  figure.commit();
}

void plot_path(const std::string& path, const std::string& title, const Path& fits, const Model& model,
               std::optional<double> chosen) {
  constexpr std::size_t most_curves = 300;
  const Matrix& W = fits.coefficients;
  std::vector<std::pair<double, Index>> ranking;
  for (Index j = 0; j < W.rows(); ++j) {
    double largest = 0;
    for (Index k = 0; k < W.cols(); ++k) largest = std::max(largest, std::abs(W(j, k)));
    if (largest > 0) ranking.emplace_back(-largest, j);
  }
  std::sort(ranking.begin(), ranking.end());
  const bool is_cut = ranking.size() > most_curves;
  if (is_cut) ranking.resize(most_curves);

  Figure figure(path, Chart::whole_width + 160, Chart::whole_height);
  Chart chart(figure, 0, title, {fits.lambdas, logarithmic}, {W.values(), linear});
  Vector values(W.cols());
  for (std::size_t rank = ranking.size(); rank-- > 0;) {
    const Index row = ranking[rank].second;
    for (Index k = 0; k < W.cols(); ++k) values[k] = W(row, k);
    const bool is_named = rank < inks.size();
    chart.curve(fits.lambdas, values, is_named ? inks[rank] : "#bbb", is_named ? 1.8 : 1);
    if (!is_named) continue;
    const Index j = row % model.features;
    const std::string name = model.feature_names.empty() ? fmt::format("feature {}", j + 1)
                                                         : model.feature_names[static_cast<std::size_t>(j)];
    const std::string output = model.outputs() > 1 ? fmt::format("{}: ", row / model.features + 1) : "";
    chart.label(Chart::width + 10, 14 + 18 * static_cast<double>(rank), "start", output + name, inks[rank]);
  }
  const bool is_marked = chosen && *chosen <= fits.lambdas[0] && *chosen >= fits.lambdas[W.cols() - 1];
  if (is_marked) chart.mark(*chosen);
  chart.finish(fmt::format("{}coefficients against lambda{}", is_cut ? "the largest " : "",
                           is_marked ? "; the dashed line is the fit" : ""));
  figure.commit();
}

void plot_validation(const std::string& path, const std::string& title, const CrossValidation& validation) {
  const Index count = validation.lambdas.size();
  Matrix band(count, 2);
  for (Index k = 0; k < count; ++k) {
    band(k, 0) = validation.errors[k] - validation.standard_errors[k];
    band(k, 1) = validation.errors[k] + validation.standard_errors[k];
  }
  Figure figure(path, Chart::whole_width, Chart::whole_height);
  Chart chart(figure, 0, title, {validation.lambdas, logarithmic}, {band.values(), linear});
  chart.curve(validation.lambdas, band.column(0), "#bbb", 1);
  chart.curve(validation.lambdas, band.column(1), "#bbb", 1);
  chart.curve(validation.lambdas, validation.errors, inks[0]);
  chart.mark(validation.best_lambda);
  chart.dot(validation.best_lambda, *std::min_element(validation.errors.begin(), validation.errors.end()), inks[0]);
  chart.finish(fmt::format("held-out loss and its standard error against {}",
                           validation.fit.model.kind == ModelKind::svm ? "1 / c" : "lambda"));
  figure.commit();
}

void plot_pattern(const std::string& path, const std::string& title, const SparseMatrix& A) {
  constexpr double side = 560;
  constexpr Index most_cells = 280;
  const Index longer = std::max<Index>({A.rows(), A.cols(), 1});
  const Index span = (longer + most_cells - 1) / most_cells;
  Matrix counts((A.rows() + span - 1) / span, (A.cols() + span - 1) / span);
  const CsrView view(A);
  for (Index i = 0; i < view.rows; ++i)
    view.for_row(i, [&](Index j, double /*value*/) { ++counts(i / span, j / span); });

  const double cell = side / static_cast<double>(std::max<Index>({counts.rows(), counts.cols(), 1}));
  const double fullest = counts.empty() ? 0 : *std::max_element(counts.values().begin(), counts.values().end());
  const double height = cell * static_cast<double>(counts.rows());
  Figure figure(path, Canvas::left + side + 30, Canvas::top + height + Canvas::bottom);
  Canvas canvas(figure, 0, title, cell * static_cast<double>(counts.cols()), height);
  canvas.file().print("<g transform=\"scale({})\" fill=\"{}\" shape-rendering=\"crispEdges\">\n", cell, inks[0]);
  for (Index j = 0; j < counts.cols(); ++j) {
    for (Index i = 0; i < counts.rows(); ++i) {
      if (counts(i, j) == 0) continue;
      const double opacity = 0.3 + 0.7 * std::log1p(counts(i, j)) / std::log1p(fullest);
      canvas.file().print("<rect x=\"{}\" y=\"{}\" width=\"1\" height=\"1\" opacity=\"{:.2f}\"/>\n", j, i, opacity);
    }
  }
  canvas.file().print("</g>\n");
  canvas.finish(fmt::format("{} x {}, {} entries", A.rows(), A.cols(), A.nonzeros()));
  figure.commit();
}

}  // namespace orthant::cli
