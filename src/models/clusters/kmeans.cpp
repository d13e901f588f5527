// The entry points of k-means: the best of several starts, and the elbow.
#include <mutex>

#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/memory.hpp"
#include "models/clusters/lloyd.hpp"
#include "models/in_team.hpp"
#include "models/tables.hpp"
#include "models/task.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace models {
namespace {

/// From a row for each centre in the data's units, to a column for each in those of the working copy.
Matrix working_centres(ConstMatrixView centres, ConstVectorView offsets, ConstVectorView deviations) {
  Matrix columns(centres.cols(), centres.rows());
  for (Index c = 0; c < centres.rows(); ++c) {
    for (Index j = 0; j < centres.cols(); ++j) columns(j, c) = (centres(c, j) - offsets[j]) / deviations[j];
  }
  if (!(kernels::norm2(columns.values()) < 1e150))
    fail(ErrorCode::non_finite, "a centre is not finite, or too large to square");
  return columns;
}

/// 1, unless all columns are so tiny that the squares of their distances would underflow.
double common_unit(const DesignMatrix& X, const DesignMatrix::Moments& moments) {
  if (kernels::norm_inf(moments.squares) >= tiny_entry * tiny_entry) return 1;
  double largest = 0;
  for (const double unit : units_of_tiny_columns(X, moments.squares))
    largest = unit < 1 ? std::max(largest, unit) : largest;
  return largest > 0 ? largest : 1;
}

/// Their deviations are found in units in which they do not underflow.
void standardize_tiny_columns(const DesignMatrix& X, const DesignMatrix::Moments& moments, VectorView deviations) {
  const Vector units = units_of_tiny_columns(X, moments.squares);
  for (Index j = 0; j < X.cols(); ++j) {
    if (units[j] == 1) continue;
    const double mean = moments.means[j] / units[j];
    double sum = static_cast<double>(X.rows()) * mean * mean;  // as if all were 0
    X.for_column(j, [&](Index /*row*/, double entry) { sum += entry / units[j] * (entry / units[j] - 2 * mean); });
    const double variance = X.team().sum(sum) / static_cast<double>(std::max<Index>(X.all_rows() - 1, 1));
    deviations[j] = variance > epsilon ? units[j] * std::sqrt(variance) : 1;
  }
}

Clustering best_of_starts(const SampleRows& samples, Index count, const KmeansOptions& options,
                          const Controls& controls, const Stopwatch& clock) {
  Clustering best;
  Index best_start = 0;
  std::optional<Status> interruption;
  std::mutex turn;
  const auto run = [&](Index start, const Controls& own) {
    if (const std::scoped_lock lock(turn); interruption) return;
    Random random(Random(static_cast<std::uint64_t>(options.seed)).bits() +
                  Random(static_cast<std::uint64_t>(start)).bits());
    IterationLoop loop(own, clock);
    Clustering found = run_lloyd(samples, seed_centres(samples, count, random, loop), loop);
    const std::scoped_lock lock(turn);
    if (is_interruption(found.status)) interruption = found.status;
    if (!best.centres.empty() && std::pair(found.inertia, start) > std::pair(best.inertia, best_start)) return;
    best = std::move(found);
    best_start = start;
  };
  // Large data gives every thread work within one start, and the memory of only one is then needed.
  const Index starts = count > 1 ? options.starts : 1;
  const bool is_large = samples.rows().nonzeros() > 1'000'000 || !samples.team().is_alone();
  for (Index start = 0; start < starts && is_large; ++start) run(start, controls);
  if (!is_large) for_each_part(starts, controls, clock, run);
  best.status = interruption.value_or(best.status);
  return best;
}

/// Where the curve's logarithm lies farthest below its chord; or the count from which the inertia is 0.
Index elbow_of(const std::vector<double>& inertias, std::vector<std::string>& warnings) {
  const Index last = std::ssize(inertias) - 1;
  if (inertias.back() <= 1e-20 * inertias.front()) return last + 1;
  const auto fall_to = [&](Index k) { return std::log(inertias.front() / inertias[static_cast<std::size_t>(k)]); };
  const double mean_fall = fall_to(last) / static_cast<double>(last);
  Index elbow = 0;
  double deepest = 0;
  for (Index k = 1; k < last; ++k) {
    const double depth = fall_to(k) - mean_fall * static_cast<double>(k);
    if (depth > deepest) elbow = k;
    deepest = std::max(deepest, depth);
  }
  if (last > 0 && (deepest < 0.1 || fall_to(last) - fall_to(last - 1) > mean_fall))
    warnings.push_back(
        fmt::format("there is no clear elbow up to {} clusters; give clusters, or raise max_clusters", last));
  return elbow + 1;
}

Clustering at_the_elbow(const SampleRows& samples, const KmeansOptions& options, const Controls& controls,
                        const Stopwatch& clock, KmeansReport& report) {
  std::vector<Clustering> fits;
  std::vector<double> inertias;
  const auto is_interrupted = [&] { return !fits.empty() && is_interruption(fits.back().status); };
  // Every sample on its own would end the curve at 0, and say nothing. An elbow shows only with a count beyond it.
  const Index most =
      std::min({options.max_clusters, samples.all_rows() / 2, std::max<Index>(samples.all_rows() - 2, 0)}) + 1;
  for (Index count = 1;
       count <= most && !is_interrupted() && (count == 1 || inertias.back() > 1e-20 * inertias.front()); ++count) {
    fits.push_back(best_of_starts(samples, count, options, controls, clock));
    inertias.push_back(fits.back().inertia);
  }
  report.inertias = Vector(ConstVectorView(inertias));
  const Index elbow = std::min(elbow_of(inertias, report.warnings), options.max_clusters);
  Clustering& chosen = fits[static_cast<std::size_t>(elbow - 1)];
  if (is_interrupted()) chosen.status = fits.back().status;
  return std::move(chosen);
}

}  // namespace
}  // namespace models

KmeansFit fit_kmeans(Features X, const KmeansOptions& options) { return models::fit_kmeans_in_team({}, X, options); }

KmeansFit models::fit_kmeans_in_team(Team team, Features X, const KmeansOptions& options) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  const DesignMatrix data(X.dense(), X.sparse(), team);
  const DesignMatrix::Moments moments = plain_moments(data, true);
  const Index p = X.cols();
  const Index wanted =
      options.clusters.value_or(options.start.empty() ? options.max_clusters : options.start.size() / p);
  if (!options.start.empty() && (options.start.size() % p != 0 || options.start.size() / p != wanted))
    fail(ErrorCode::size_mismatch, "start has {} entries, but should have {} for each of {} centres",
         options.start.size(), p, wanted);
  require_memory("the centres",
                 64 * static_cast<double>(std::min(wanted, data.all_rows()) + 8) * static_cast<double>(p));
  KmeansFit fit{.model = {.features = p, .deviations = deviations_of(moments, data.all_rows(), options.standardize)},
                .labels = {},
                .report = {}};
  const double unit = options.standardize ? 1 : common_unit(data, moments);
  kernels::scale(unit, fit.model.deviations);
  if (options.standardize) standardize_tiny_columns(data, moments, fit.model.deviations);
  const Vector offsets = far_centres(moments, static_cast<double>(data.all_rows()));
  const SampleRows samples(data, offsets, reciprocals(fit.model.deviations));
  const Controls controls{.max_iterations = options.max_iterations.value_or(1000),
                          .time_limit = options.time_limit,
                          .monitor = options.monitor};
  IterationLoop loop(controls, clock);
  KmeansReport& report = fit.report;
  Clustering best =
      !options.start.empty()
          ? run_lloyd(samples, working_centres({options.start.data(), wanted, p}, offsets, fit.model.deviations), loop)
      : options.clusters ? best_of_starts(samples, wanted, options, controls, clock)
                         : at_the_elbow(samples, options, controls, clock, report);
  report.clusters = best.centres.cols();
  fit.model.centers = Matrix(report.clusters, p);
  for (Index j = 0; j < p; ++j) {
    for (Index c = 0; c < report.clusters; ++c)
      fit.model.centers(c, j) = best.centres(j, c) * fit.model.deviations[j] + offsets[j];
  }
  fit.labels = std::move(best.labels);
  report.sizes = std::move(best.sizes);
  report.objective = best.inertia * unit * unit;
  kernels::scale(unit * unit, report.inertias);
  report.status = best.status;
  report.method = "lloyd";
  report.iterations = best.iterations;
  if (report.inertias.empty() && report.clusters < wanted && report.converged())
    report.warnings.push_back(
        fmt::format("there are only {0} distinct samples, so only {0} clusters are used", report.clusters));
  report.seconds = clock.seconds();
  explain(report);
  return fit;
}

IndexVector predict(const KmeansModel& model, Features X) {
  using namespace models;
  check_model(model);
  require_samples_for(model.features, X);
  const Vector offsets(model.features);
  const SampleRows samples(DesignMatrix(X.dense(), X.sparse()), offsets, reciprocals(model.deviations));
  const Centres centres(working_centres(model.centers, offsets, model.deviations));
  IndexVector labels(X.rows());
  for (Index i = 0; i < X.rows(); ++i) {
    if (!(samples.squared_norm(i) < 1e300))
      fail(ErrorCode::non_finite, "row {} of X (from 0) is too large to square", i);
  }
  parallel_rows(samples.view(), [&](Index begin, Index end) {
    Vector scratch(centres.padded_count());
    for (Index i = begin; i < end; ++i) labels[i] = centres.nearest(samples, i, scratch.data()).centre;
  });
  return labels;
}

}  // namespace orthant
