// What the parts of `fit` and `predict` share.
#pragma once

#include "cli/command.hpp"
#include "orthant/io/dataset.hpp"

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

[[nodiscard]] ExitCode fit_supervised(ModelKind kind, const Invocation& invocation);
/// `kind` is an empty model.
[[nodiscard]] ExitCode fit_unsupervised(const AnyModel& kind, const Invocation& invocation);

}  // namespace orthant::cli
