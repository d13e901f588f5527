// orthant fit, for a regression or a classifier
#include "cli/fit.hpp"
#include "cli/plots.hpp"
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "core/fail.hpp"
#include "io/csv/cells.hpp"
#include "io/scanner.hpp"
#include "io/tables.hpp"
#include "models/tables.hpp"
#include "models/task.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/io/model_file.hpp"

namespace orthant::cli {
namespace {

void print_coefficients(const Fit& fit) {
  constexpr std::size_t most_rows = 40;
  const Model& model = fit.model;
  const Matrix& W = model.coefficients;
  std::vector<Index> shown;
  for (Index j = 0; j < W.rows(); ++j) {
    bool is_used = W.rows() <= static_cast<Index>(most_rows);
    for (Index k = 0; k < W.cols(); ++k) is_used = is_used || W(j, k) != 0;
    if (is_used) shown.push_back(j);
  }
  if (shown.size() > most_rows || W.cols() > 6) return fmt::print("\n--json or --output gives the coefficients\n");
  const auto pick = [&](ConstVectorView all) {
    Vector some(std::ssize(shown));
    std::transform(shown.begin(), shown.end(), some.begin(), [&](Index j) { return all[j]; });
    return some;
  };
  std::vector<std::string> names(shown.size());
  std::transform(shown.begin(), shown.end(), names.begin(), [&](Index j) {
    return model.feature_names.empty() ? std::to_string(j + 1) : model.feature_names[static_cast<std::size_t>(j)];
  });
  Record columns{{"feature", names}};
  for (Index k = 0; k < W.cols(); ++k)
    columns.emplace_back(W.cols() == 1 ? "coefficient" : class_name(model, k), pick(W.column(k)));
  if (!fit.report.standard_errors.empty()) columns.emplace_back("standard error", pick(fit.report.standard_errors));
  print_table(columns);
}

/// One output's coefficients are a list, and its intercept a number. Several outputs make a list of each.
void print_fit(const Fit& fit, const Record& extra, const Invocation& invocation) {
  const Model& model = fit.model;
  Record record = table_of<FitReport>().record(fit.report);
  record.insert(record.end(), extra.begin(), extra.end());
  std::erase_if(record, [&](const auto& item) {
    const auto* list = std::get_if<Vector>(&item.second);
    if (list == nullptr) return item.first == "support";
    return list->empty() || (!invocation.json && item.first != "margins");
  });
  if (model.kind == ModelKind::svm) record.emplace_back("support_vectors", fit.report.support.size());
  if (!model.classes.empty())
    record.emplace_back("classes", model.class_names.empty() ? Value(model.classes) : Value(model.class_names));
  record.emplace_back("intercept", model.outputs() == 1 ? Value(model.intercepts[0]) : Value(model.intercepts));
  if (!invocation.json) {
    print(record, invocation);
    return print_coefficients(fit);
  }
  NamedMatrices matrices;
  if (!model.feature_names.empty()) record.emplace_back("feature_names", model.feature_names);
  if (model.kernel.kind == KernelKind::linear) {
    model.outputs() == 1 ? void(record.emplace_back("coefficients", Vector(model.coefficients.values())))
                         : void(matrices.emplace_back("coefficients", model.coefficients));
  }
  print(record, invocation, matrices);
}

void print_path(const Path& path, const Invocation& invocation) {
  Record record = table_of<FitReport>().record(path.report);
  std::erase_if(
      record, [](const auto& item) { return std::holds_alternative<Vector>(item.second) || item.first == "support"; });
  if (invocation.json) {
    record.insert(record.end(), {{"lambdas", path.lambdas}, {"objectives", path.objectives}});
    return print(record, invocation, {{"coefficients", path.coefficients}, {"intercepts", path.intercepts}});
  }
  std::vector<std::string> lambdas;
  Vector nonzeros(path.lambdas.size());
  for (Index k = 0; k < nonzeros.size(); ++k) {
    lambdas.push_back(fmt::format("{:.6g}", path.lambdas[k]));
    for (const double w : path.coefficients.column(k)) nonzeros[k] += w != 0 ? 1 : 0;
  }
  print(record, invocation);
  print_table({{"lambda", lambdas}, {"objective", path.objectives}, {"nonzeros", nonzeros}});
}

class FitRun {
 public:
  FitRun(ModelKind kind, const Invocation& given)
      : invocation_(given),
        kind_(kind),
        title_(title_of(given)),
        mode_(take_options(path_mode_table(), invocation_)),
        validates_(std::any_of(given.settings.begin(), given.settings.end(),
                               [](const auto& setting) { return setting.first == "folds"; })),
        grid_settings_(take_settings(table_of<PathOptions>(), invocation_)),
        grid_(table_of<PathOptions>().make(grid_settings_)) {
    if (mode_.path && (validates_ || !given.output.empty()))
      fail(ErrorCode::invalid_argument, "--path gives many models, so it goes with neither --folds nor --output");
    if ((!grid_.lambdas.empty() || grid_.count || grid_.ratio) && !mode_.path && !validates_ && given.plot.empty())
      fail(ErrorCode::invalid_argument, "--lambdas, --count and --ratio need --path, --folds or --plot");
    const auto reading = take_options(table_of<DatasetOptions>(), invocation_);
    const auto options = table_of<FitOptions>().make(invocation_.settings);
    models::check_options(kind_, options);
    const ScopedThreads threads(options.threads);
    data_ = read_dataset(given.operands[1], reading);
    // The classes are in alphabetical order, which makes them 0 and 1.
    const auto& labels = data_.class_names;
    if (!models::is_classifier(kind_) && labels.size() == 2 && csv::truth_value(labels[0]) == 0 &&
        csv::truth_value(labels[1]) == 1)
      data_.class_names.clear();
    check_data(given.operands[1]);
  }

  ExitCode run() {
    Watch watch(invocation_);
    const auto options = watch.options<FitOptions>();
    if (mode_.path) return run_path(watch, options);
    std::optional<CrossValidation> validation;
    if (validates_) validation = cross_validate(kind_, data_.X, data_.y, options, grid_);
    Fit found = validation ? validation->fit : fit(kind_, data_.X, data_.y, options);
    watch.clear_line();
    name_after(found.model, data_);
    add_warnings(data_.warnings, found.report);
    if (!invocation_.output.empty()) save(found);
    if (!invocation_.plot.empty())
      validation ? plot_validation(invocation_.plot, title_, *validation) : plot_fit(watch, options, found);
    print_fit(found, validation ? table_of<CrossValidation>().record(*validation) : Record(), invocation_);
    return exit_code(found.report);
  }

 private:
  void check_data(const std::string& path) const {
    if (data_.y.empty()) fail(ErrorCode::invalid_argument, "{}: there is no target; --target names its column", path);
    if (Features(data_.X).cols() == 0)
      fail(ErrorCode::invalid_argument, "{}: there is a target, but no feature; is --separator needed?", path);
    if (!data_.class_names.empty() && !models::is_classifier(kind_)) {
      fail(ErrorCode::invalid_argument,
           "{}: the target is text, such as {}, but a regression needs numbers; --target names another column", path,
           quoted(data_.class_names.back()));
    }
  }

  /// An older model is not replaced by one that means nothing.
  void save(Fit& found) const {
    const bool is_usable =
        found.report.status != Status::non_finite && found.report.status != Status::primal_infeasible;
    is_usable ? write_model(invocation_.output, found.model)
              : void(found.report.warnings.emplace_back("there is no model, so none was written"));
  }

  ExitCode run_path(Watch& watch, const FitOptions& options) const {
    Path path = regularization_path(kind_, data_.X, data_.y, options, grid_);
    watch.clear_line();
    add_warnings(data_.warnings, path.report);
    const Model names{.features = Features(data_.X).cols(),
                      .intercepts = Vector(path.intercepts.rows()),
                      .feature_names = data_.feature_names};
    if (!invocation_.plot.empty()) plot_path(invocation_.plot, title_, path, names, std::nullopt);
    print_path(path, invocation_);
    return exit_code(path.report);
  }

  void plot_fit(Watch& watch, FitOptions options, const Fit& found) const {
    const FitReport& report = found.report;
    if (kind_ == ModelKind::linear || kind_ == ModelKind::svm || options.penalty == Penalty::none ||
        report.status == Status::stopped)
      return watch.finish(report, "error", report.duality_gap.value_or(report.gradient_norm.value_or(0)));
    const double lambda = std::exchange(options.lambda, std::nullopt).value_or(1);
    options.method.reset();
    plot_path(invocation_.plot, title_, regularization_path(kind_, data_.X, data_.y, options, grid_), found.model,
              lambda);
    watch.clear_line();
  }

  Invocation invocation_;
  ModelKind kind_;
  std::string title_;
  PathMode mode_;
  bool validates_;
  Record grid_settings_;  // which `grid_` borrows
  PathOptions grid_;
  Dataset data_;
};

}  // namespace

ExitCode fit_supervised(ModelKind kind, const Invocation& invocation) { return FitRun(kind, invocation).run(); }

}  // namespace orthant::cli
