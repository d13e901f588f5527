// The members of each model under the names that files and the C interface give them. Changing this list changes the
// format of model files.
#pragma once

#include "models/tables.hpp"
#include "orthant/models/any_model.hpp"

namespace orthant::models {

/// Of the alternatives of AnyModel after the first.
inline constexpr auto unsupervised_kind_names =
    choice_names("pca", "nmf", "robust_pca", "completion", "recommender", "kmeans", "hierarchical");

[[nodiscard]] inline std::string_view kind_name(const AnyModel& model) {
  const auto* supervised = std::get_if<Model>(&model);
  return supervised != nullptr ? name_of(supervised->kind, model_kind_names)
                               : unsupervised_kind_names.at(model.index() - 1);
}

/// An empty model of that kind. A dash may stand for an underscore.
[[nodiscard]] AnyModel model_of_kind(std::string name);

/// Calls visit(name, member), or for an enumeration visit(name, member, names of its values).
template <class Fitted>
void for_each_member(Fitted& model, const auto& visit) {
  using Kind = std::remove_const_t<Fitted>;
  if constexpr (requires { model.features; }) {
    visit("features", model.features);
    visit("feature_names", model.feature_names);
  }
  if constexpr (requires { model.components; }) visit("components", model.components);
  if constexpr (requires { model.deviations; } && !std::is_same_v<Kind, Model>) visit("deviations", model.deviations);
  if constexpr (requires { model.user_names; }) {
    visit("user_names", model.user_names);
    visit("item_names", model.item_names);
  }
  if constexpr (std::is_same_v<Kind, Model>) {
    visit("target_name", model.target_name);
    visit("classes", model.classes);
    visit("class_names", model.class_names);
    visit("intercepts", model.intercepts);
    visit("coefficients", model.coefficients);
    if (model.kind != ModelKind::svm) return;
    visit("kernel", model.kernel.kind, kernel_names);
    visit("gamma", model.kernel.gamma);
    visit("degree", model.kernel.degree);
    visit("offset", model.kernel.offset);
    visit("means", model.means);
    visit("deviations", model.deviations);
    visit("multipliers", model.multipliers);
    visit("support_vectors", model.support_vectors);
  } else if constexpr (std::is_same_v<Kind, PcaModel>) {
    visit("means", model.means);
    visit("variances", model.variances);
    visit("total_variance", model.total_variance);
  } else if constexpr (std::is_same_v<Kind, RobustPcaModel>) {
    visit("scores", model.scores);
    visit("outliers", model.outliers);
  } else if constexpr (std::is_same_v<Kind, CompletionModel>) {
    visit("u", model.U);
    visit("values", model.values);
    visit("v", model.V);
  } else if constexpr (std::is_same_v<Kind, RecommenderModel>) {
    visit("method", model.method, recommender_method_names);
    visit("similarity", model.similarity, similarity_names);
    visit("neighbors", model.neighbors);
    visit("threshold", model.threshold);
    visit("weighted", model.weighted);
    visit("mean", model.mean);
    visit("user_biases", model.user_biases);
    visit("item_biases", model.item_biases);
    visit("user_factors", model.user_factors);
    visit("item_factors", model.item_factors);
    visit("ratings", model.ratings);
  } else if constexpr (std::is_same_v<Kind, KmeansModel>) {
    visit("centers", model.centers);
  } else if constexpr (std::is_same_v<Kind, HierarchicalModel>) {
    visit("samples", model.samples);
    visit("row_names", model.row_names);
    visit("merges", model.merges);
  }
}

}  // namespace orthant::models
