// Showing and saving a regression or a classifier.
#include "cli/fit.hpp"
#include "cli/print.hpp"
#include "core/fail.hpp"
#include "models/tables.hpp"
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

}  // namespace

// One output's coefficients are a list, and its intercept a number. Several outputs make a list of each.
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

void save(Fit& found, const Invocation& invocation) {
  if (invocation.output.empty()) return;
  const bool is_usable = found.report.status != Status::non_finite && found.report.status != Status::primal_infeasible;
  is_usable ? write_model(invocation.output, found.model)
            : void(found.report.warnings.emplace_back("there is no model, so none was written"));
}

}  // namespace orthant::cli
