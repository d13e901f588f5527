// orthant fit, for a regression or a classifier
#include "cli/fit.hpp"
#include "cli/plots.hpp"
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "core/fail.hpp"
#include "io/dataset_readers.hpp"
#include "io/scanner.hpp"
#include "io/tables.hpp"
#include "models/tables.hpp"
#include "models/task.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::cli {
namespace {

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
    prepare_target(kind_, given.operands[1], data_);
  }

  ExitCode run() {
    Watch watch(invocation_);
    const auto options = watch.options<FitOptions>();
    if (mode_.path) return run_path(watch, options);
    std::optional<CrossValidation> validation;
    if (validates_) validation = cross_validate(kind_, data_.X, data_.y, options, grid_);
    Fit found = validation ? validation->fit : fit(kind_, data_.X, data_.y, options);
    watch.finish();
    name_after(found.model, data_);
    add_warnings(data_.warnings, found.report);
    save(found, invocation_);
    if (!invocation_.plot.empty())
      validation ? plot_validation(invocation_.plot, title_, *validation) : plot_fit(watch, options, found);
    print_fit(found, validation ? table_of<CrossValidation>().record(*validation) : Record(), invocation_);
    return exit_code(found.report);
  }

 private:
  ExitCode run_path(Watch& watch, const FitOptions& options) const {
    Path path = regularization_path(kind_, data_.X, data_.y, options, grid_);
    watch.finish();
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
    watch.finish();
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

void prepare_target(ModelKind kind, const std::string& path, Dataset& data) {
  const Features X = data.X;
  if (data.y.size() < X.rows())
    fail(ErrorCode::invalid_argument, "{}: there is no target; --target names its column", path);
  if (X.cols() == 0)
    fail(ErrorCode::invalid_argument, "{}: there is a target, but no feature; is --separator needed?", path);
  if (models::is_classifier(kind)) return;
  count_truth_as_numbers(data);
  if (!data.class_names.empty()) {
    fail(ErrorCode::invalid_argument,
         "{}: the target is text, such as {}, but a regression needs numbers; --target names another column", path,
         in_quotes(data.class_names.back()));
  }
}

ExitCode fit_supervised(ModelKind kind, const Invocation& invocation) { return FitRun(kind, invocation).run(); }

}  // namespace orthant::cli
