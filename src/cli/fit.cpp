// orthant fit
#include "cli/fit.hpp"

#include "core/fail.hpp"
#include "core/format.hpp"
#include "io/tables.hpp"
#include "models/members.hpp"

namespace orthant::cli {
namespace {

ExitCode run_fit(const Invocation& given) {
  Invocation invocation = given;
  std::erase(invocation.settings, Record::value_type("method", "auto"));
  const AnyModel kind = models::model_of_kind(invocation.operands[0]);
  const auto* supervised = std::get_if<Model>(&kind);
  return supervised != nullptr ? fit_supervised(supervised->kind, invocation) : fit_unsupervised(kind, invocation);
}

}  // namespace

const Table<PathMode>& path_mode_table() {
  static const Table<PathMode> table("mode options",
                                     {field<&PathMode::path>("path", "fit at many lambdas, and show each fit")});
  return table;
}

const Table<RowOutput>& row_output_table() {
  static const Table<RowOutput> table(
      "output options", {field<&RowOutput::table>("table", "write each sample's scores or cluster to this CSV file")});
  return table;
}

std::string title_of(const Invocation& invocation) {
  return fmt::format("{}: {}", invocation.operands[1], invocation.operands[0]);
}

Dataset table_of_scores(Matrix scores, std::vector<std::string> row_names) {
  Dataset table{.row_names = std::move(row_names)};
  for (Index k = 0; k < scores.cols(); ++k) table.feature_names.push_back(fmt::format("component {}", k + 1));
  table.X = std::move(scores);
  return table;
}

Dataset table_of_labels(ConstIndexView labels, std::vector<std::string> row_names) {
  Dataset table{.X = Matrix(labels.size(), 0),
                .y = Vector(labels.size()),
                .row_names = std::move(row_names),
                .target_name = "cluster"};
  std::copy(labels.begin(), labels.end(), table.y.begin());
  return table;
}

Command fit_command() {
  const std::vector<std::string_view> kinds{"linear",      "ridge",  "lasso",       "elastic-net", "logistic",
                                            "svm",         "pca",    "nmf",         "robust-pca",  "completion",
                                            "recommender", "kmeans", "hierarchical"};
  static const std::string kinds_help = joined(kinds);
  return {.name = "fit",
          .summary = "Fit a model to data; with --folds, choose its penalty by cross-validation",
          .operands = {{"KIND", kinds_help.c_str(), true, kinds},
                       {"DATA", "a CSV, LIBSVM or Matrix Market file, or a list of ratings"}},
          .options = {&table_of<FitOptions>(), &path_mode_table(), &table_of<PathOptions>(), &table_of<PcaOptions>(),
                      &table_of<NmfOptions>(), &table_of<RobustPcaOptions>(), &table_of<CompletionOptions>(),
                      &table_of<RecommenderOptions>(), &table_of<KmeansOptions>(), &table_of<HierarchicalOptions>(),
                      &table_of<CutOptions>(), &table_of<DatasetOptions>(), &row_output_table()},
          .output_help = "write the model as JSON",
          .plot_help = "draw the model's own picture, or else the convergence history",
          .run = run_fit,
          .further_outputs = {"table"}};
}

}  // namespace orthant::cli
