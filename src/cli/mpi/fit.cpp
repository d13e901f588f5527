// orthant-mpi fit
#include "cli/fit.hpp"

#include "cli/mpi/commands.hpp"
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "core/fail.hpp"
#include "io/in_team.hpp"
#include "io/tables.hpp"
#include "models/members.hpp"
#include "models/task.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/io/model_file.hpp"

namespace orthant::cli::mpi {
namespace {

ExitCode fit_with_target(ModelKind kind, const DatasetOptions& reading, Invocation& invocation) {
  const Team team = world().team();
  models::check_options(kind, table_of<FitOptions>().make(invocation.settings));
  Dataset data = read_dataset(team, invocation.operands[1], reading);
  prepare_target(kind, invocation.operands[1], data);
  keep_own_rows(invocation.settings, "weights", data.y.size());
  Watch watch(invocation);
  Fit found = distributed::fit(world(), kind, data.X, data.y, watch.options<FitOptions>());
  finish_on_all_ranks(watch);
  name_after(found.model, data);
  add_warnings(data.warnings, found.report);
  if (team.rank() == 0) save(found, invocation);
  print_fit(found, {{"ranks", Index{team.size()}}}, invocation);
  return exit_code(found.report);
}

ExitCode fit_clusters(const DatasetOptions& reading, const Invocation& invocation) {
  const Team team = world().team();
  validate(table_of<KmeansOptions>().make(invocation.settings));
  const Dataset data = read_dataset(team, invocation.operands[1], for_unsupervised(reading));
  Watch watch(invocation);
  KmeansFit found = distributed::fit_kmeans(world(), data.X, watch.options<KmeansOptions>());
  finish_on_all_ranks(watch);
  found.model.feature_names = data.feature_names;
  add_warnings(data.warnings, found.report);
  if (team.rank() == 0 && !invocation.output.empty()) write_model(invocation.output, found.model);
  Record record = table_of<KmeansReport>().record(found.report);
  std::erase_if(record, [&](const auto& item) { return item.first == "inertias" && found.report.inertias.empty(); });
  record.emplace_back("ranks", Index{team.size()});
  const Matrix centres = transpose(found.model.centers);
  print(record, invocation, {{"centers", centres}});
  return exit_code(found.report);
}

ExitCode run_fit(const Invocation& given) {
  world().roll_call();  // rank 0 may have refused the output
  Invocation invocation = given;
  std::erase(invocation.settings, Record::value_type("method", "auto"));
  const auto reading = take_options(table_of<DatasetOptions>(), invocation);
  const AnyModel kind = models::model_of_kind(invocation.operands[0]);
  if (const auto* supervised = std::get_if<Model>(&kind)) return fit_with_target(supervised->kind, reading, invocation);
  if (!std::holds_alternative<KmeansModel>(kind))
    fail(ErrorCode::unsupported, "{} cannot be fitted across ranks", invocation.operands[0]);
  return fit_clusters(reading, invocation);
}

}  // namespace

Command fit_command() {
  return {
      .name = "fit",
      .summary = "Fit a model to data",
      .operands = {{.name = "KIND", .help = "linear, ridge, lasso, elastic-net, logistic, kmeans", .is_file = false},
                   {"DATA", "a CSV, LIBSVM or Matrix Market file"}},
      .options = {&table_of<FitOptions>(), &table_of<KmeansOptions>(), &table_of<DatasetOptions>()},
      .output_help = "write the model as JSON",
      .plot_help = nullptr,
      .run = run_fit};
}

}  // namespace orthant::cli::mpi
