// orthant predict
#include "cli/fit.hpp"
#include "cli/print.hpp"
#include "core/fail.hpp"
#include "core/permute.hpp"
#include "core/stopwatch.hpp"
#include "io/csv/cells.hpp"
#include "io/output_file.hpp"
#include "io/tables.hpp"
#include "models/members.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/io/model_file.hpp"
#include "orthant/io/ratings.hpp"

namespace orthant::cli {
namespace {

struct PredictOptions {
  bool probabilities = false;
  std::optional<Index> top;
  int threads = 0;
};

const Table<PredictOptions>& predict_table() {
  static const Table<PredictOptions> table(
      "predict options",
      {field<&PredictOptions::probabilities>("probabilities", "also give each class's, for a logistic model"),
       field<&PredictOptions::top>("top", "for a recommender, this many new items for each user in the file",
                                   at_least(1)),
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

/// For each user once, the items to recommend.
Ratings best_items(const RecommenderModel& model, const Ratings& asked, Index count) {
  const IndexVector users = positions_among(model.user_names, model.ratings.rows(), asked.user_names,
                                            natural_order(std::ssize(asked.user_names)));
  std::vector<Index> listed;
  std::vector<Index> items;
  std::vector<double> values;
  for (Index k = 0; k < users.size(); ++k) {
    const Recommendations best = recommend(model, users[k], count);
    listed.insert(listed.end(), static_cast<std::size_t>(best.items.size()), k);
    items.insert(items.end(), best.items.begin(), best.items.end());
    values.insert(values.end(), best.ratings.begin(), best.ratings.end());
  }
  Ratings found{IndexVector(ConstIndexView(listed)),
                IndexVector(ConstIndexView(items)),
                Vector(ConstVectorView(values)),
                asked.user_names,
                model.item_names,
                asked.warnings};
  if (const Index unseen = std::count(users.begin(), users.end(), -1); unseen > 0)
    found.warnings.push_back(fmt::format("{} users are new to the model, and get the generally best items", unseen));
  while (std::ssize(found.item_names) < model.ratings.cols())
    found.item_names.push_back(std::to_string(found.item_names.size() + 1));
  return found;
}

class PredictRun {
 public:
  explicit PredictRun(const Invocation& given)
      : invocation_(given),
        options_(take_options(predict_table(), invocation_)),
        reading_(take_options(table_of<DatasetOptions>(), invocation_)),
        threads_(options_.threads),
        model_(read_any_model(given.operands[0])) {
    if (options_.top && !std::holds_alternative<RecommenderModel>(model_))
      fail(ErrorCode::invalid_argument, "only a recommender has --top");
    if (options_.probabilities && !std::holds_alternative<Model>(model_))
      fail(ErrorCode::invalid_argument, "only a logistic model has probabilities");
  }

  void run() {
    std::visit([&](const auto& model) { apply(model); }, model_);
  }

 private:
  Dataset read_samples() {
    Dataset data = read_dataset_for(model_, invocation_.operands[1], reading_);
    clock_ = Stopwatch();
    return data;
  }

  [[nodiscard]] Record summary(Index rows, const std::vector<std::string>& warnings, const Score& scored = {}) const {
    Record record = table_of<Score>().record(scored);
    record.insert(record.begin(), {{"rows", rows}, {"seconds", clock_.seconds()}, {"warnings", warnings}});
    return record;
  }

  /// The table goes to --output, or else to JSON under these names, or else to the screen if `is_listed`.
  void show(Record record, const Dataset& table, const char* target_key, const char* columns_key,
            bool is_listed) const {
    const auto& columns = std::get<Matrix>(table.X);
    if (!invocation_.output.empty()) write_csv(invocation_.output, table);
    if (invocation_.output.empty() && invocation_.json) {
      if (!table.y.empty())
        record.emplace_back(target_key, table.class_names.empty() ? Value(table.y) : Value(labels_of(table)));
      return print(record, invocation_, columns.cols() > 0 ? NamedMatrices{{columns_key, columns}} : NamedMatrices());
    }
    print(record, invocation_);
    if (!invocation_.output.empty() || !is_listed) return;
    std::vector<std::string> names = table.y.empty() ? table.row_names : labels_of(table);
    while (std::ssize(names) < columns.rows()) names.push_back(std::to_string(names.size() + 1));
    Record listing{{table.y.empty() ? "row" : table.target_name, names}};
    for (Index k = 0; k < columns.cols(); ++k)
      listing.emplace_back(table.feature_names[static_cast<std::size_t>(k)], Vector(columns.column(k)));
    print_table(listing);
  }

  void apply(const Model& model) {
    Dataset data = read_samples();
    const Vector predictions = predict(model, data.X);
    Matrix shares = options_.probabilities ? probabilities(model, data.X) : Matrix(predictions.size(), 0);
    show(summary(predictions.size(), data.warnings, data.y.empty() ? Score() : score(model, predictions, data.y)),
         as_table(model, predictions, std::move(shares), std::move(data.row_names)), "predictions", "probabilities",
         data.y.empty() || options_.probabilities);
  }

  template <class Fitted>
    requires requires(Fitted model) { model.components; }
  void apply(const Fitted& model) {
    const Dataset data = read_samples();
    const Dataset table = table_of_scores(transform(model, data.X), data.row_names);
    show(summary(Features(data.X).rows(), data.warnings), table, "", "scores", true);
  }

  void apply(const KmeansModel& model) {
    const Dataset data = read_samples();
    const Dataset table = table_of_labels(predict(model, data.X), data.row_names);
    show(summary(table.y.size(), data.warnings), table, "labels", "", true);
  }

  static void apply(const HierarchicalModel& /*model*/) {
    fail(ErrorCode::invalid_argument,
         "a tree has no place for new samples; fit --table writes the clusters of its own");
  }

  void apply(const CompletionModel& model) {
    apply_to_pairs(model, read_requests(invocation_.operands[1], reading_), model.U.rows(), model.V.rows());
  }

  void apply(const RecommenderModel& model) {
    const Ratings asked = read_requests(invocation_.operands[1], reading_);
    if (!options_.top) return apply_to_pairs(model, asked, model.ratings.rows(), model.ratings.cols());
    clock_ = Stopwatch();
    show_entries(best_items(model, asked, *options_.top), {});
  }

  void apply_to_pairs(const auto& model, Ratings asked, Index user_count, Index item_count) {
    if (asked.items.size() != asked.users.size())
      fail(ErrorCode::file_format, "{}: each line should have a user and an item, unless --top is given",
           invocation_.operands[1]);
    clock_ = Stopwatch();
    const IndexVector users = positions_among(model.user_names, user_count, asked.user_names, asked.users);
    const IndexVector items = positions_among(model.item_names, item_count, asked.item_names, asked.items);
    Index unseen = 0;
    for (Index k = 0; k < users.size(); ++k) unseen += users[k] < 0 || items[k] < 0 ? 1 : 0;
    if (unseen > 0)
      asked.warnings.push_back(fmt::format("{} pairs have a user or item that the model has not seen", unseen));
    const Vector truth = std::exchange(asked.values, predict(model, users, items));
    show_entries(asked, truth.empty() ? Score() : score(Model(), asked.values, truth));
  }

  void show_entries(const Ratings& entries, const Score& scored) const {
    std::vector<std::string> users;
    std::vector<std::string> items;
    for (const Index user : entries.users) users.push_back(entries.user_names[static_cast<std::size_t>(user)]);
    for (const Index item : entries.items) items.push_back(entries.item_names[static_cast<std::size_t>(item)]);
    Record record = summary(entries.users.size(), entries.warnings, scored);
    if (!invocation_.output.empty()) {
      OutputFile file(invocation_.output);
      file.print("user,item,prediction\n");
      for (std::size_t k = 0; k < users.size(); ++k)
        file.print("{},{},{}\n", csv::as_cell(users[k]), csv::as_cell(items[k]), entries.values.data()[k]);
      file.commit();
    } else if (invocation_.json) {
      record.insert(record.end(), {{"users", users}, {"items", items}, {"predictions", entries.values}});
    }
    print(record, invocation_);
    if (!invocation_.output.empty() || invocation_.json || scored.root_mean_squared_error) return;
    for (std::size_t k = 0; k < users.size(); ++k) users[k] += ", " + items[k];
    print_table({{"user, item", users}, {"prediction", entries.values}});
  }

  Invocation invocation_;
  PredictOptions options_;
  DatasetOptions reading_;
  ScopedThreads threads_;
  AnyModel model_;
  Stopwatch clock_;
};

ExitCode run_predict(const Invocation& invocation) {
  PredictRun(invocation).run();
  return ExitCode::converged;
}

}  // namespace

Command predict_command() {
  return {.name = "predict",
          .summary = "Apply a model to data, and score it if the target is there",
          .operands = {{"MODEL", "a JSON file from fit --output"},
                       {"DATA", "a CSV, LIBSVM or Matrix Market file, or a list of users and items"}},
          .options = {&predict_table(), &table_of<DatasetOptions>()},
          .output_help = "write the predictions as CSV",
          .plot_help = nullptr,
          .run = run_predict};
}

}  // namespace orthant::cli
