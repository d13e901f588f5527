// orthant predict
#include "cli/print.hpp"
#include "core/stopwatch.hpp"
#include "io/tables.hpp"
#include "models/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/io/model_file.hpp"

namespace orthant::cli {
namespace {

struct PredictOptions {
  bool probabilities = false;
  int threads = 0;
};

const Table<PredictOptions>& predict_table() {
  static const Table<PredictOptions> table(
      "predict options",
      {field<&PredictOptions::probabilities>("probabilities", "also give each class's, for a logistic model"),
       threads_field<PredictOptions>()});
  return table;
}

/// With classes as their positions, where they have names.
Dataset as_table(const Model& model, Vector predictions, Matrix shares, std::vector<std::string> row_names) {
  Dataset table{.y = std::move(predictions),
                .class_names = model.class_names,
                .row_names = std::move(row_names),
                .target_name = "prediction"};
  for (Index k = 0; k < shares.cols(); ++k) table.feature_names.push_back("probability of " + class_name(model, k));
  table.X = std::move(shares);
  for (double& label : table.y) {
    if (!model.class_names.empty())
      label = static_cast<double>(std::lower_bound(model.classes.begin(), model.classes.end(), label) -
                                  model.classes.begin());
  }
  return table;
}

std::vector<std::string> labels_of(const Dataset& table) {
  std::vector<std::string> labels;
  for (const double label : table.y)
    labels.push_back(table.class_names.empty() ? to_text(label) : table.class_names[static_cast<std::size_t>(label)]);
  return labels;
}

ExitCode run(const Invocation& given) {
  Invocation invocation = given;
  const auto options = take_options(predict_table(), invocation);
  const ScopedThreads threads(options.threads);
  const Model model = read_model(invocation.operands[0]);
  Dataset data = read_dataset_for(model, invocation.operands[1], take_options(table_of<DatasetOptions>(), invocation));
  const Stopwatch clock;
  Vector predictions = predict(model, data.X);
  Matrix shares = options.probabilities ? probabilities(model, data.X) : Matrix(predictions.size(), 0);
  Record record = table_of<Score>().record(data.y.empty() ? Score() : score(model, predictions, data.y));
  record.insert(record.begin(),
                {{"rows", predictions.size()}, {"seconds", clock.seconds()}, {"warnings", data.warnings}});
  const Dataset table = as_table(model, std::move(predictions), std::move(shares), std::move(data.row_names));
  const Matrix& columns = std::get<Matrix>(table.X);

  if (!invocation.output.empty()) {
    write_csv(invocation.output, table);
    print(record, invocation);
  } else if (invocation.json) {
    record.emplace_back("predictions", table.class_names.empty() ? Value(table.y) : Value(labels_of(table)));
    print(record, invocation, options.probabilities ? NamedMatrices{{"probabilities", columns}} : NamedMatrices());
  } else {
    print(record, invocation);
    Record listing{{"prediction", labels_of(table)}};
    for (Index k = 0; k < columns.cols(); ++k) listing.emplace_back(class_name(model, k), Vector(columns.column(k)));
    if (data.y.empty() || options.probabilities) print_table(listing);
  }
  return ExitCode::converged;
}

}  // namespace

Command predict_command() {
  return {.name = "predict",
          .summary = "Apply a model to data, and score it if the target is there",
          .operands = {{"MODEL", "a JSON file from fit --output"}, {"DATA", "a CSV or LIBSVM file"}},
          .options = {&predict_table(), &table_of<DatasetOptions>()},
          .output_help = "write the predictions as CSV",
          .plot_help = nullptr,
          .run = run};
}

}  // namespace orthant::cli
