// The C functions for models and their data.
#include "io/tables.hpp"
#include "models/solvers.hpp"
#include "models/tables.hpp"
#include "options.hpp"
#include "orthant/io/model_file.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

struct orthant_model {
  Model content;
};

struct orthant_dataset {
  orthant_matrix X;
  Dataset rest;  ///< Its X has moved out.
};

namespace {

ModelKind kind_of(const char* name) { return static_cast<ModelKind>(choice_of(name, "kind", model_kind_names)); }

Features features_of(const orthant_matrix* x) {
  return with_entries(x, [](const auto& X) { return Features(X); });
}

const Model& model_of(const orthant_model* model) { return required(model, "model").content; }

/// Creates both handles or neither. find(extra) returns the fit, and may add to the result's values.
int32_t create_fit(orthant_model** model, orthant_result** result, FunctionRef<Fit(Record& extra)> find) {
  if (model != nullptr) *model = nullptr;
  std::unique_ptr<orthant_model> made;
  const int32_t code = create(result, [&]() -> orthant_result {
    required(model, "the place for the new model");
    Record extra;
    Fit found = find(extra);
    orthant_result described = result_of(found.report);
    described.values.insert(described.values.end(), extra.begin(), extra.end());
    if (found.model.kind == ModelKind::svm)
      described.matrices.emplace_back("multipliers", std::move(found.report.multipliers));
    made = std::make_unique<orthant_model>(std::move(found.model));
    return described;
  });
  if (code == ORTHANT_OK && model != nullptr) *model = made.release();
  return code;
}

}  // namespace

int32_t orthant_fit(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                    const orthant_options* options, orthant_model** model, orthant_result** result) {
  return create_fit(model, result, [&](Record& /*extra*/) {
    return fit(kind_of(kind), features_of(x), array(y, length, "y"), options_from<FitOptions>(options));
  });
}

int32_t orthant_regularization_path(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                                    const orthant_options* options, const orthant_options* grid,
                                    orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    Path path = regularization_path(kind_of(kind), features_of(x), array(y, length, "y"),
                                    options_from<FitOptions>(options), options_from<PathOptions>(grid));
    return result_of(path.report)
        .with("lambdas", std::move(path.lambdas))
        .with("objectives", std::move(path.objectives))
        .with("coefficients", std::move(path.coefficients))
        .with("intercepts", std::move(path.intercepts));
  });
}

int32_t orthant_cross_validate(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                               const orthant_options* options, const orthant_options* grid, orthant_model** model,
                               orthant_result** result) {
  return create_fit(model, result, [&](Record& extra) {
    CrossValidation found = cross_validate(kind_of(kind), features_of(x), array(y, length, "y"),
                                           options_from<FitOptions>(options), options_from<PathOptions>(grid));
    extra = table_of<CrossValidation>().record(found);
    return std::move(found.fit);
  });
}

int32_t orthant_model_destroy(orthant_model* model) { return destroy(model); }

int32_t orthant_model_describe(const orthant_model* model, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    const Model& fitted = model_of(model);
    orthant_result described{{{"kind", std::string(name_of(fitted.kind, model_kind_names))},
                              {"features", fitted.features},
                              {"intercepts", fitted.intercepts},
                              {"classes", fitted.classes},
                              {"feature_names", fitted.feature_names},
                              {"class_names", fitted.class_names},
                              {"target_name", fitted.target_name}},
                             {{"coefficients", fitted.coefficients}}};
    if (fitted.kind != ModelKind::svm) return described;
    return std::move(described)
        .with("kernel", std::string(name_of(fitted.kernel.kind, kernel_names)))
        .with("gamma", fitted.kernel.gamma)
        .with("degree", fitted.kernel.degree)
        .with("offset", fitted.kernel.offset)
        .with("multipliers", fitted.multipliers)
        .with("feature_scales", fitted.feature_scales);
  });
}

int32_t orthant_model_get_support_vectors(const orthant_model* model, orthant_matrix** matrix) {
  return create(matrix, [&]() -> orthant_matrix { return {SparseMatrix(model_of(model).support_vectors)}; });
}

int32_t orthant_predict(const orthant_model* model, const orthant_matrix* x, const double* y, int64_t length,
                        orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    const Model& fitted = model_of(model);
    const ConstVectorView truth = array(y, length, "y");
    Matrix outputs = decision_values(fitted, features_of(x));
    Vector predictions = models::predictions_from(fitted, outputs);
    orthant_result found = result_of(truth.empty() ? Score() : score(fitted, predictions, truth));
    if (fitted.kind == ModelKind::logistic)
      found.matrices.emplace_back("probabilities", probabilities(fitted, features_of(x)));
    return std::move(found).with("predictions", std::move(predictions)).with("decision_values", std::move(outputs));
  });
}

int32_t orthant_model_write(const orthant_model* model, const char* path) {
  return guarded([&] { write_model(std::string(text(path, "path")), model_of(model)); });
}

int32_t orthant_model_read(const char* path, orthant_model** model) {
  return create(model, [&]() -> orthant_model { return {read_model(std::string(text(path, "path")))}; });
}

int32_t orthant_model_name_after(orthant_model* model, const orthant_dataset* dataset) {
  return guarded([&] { name_after(required(model, "model").content, required(dataset, "dataset").rest); });
}

int32_t orthant_dataset_read(const char* path, const orthant_model* model, const orthant_options* options,
                             orthant_dataset** dataset) {
  return create(dataset, [&]() -> orthant_dataset {
    const std::string name(text(path, "path"));
    const auto chosen = options_from<DatasetOptions>(options);
    Dataset data = model != nullptr ? read_dataset_for(model->content, name, chosen) : read_dataset(name, chosen);
    orthant_matrix X = std::visit([](auto& A) { return orthant_matrix{std::move(A)}; }, data.X);
    return {std::move(X), std::move(data)};
  });
}

int32_t orthant_dataset_destroy(orthant_dataset* dataset) { return destroy(dataset); }

int32_t orthant_dataset_borrow_matrix(const orthant_dataset* dataset, const orthant_matrix** x) {
  return guarded([&] { required(x, "the place for the matrix") = &required(dataset, "dataset").X; });
}

int32_t orthant_dataset_describe(const orthant_dataset* dataset, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    const Dataset& data = required(dataset, "dataset").rest;
    return {{{"y", data.y},
             {"feature_names", data.feature_names},
             {"class_names", data.class_names},
             {"row_names", data.row_names},
             {"target_name", data.target_name},
             {"warnings", data.warnings}},
            {}};
  });
}

int32_t orthant_dataset_write_csv(const orthant_dataset* dataset, const char* path) {
  return guarded([&] {
    Dataset data = required(dataset, "dataset").rest;
    data.X = is_sparse(&dataset->X) ? DenseOrSparse(sparse_copy(&dataset->X)) : DenseOrSparse(dense_copy(&dataset->X));
    write_csv(std::string(text(path, "path")), data);
  });
}
