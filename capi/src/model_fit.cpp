// The C functions that fit models.
#include "model.hpp"
#include "options.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

ModelKind supervised_kind(const char* name) {
  return static_cast<ModelKind>(choice_of(name, "kind", model_kind_names));
}

/// Creates both handles or neither.
int32_t create_fit(orthant_model** model, orthant_result** result, FunctionRef<orthant_result(AnyModel&)> find) {
  return create_with_model(model,
                           [&](const auto& new_place) { return create(result, [&] { return find(new_place()); }); });
}

/// Takes an empty model of the kind that is wanted.
struct UnsupervisedFit {
  const orthant_matrix* x;
  const orthant_options* options;

  auto operator()(const PcaModel& /*kind*/) const { return fit_pca(features_of(x), options_from<PcaOptions>(options)); }
  auto operator()(const NmfModel& /*kind*/) const { return fit_nmf(features_of(x), options_from<NmfOptions>(options)); }
  auto operator()(const RobustPcaModel& /*kind*/) const {
    return fit_robust_pca(features_of(x), options_from<RobustPcaOptions>(options));
  }
  auto operator()(const CompletionModel& /*kind*/) const {
    return fit_completion(sparse_of(x), options_from<CompletionOptions>(options));
  }
  auto operator()(const RecommenderModel& /*kind*/) const {
    return fit_recommender(sparse_of(x), options_from<RecommenderOptions>(options));
  }
  auto operator()(const KmeansModel& /*kind*/) const {
    return fit_kmeans(features_of(x), options_from<KmeansOptions>(options));
  }
  auto operator()(const HierarchicalModel& /*kind*/) const {
    return fit_hierarchical(features_of(x), options_from<HierarchicalOptions>(options));
  }
};

}  // namespace

int32_t orthant_fit(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                    const orthant_options* options, orthant_model** model, orthant_result** result) {
  return create_fit(model, result, [&](AnyModel& place) {
    const auto fit_like = [&]<class Fitted>(const Fitted& empty) {
      if constexpr (std::is_same_v<Fitted, Model>) {
        return split_up(fit(empty.kind, features_of(x), array(y, length, "y"), options_from<FitOptions>(options)),
                        place);
      } else {
        if (length != 0) fail(ErrorCode::invalid_argument, "{} takes no y, so its length must be 0", kind);
        return split_up(UnsupervisedFit{x, options}(empty), place);
      }
    };
    return std::visit(fit_like, models::model_of_kind(std::string(text(kind, "kind"))));
  });
}

int32_t orthant_regularization_path(const char* kind, const orthant_matrix* x, const double* y, int64_t length,
                                    const orthant_options* options, const orthant_options* grid,
                                    orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    Path path = regularization_path(supervised_kind(kind), features_of(x), array(y, length, "y"),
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
  return create_fit(model, result, [&](AnyModel& place) {
    CrossValidation found = cross_validate(supervised_kind(kind), features_of(x), array(y, length, "y"),
                                           options_from<FitOptions>(options), options_from<PathOptions>(grid));
    const Record curve = table_of<CrossValidation>().record(found);
    orthant_result described = split_up(std::move(found.fit), place);
    described.values.insert(described.values.end(), curve.begin(), curve.end());
    return described;
  });
}
