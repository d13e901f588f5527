// What the parts of `fit` and `predict` share.
#pragma once

#include "cli/command.hpp"
#include "orthant/io/dataset.hpp"
#include "orthant/models/fit.hpp"

namespace orthant::cli {

struct PathMode {
  bool path = false;
};
[[nodiscard]] const Table<PathMode>& path_mode_table();

struct RowOutput {
  std::string table;
};
[[nodiscard]] const Table<RowOutput>& row_output_table();

/// "data.csv: lasso"
[[nodiscard]] std::string title_of(const Invocation& invocation);

/// What is found for each sample, to be written as CSV.
[[nodiscard]] Dataset table_of_scores(Matrix scores, std::vector<std::string> row_names);
[[nodiscard]] Dataset table_of_labels(ConstIndexView labels, std::vector<std::string> row_names);

/// Throws unless the data has a target that suits this kind.
void prepare_target(ModelKind kind, const std::string& path, Dataset& data);
void print_fit(const Fit& fit, const Record& extra, const Invocation& invocation);
/// To the file of --output, if there is one. An older model is not replaced by one that means nothing.
void save(Fit& found, const Invocation& invocation);

[[nodiscard]] ExitCode fit_supervised(ModelKind kind, const Invocation& invocation);
/// `kind` is an empty model.
[[nodiscard]] ExitCode fit_unsupervised(const AnyModel& kind, const Invocation& invocation);

}  // namespace orthant::cli
