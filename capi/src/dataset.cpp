// The C functions for datasets.
#include "io/tables.hpp"
#include "model.hpp"
#include "options.hpp"
#include "orthant/io/ratings.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

struct orthant_dataset {
  orthant_matrix X;
  Dataset rest;  ///< Its X has moved out.
};

int32_t orthant_model_name_after(orthant_model* model, const orthant_dataset* dataset) {
  return guarded([&] {
    const Dataset& data = required(dataset, "dataset").rest;
    AnyModel named = model_of(model);
    const auto give_names = [&]<class Fitted>(Fitted& fitted) {
      if constexpr (std::is_same_v<Fitted, Model>) name_after(fitted, data);
      if constexpr (requires { fitted.feature_names; }) fitted.feature_names = data.feature_names;
      if constexpr (requires { fitted.row_names; }) fitted.row_names = data.row_names;
      if constexpr (requires { fitted.user_names; })
        std::tie(fitted.user_names, fitted.item_names) = std::tie(data.row_names, data.feature_names);
      models::check_model(fitted);
    };
    std::visit(give_names, named);
    model->content = std::move(named);
  });
}

int32_t orthant_dataset_read_ratings(const char* path, const orthant_options* options, orthant_dataset** dataset) {
  return create(dataset, [&]() -> orthant_dataset {
    Ratings ratings = read_ratings(std::string(text(path, "path")), options_from<DatasetOptions>(options));
    return {{to_matrix(ratings)},
            {.feature_names = std::move(ratings.item_names),
             .row_names = std::move(ratings.user_names),
             .warnings = std::move(ratings.warnings)}};
  });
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
