// Writing a dataset as CSV.
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "io/csv/cells.hpp"
#include "io/output_file.hpp"
#include "linear/design_matrix.hpp"
#include "models/task.hpp"

namespace orthant {
namespace {

using csv::as_cell;

void check(const Dataset& data, Features X) {
  if (!data.y.empty()) require_match("y", data.y.size(), "entries", "X", X.rows(), "rows");
  if (!data.row_names.empty()) require_match("row_names", std::ssize(data.row_names), "entries", "X", X.rows(), "rows");
  if (!data.feature_names.empty())
    require_match("feature_names", std::ssize(data.feature_names), "entries", "X", X.cols(), "columns");
  models::require_finite(X);
  require_finite("y", data.y);
  for (const double label : data.y) {
    if (!data.class_names.empty() &&
        (label != std::floor(label) || label < 0 || label >= static_cast<double>(data.class_names.size())))
      fail(ErrorCode::invalid_argument, "y holds {}, which is no position in class_names", label);
  }
}

}  // namespace

void write_csv(const std::string& path, const Dataset& data) {
  const Features features(data.X);
  check(data, features);
  const DesignMatrix X(features.dense(), features.sparse());
  OutputFile file(path);
  const char* before = "";
  const auto put = [&](const auto& cell) { file.print("{}{}", std::exchange(before, ","), cell); };
  const auto end_line = [&] { file.print("\n{}", before = ""); };
  if (!data.feature_names.empty() || !data.target_name.empty()) {
    if (!data.row_names.empty()) put("");
    for (Index j = 0; j < X.cols(); ++j)
      put(data.feature_names.empty() ? fmt::format("x{}", j + 1)
                                     : as_cell(data.feature_names[static_cast<std::size_t>(j)]));
    if (!data.y.empty()) put(data.target_name.empty() ? "y" : as_cell(data.target_name));
    end_line();
  }
  Vector row(X.cols());
  for (Index i = 0; i < X.rows(); ++i) {
    if (!data.row_names.empty()) put(as_cell(data.row_names[static_cast<std::size_t>(i)]));
    X.for_row(i, [&](Index j, double entry) { row[j] = entry; });
    for (double& entry : row) put(std::exchange(entry, 0));
    if (!data.y.empty())
      data.class_names.empty() ? put(data.y[i]) : put(as_cell(data.class_names[static_cast<std::size_t>(data.y[i])]));
    end_line();
  }
  file.commit();
}

}  // namespace orthant
