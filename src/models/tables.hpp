// The tables of the models' options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/models/any_model.hpp"
#include "orthant/models/path.hpp"

namespace orthant {

inline constexpr auto model_kind_names = choice_names("linear", "ridge", "lasso", "elastic_net", "logistic", "svm");
inline constexpr auto kernel_names = choice_names("linear", "polynomial", "gaussian");
inline constexpr auto lasso_method_names =
    choice_names("coordinate", "proximal_gradient", "accelerated", "admm", "dual_admm");

inline constexpr auto nmf_method_names = choice_names("hals", "alternating_hals", "arknls", "symmetric");
inline constexpr auto recommender_method_names = choice_names("als", "gradient", "sgd", "user_user", "item_item");
inline constexpr auto similarity_names = choice_names("jaccard", "cosine", "centered_cosine");

template <>
const Table<FitOptions>& table_of();
template <>
const Table<FitReport>& table_of();
template <>
const Table<PathOptions>& table_of();
template <>
const Table<CrossValidation>& table_of();
template <>
const Table<Score>& table_of();
template <>
const Table<PcaOptions>& table_of();
template <>
const Table<PcaReport>& table_of();
template <>
const Table<NmfOptions>& table_of();
template <>
const Table<NmfReport>& table_of();
template <>
const Table<RobustPcaOptions>& table_of();
template <>
const Table<CompletionOptions>& table_of();
template <>
const Table<LowRankReport>& table_of();
template <>
const Table<RecommenderOptions>& table_of();
template <>
const Table<RecommenderReport>& table_of();
template <>
const Table<KmeansOptions>& table_of();
template <>
const Table<KmeansReport>& table_of();
template <>
const Table<HierarchicalOptions>& table_of();
template <>
const Table<CutOptions>& table_of();
template <>
const Table<Report>& table_of();

}  // namespace orthant
