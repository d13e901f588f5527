// The tables of the models' options and reports.
#pragma once

#include "core/tables.hpp"
#include "orthant/models/path.hpp"

namespace orthant {

inline constexpr auto model_kind_names = choice_names("linear", "ridge", "lasso", "elastic_net", "logistic", "svm");
inline constexpr auto kernel_names = choice_names("linear", "polynomial", "gaussian");
inline constexpr auto lasso_method_names =
    choice_names("coordinate", "proximal_gradient", "accelerated", "admm", "dual_admm");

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

}  // namespace orthant
