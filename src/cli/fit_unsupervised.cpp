// orthant fit, for the models without a target
#include "cli/fit.hpp"
#include "cli/model_plots.hpp"
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "core/fail.hpp"
#include "io/tables.hpp"
#include "models/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/io/model_file.hpp"
#include "orthant/io/ratings.hpp"

namespace orthant::cli {
namespace {

/// Each call operator takes an empty model of its kind.
class UnsupervisedRun {
 public:
  explicit UnsupervisedRun(const Invocation& given)
      : invocation_(given),
        reading_(take_options(table_of<DatasetOptions>(), invocation_)),
        table_(take_options(row_output_table(), invocation_).table) {}

  ExitCode operator()(const Model& kind) const { return fit_supervised(kind.kind, invocation_); }

  ExitCode operator()(const PcaModel& /*kind*/) {
    const PcaFit found = fit_to_samples<PcaOptions>(fit_pca);
    if (!invocation_.plot.empty()) plot_components(invocation_.plot, title_of(invocation_), found, data_);
    if (!table_.empty()) write_csv(table_, table_of_scores(found.scores, data_.row_names));
    return finish(found, {}, {{"components", found.model.components}});
  }

  ExitCode operator()(const NmfModel& /*kind*/) {
    const NmfFit found = fit_to_samples<NmfOptions>(fit_nmf);
    watch_->finish(found.report, "projected gradient", found.report.gradient_norm);
    if (!table_.empty()) write_csv(table_, table_of_scores(found.scores, data_.row_names));
    return finish(found, {}, {{"components", found.model.components}});
  }

  ExitCode operator()(const RobustPcaModel& /*kind*/) {
    const RobustPcaFit found = fit_to_samples<RobustPcaOptions>(fit_robust_pca);
    watch_->finish(found.report, "worst of residuals and gap", found.report.duality_gap);
    if (!table_.empty()) write_csv(table_, table_of_scores(found.model.scores, data_.row_names));
    return finish(found, {{"rank", found.report.values.size()}, {"outliers", found.model.outliers.nonzeros()}});
  }

  ExitCode operator()(const CompletionModel& /*kind*/) {
    const CompletionFit found = fit_to_ratings<CompletionOptions>(fit_completion);
    watch_->finish(found.report, "relative gradient mapping", found.report.duality_gap);
    return finish(found, {{"rank", found.report.values.size()}});
  }

  ExitCode operator()(const RecommenderModel& /*kind*/) {
    const RecommenderFit found = fit_to_ratings<RecommenderOptions>(fit_recommender);
    watch_->finish(found.report, "relative gradient", found.report.gradient_norm);
    const SparseMatrix& ratings = found.model.ratings;
    return finish(found, {{"users", ratings.rows()}, {"items", ratings.cols()}, {"ratings", ratings.nonzeros()}});
  }

  ExitCode operator()(const KmeansModel& /*kind*/) {
    const KmeansFit found = fit_to_samples<KmeansOptions>(fit_kmeans);
    if (!invocation_.plot.empty()) plot_clusters(invocation_.plot, title_of(invocation_), found, data_);
    if (!table_.empty()) write_csv(table_, table_of_labels(found.labels, data_.row_names));
    const Matrix centres = transpose(found.model.centers);
    return finish(found, invocation_.json ? Record{{"labels", found.labels}} : Record(), {{"centers", centres}});
  }

  ExitCode operator()(const HierarchicalModel& /*kind*/) {
    const auto cut = take_options(table_of<CutOptions>(), invocation_);
    const HierarchicalFit found = fit_to_samples<HierarchicalOptions>(fit_hierarchical);
    const IndexVector labels = cut_tree(found.model, cut);
    Vector sizes(1 + *std::max_element(labels.begin(), labels.end()));
    for (const Index label : labels) ++sizes[label];
    if (!invocation_.plot.empty()) plot_dendrogram(invocation_.plot, title_of(invocation_), found.model, labels);
    if (!table_.empty()) write_csv(table_, table_of_labels(labels, data_.row_names));
    Record extra{{"clusters", sizes.size()}, {"sizes", sizes}};
    if (invocation_.json)
      extra.insert(extra.end(), {{"labels", labels}, {"values", Vector(found.model.merges.column(2))}});
    const Matrix merges = transpose(found.model.merges);
    return finish(found, extra, {{"merges", merges}});
  }

 private:
  /// The options are checked before the file is read, and Ctrl-C is caught only after.
  template <class Options, class AnyFit, class Input>
  AnyFit fit_after(const auto& read, AnyFit (*fit_model)(Input, const Options&)) {
    const ScopedThreads threads(table_of<Options>().make(invocation_.settings).threads);
    const auto& input = read(invocation_.operands[1]);
    watch_ = std::make_unique<Watch>(invocation_);
    AnyFit found = fit_model(input, watch_->options<Options>());
    watch_->finish();
    add_warnings(data_.warnings, found.report);
    return found;
  }

  template <class Options, class AnyFit>
  AnyFit fit_to_samples(AnyFit (*fit_model)(Features, const Options&)) {
    const auto read = [&](const std::string& path) -> const DenseOrSparse& {
      data_ = read_dataset(path, for_unsupervised(reading_));
      return data_.X;
    };
    AnyFit found = fit_after(read, fit_model);
    if constexpr (requires { found.model.feature_names; }) found.model.feature_names = data_.feature_names;
    if constexpr (requires { found.model.row_names; }) found.model.row_names = data_.row_names;
    return found;
  }

  template <class Options, class AnyFit>
  AnyFit fit_to_ratings(AnyFit (*fit_model)(const SparseMatrix&, const Options&)) {
    if (!table_.empty()) fail(ErrorCode::invalid_argument, "--table has no meaning here; predict writes entries");
    const auto read = [&](const std::string& path) {
      Ratings ratings = read_ratings(path, reading_);
      SparseMatrix known = to_matrix(ratings);
      data_ = {.feature_names = std::move(ratings.item_names),
               .row_names = std::move(ratings.user_names),
               .warnings = std::move(ratings.warnings)};
      if (const Index repeats = ratings.values.size() - known.nonzeros(); repeats > 0)
        data_.warnings.push_back(
            fmt::format("{} ratings were replaced by a later one of the same user and item", repeats));
      return known;
    };
    AnyFit found = fit_after(read, fit_model);
    found.model.user_names = std::move(data_.row_names);
    found.model.item_names = std::move(data_.feature_names);
    return found;
  }

  template <class AnyFit>
  ExitCode finish(const AnyFit& found, const Record& extra, const NamedMatrices& matrices = {}) const {
    if (!invocation_.output.empty() && found.report.status != Status::non_finite)
      write_model(invocation_.output, found.model);
    Record record = table_of<decltype(found.report)>().record(found.report);
    record.insert(record.end(), extra.begin(), extra.end());
    std::erase_if(record,
                  [](const auto& item) { return item.first == "inertias" && std::get<Vector>(item.second).empty(); });
    print(record, invocation_, matrices);
    return exit_code(found.report);
  }

  Invocation invocation_;
  DatasetOptions reading_;
  std::string table_;
  Dataset data_;
  std::unique_ptr<Watch> watch_;
};

}  // namespace

ExitCode fit_unsupervised(const AnyModel& kind, const Invocation& invocation) {
  return std::visit(UnsupervisedRun(invocation), kind);
}

}  // namespace orthant::cli
