// The C functions that describe, store and apply models.
#include "model.hpp"

#include "models/solvers.hpp"
#include "options.hpp"
#include "orthant/io/model_file.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

/// Calls `use` with the model, if it takes that kind.
template <class Answer>
Answer with_model(const orthant_model* model, const char* function, const auto& use) {
  const auto call = [&](const auto& fitted) -> Answer {
    if constexpr (requires { use(fitted); }) {
      return use(fitted);
    } else {
      fail(ErrorCode::invalid_argument, "orthant_{} does not take a {} model", function,
           models::kind_name(model->content));
    }
  };
  return std::visit(call, model_of(model));
}

template <class Fitted>
concept HasComponents = requires(const Fitted& model) { model.components; };

struct Prediction {
  Features X;
  ConstVectorView y;

  orthant_result operator()(const Model& model) const {
    Matrix outputs = decision_values(model, X);
    Vector predictions = models::predictions_from(model, outputs);
    orthant_result found = result_of(y.empty() ? Score() : score(model, predictions, y));
    if (model.kind == ModelKind::logistic) found.matrices.emplace_back("probabilities", probabilities(model, X));
    return std::move(found).with("predictions", std::move(predictions)).with("decision_values", std::move(outputs));
  }
  orthant_result operator()(const HasComponents auto& model) const {
    return orthant_result().with("scores", transform(model, X));
  }
  orthant_result operator()(const KmeansModel& model) const {
    return orthant_result().with("labels", predict(model, X));
  }
};

}  // namespace

int32_t orthant_model_destroy(orthant_model* model) { return destroy(model); }

int32_t orthant_model_describe(const orthant_model* model, orthant_result** result) {
  return create(result, [&] {
    orthant_result described{{{"kind", std::string(models::kind_name(model_of(model)))}}, {}};
    const auto add = [&]<class Member>(const char* name, const Member& member, const auto&... choices) {
      if constexpr (sizeof...(choices) > 0) {
        described.values.emplace_back(name, std::string(name_of(member, choices...)));
      } else if constexpr (std::is_same_v<Member, Matrix>) {
        described.matrices.emplace_back(name, member);
      } else if constexpr (!std::is_same_v<Member, SparseMatrix>) {
        described.values.emplace_back(name, member);
      }
    };
    std::visit([&](const auto& fitted) { models::for_each_member(fitted, add); }, model_of(model));
    return described;
  });
}

int32_t orthant_model_get_matrix(const orthant_model* model, const char* name, orthant_matrix** matrix) {
  return create(matrix, [&] {
    const Matrix* dense = nullptr;
    const SparseMatrix* sparse = nullptr;
    const auto pick = [&]<class Member>(const char* own_name, const Member& member, const auto&... /*choices*/) {
      if (text(name, "name") != own_name) return;
      if constexpr (std::is_same_v<Member, Matrix>) dense = &member;
      if constexpr (std::is_same_v<Member, SparseMatrix>) sparse = &member;
    };
    std::visit([&](const auto& fitted) { models::for_each_member(fitted, pick); }, model_of(model));
    if (dense != nullptr) return orthant_matrix{Matrix(*dense)};
    if (sparse != nullptr) return orthant_matrix{SparseMatrix(*sparse)};
    fail(ErrorCode::invalid_argument, "this {} model has no matrix '{}'", models::kind_name(model->content), name);
  });
}

int32_t orthant_predict(const orthant_model* model, const orthant_matrix* x, const double* y, int64_t length,
                        orthant_result** result) {
  return create(result, [&] {
    return with_model<orthant_result>(model, "predict", Prediction{features_of(x), array(y, length, "y")});
  });
}

int32_t orthant_inverse_transform(const orthant_model* model, const orthant_matrix* scores, orthant_matrix** x) {
  const auto use = [&](const HasComponents auto& fitted) { return inverse_transform(fitted, dense_of(scores)); };
  return create(x, [&]() -> orthant_matrix { return {with_model<Matrix>(model, "inverse_transform", use)}; });
}

int32_t orthant_cut_tree(const orthant_model* model, const orthant_options* options, orthant_result** result) {
  const auto use = [&](const HierarchicalModel& tree) { return cut_tree(tree, options_from<CutOptions>(options)); };
  return create(result, [&]() -> orthant_result {
    return orthant_result().with("labels", with_model<IndexVector>(model, "cut_tree", use));
  });
}

int32_t orthant_predict_entries(const orthant_model* model, const int64_t* users, const int64_t* items, int64_t count,
                                int32_t base, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    // One below the base passes, as the -1 that stands for a stranger.
    const IndexVector rows = indices_from(users, count, base, "users", -1);
    const IndexVector columns = indices_from(items, count, base, "items", -1);
    const auto use = [&](const auto& fitted) -> decltype(predict(fitted, rows, columns)) {
      return predict(fitted, rows, columns);
    };
    return orthant_result().with("predictions", with_model<Vector>(model, "predict_entries", use));
  });
}

int32_t orthant_recommend(const orthant_model* model, int64_t user, int64_t count, int32_t base,
                          orthant_result** result) {
  const auto use = [&](const RecommenderModel& fitted) {
    return recommend(fitted, indices_from(&user, 1, base, "user", -1)[0], count);
  };
  return create(result, [&]() -> orthant_result {
    auto best = with_model<Recommendations>(model, "recommend", use);
    return orthant_result().with("items", std::move(best.items)).with("ratings", std::move(best.ratings));
  });
}

int32_t orthant_model_write(const orthant_model* model, const char* path) {
  return guarded([&] { write_model(std::string(text(path, "path")), model_of(model)); });
}

int32_t orthant_model_read(const char* path, orthant_model** model) {
  return create(model, [&]() -> orthant_model { return {read_any_model(std::string(text(path, "path")))}; });
}
