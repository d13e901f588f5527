// Choosing a dataset's reader, and matching a dataset with a model.
#include "core/fail.hpp"
#include "io/csv/cells.hpp"
#include "io/dataset_readers.hpp"
#include "io/file_kind.hpp"
#include "io/in_team.hpp"
#include "io/matrix/read.hpp"
#include "io/tables.hpp"
#include "models/members.hpp"
#include "models/samples.hpp"

namespace orthant {
namespace {

/// Turns y into the model's classes, whether either has text or numbers for labels.
void match_labels(const Model& model, const std::string& path, Dataset& data) {
  const auto number_of = [](const std::string& label) { return csv::number_in(label, DecimalMark::point); };
  if (model.class_names.empty()) {
    const auto is_known = [&](double label) {
      return model.classes.empty() || std::binary_search(model.classes.begin(), model.classes.end(), label);
    };
    if (const auto stranger = std::find_if_not(data.y.begin(), data.y.end(), is_known); stranger != data.y.end())
      data.warnings.push_back(fmt::format("the model does not know the label {}", *stranger));
    if (model.classes.empty()) count_truth_as_numbers(data);
    if (data.class_names.empty()) return;
    fail(ErrorCode::file_format, "{}: the target is text, such as {}, but the model's is numbers", path,
         in_quotes(data.class_names.back()));
  }
  std::vector<std::string> known = model.class_names;
  for (double& label : data.y) {
    const bool is_text = !data.class_names.empty();
    const std::string name = is_text ? data.class_names[static_cast<std::size_t>(label)] : fmt::format("{}", label);
    // The spelling counts first, since 1.1 and 1.10 may be two classes.
    auto found = std::find(known.begin(), known.end(), name);
    if (const std::optional<double> number = found == known.end() ? number_of(name) : std::nullopt)
      found = std::find_if(known.begin(), known.end(),
                           [&](const std::string& other) { return number_of(other) == number; });
    const Index position = found - known.begin();
    if (found == known.end()) {
      if (known.size() == model.class_names.size())
        data.warnings.push_back(fmt::format("the model does not know the label {}", in_quotes(name)));
      if (known.size() > model.class_names.size() + 1000)
        fail(ErrorCode::file_format, "{}: the target does not hold the model's classes", path);
      known.push_back(name);
    }
    const Index last = model.classes.size() - 1;
    label = model.classes[std::min(position, last)] + static_cast<double>(std::max<Index>(position - last, 0));
  }
  data.class_names = std::move(known);
}

}  // namespace

void count_truth_as_numbers(Dataset& data) {
  const auto is_truth = [](const std::string& label) { return csv::truth_value(label).has_value(); };
  if (data.class_names.empty() || !std::all_of(data.class_names.begin(), data.class_names.end(), is_truth)) return;
  for (double& label : data.y) label = csv::truth_value(data.class_names[static_cast<std::size_t>(label)]).value_or(0);
  data.class_names.clear();
}

Dataset read_csv(const std::string& path, const DatasetOptions& options) {
  validate(options);
  LineReader reader(path);
  return read_csv(reader, options);
}

Dataset read_libsvm(const std::string& path, const DatasetOptions& options) {
  validate(options);
  LineReader reader(path);
  return read_libsvm(reader, options);
}

Dataset read_dataset(const std::string& path, const DatasetOptions& options) {
  return read_dataset(Team(), path, options);
}

Dataset read_dataset(Team team, const std::string& path, const DatasetOptions& options) {
  validate(options);
  require_readable_by(team, path);
  LineReader reader(path);
  return read_dataset(reader, kind_of_data(reader), options, team);
}

Dataset read_dataset(LineReader& reader, FileKind kind, const DatasetOptions& options, Team team) {
  if (is_matrix_format(kind)) {
    MatrixFile file = read_matrix_file(reader, kind, {team});
    return {.X = std::move(file.matrix), .warnings = std::move(file.warnings)};
  }
  reader.share_among(team);
  return kind == FileKind::libsvm ? read_libsvm(reader, options) : read_csv(reader, options);
}

Dataset read_dataset_for(const AnyModel& model, const std::string& path, DatasetOptions options) {
  models::check_any_model(model);
  validate(options);
  LineReader reader(path);
  const FileKind kind = kind_of_data(reader);
  if (is_matrix_format(kind)) return read_dataset(reader, kind, {});
  const bool is_sparse = kind == FileKind::libsvm;
  const auto take_features = [&](const auto& fitted) {
    if constexpr (requires { fitted.features; }) {
      options.features = fitted.features;
      const bool counts_from_zero = !fitted.feature_names.empty() && fitted.feature_names.front() == "0:";
      options.zero_based = options.zero_based || counts_from_zero;
      if (!is_sparse && !counts_from_zero && options.columns.empty()) options.columns = fitted.feature_names;
    } else {
      fail(ErrorCode::invalid_argument, "a {} model does not apply to new samples", models::kind_name(model));
    }
  };
  std::visit(take_features, model);
  const auto* supervised = std::get_if<Model>(&model);
  const bool is_asked_for = !options.target.value_or("").empty();
  if (supervised == nullptr) options = for_unsupervised(std::move(options));
  if (supervised != nullptr && !is_sparse && !options.target && !supervised->target_name.empty())
    options.target = supervised->target_name;
  const bool has_text_labels = supervised != nullptr && !supervised->class_names.empty();
  Dataset data = is_sparse ? read_libsvm(reader, options) : read_csv(reader, options, has_text_labels);
  if (is_asked_for && data.y.empty())
    fail(ErrorCode::file_format, "{}: there is no target {}", path, in_quotes(options.target.value_or("")));
  if (supervised != nullptr) match_labels(*supervised, path, data);
  return data;
}

void name_after(Model& model, const Dataset& data) {
  Model named = model;
  named.feature_names = data.feature_names;
  named.target_name = data.target_name;
  named.class_names.clear();
  for (Index k = 0; k < model.classes.size() && !data.class_names.empty(); ++k) {
    const double position = model.classes[k];
    if (!(position >= 0 && position < static_cast<double>(data.class_names.size())))
      fail(ErrorCode::invalid_argument, "the model's class {} is no position in the dataset's class_names", position);
    named.class_names.push_back(data.class_names[static_cast<std::size_t>(position)]);
  }
  models::check_model(named);
  model = std::move(named);
}

}  // namespace orthant
