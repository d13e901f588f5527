// Whether a model, which a file or a user may have put together, is one that could have been fitted.
#include "core/checks.hpp"
#include "models/members.hpp"
#include "models/samples.hpp"
#include "models/task.hpp"

namespace orthant::models {
namespace {

void require(bool holds, std::string_view what) {
  if (!holds) fail(ErrorCode::invalid_argument, "the model's {}", what);
}

bool is_none_or(auto size, Index expected) { return size == 0 || static_cast<Index>(size) == expected; }

void check_shared_members(const auto& model) {
  for_each_member(model, []<class Member>(const char* name, const Member& member, const auto&... choices) {
    bool is_valid = true;
    if constexpr (sizeof...(choices) > 0) is_valid = ((static_cast<std::size_t>(member) < choices.size()) && ...);
    if constexpr (std::is_same_v<Member, double>) is_valid = std::isfinite(member);
    if constexpr (std::is_same_v<Member, Vector>) is_valid = find_non_finite(member) < 0;
    if constexpr (requires { member.values(); }) is_valid = find_non_finite(member.values()) < 0;
    if (!is_valid) require(false, fmt::format("{} holds a value that is out of range", name));
  });
  if constexpr (requires { model.features; })
    require(is_none_or(model.feature_names.size(), model.features), "feature_names are not one for each feature");
  if constexpr (requires { model.components; })
    require(model.components.rows() == model.features, "components do not have a row for each feature");
  if constexpr (requires { model.deviations; }) {
    const bool may_be_empty = std::is_same_v<decltype(model), const Model&>;
    require((model.deviations.size() == model.features || (may_be_empty && model.deviations.empty())) &&
                std::all_of(model.deviations.begin(), model.deviations.end(), [](double entry) { return entry > 0; }),
            "deviations are not a positive one for each feature");
  }
}

void check_names(const auto& model, Index users, Index items) {
  require(is_none_or(model.user_names.size(), users) && is_none_or(model.item_names.size(), items),
          "names are not one for each user and item");
}

}  // namespace

AnyModel model_of_kind(std::string name) {
  std::replace(name.begin(), name.end(), '-', '_');
  std::vector<std::string_view> names(model_kind_names.begin(), model_kind_names.end());
  names.insert(names.end(), unsupervised_kind_names.begin(), unsupervised_kind_names.end());
  const auto position = static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
  if (position == names.size())
    fail(ErrorCode::invalid_argument, "the kind must be one of {}{}", joined(names), suggestion(name, names));
  if (position < model_kind_names.size()) return Model{.kind = static_cast<ModelKind>(position)};
  const std::array<AnyModel, unsupervised_kind_names.size()> empty{
      PcaModel(),         NmfModel(),    RobustPcaModel(),   CompletionModel(),
      RecommenderModel(), KmeansModel(), HierarchicalModel()};
  return empty[position - model_kind_names.size()];
}

void check_model(const Model& model) {
  check_shared_members(model);
  const Index classes = model.classes.size();
  require(model.kind >= ModelKind::linear && model.kind <= ModelKind::svm, "kind is unknown");
  require(is_classifier(model.kind) ? classes >= 2 : classes == 0, "number of classes does not suit its kind");
  require(std::adjacent_find(model.classes.begin(), model.classes.end(), std::greater_equal<>()) == model.classes.end(),
          "classes do not rise");
  require(model.outputs() == (classes > 2 ? classes : 1), "intercepts are not one for each output");
  require(is_none_or(model.class_names.size(), classes), "class_names are not one for each class");
  const Kernel& kernel = model.kernel;
  if (kernel.kind == KernelKind::linear) {
    require(model.coefficients.rows() == model.features && model.coefficients.cols() == model.outputs(),
            "coefficients are not one for each feature and output");
    return;
  }
  require(model.kind == ModelKind::svm, "kind has no kernel");
  validate(FitOptions{.kernel = kernel.kind, .gamma = kernel.gamma, .degree = kernel.degree, .offset = kernel.offset});
  require(model.support_vectors.cols() == model.features, "support vectors do not have its number of features");
  require(is_none_or(model.means.size(), model.features), "means are not one for each feature");
  require(model.multipliers.rows() == model.support_vectors.rows() && model.multipliers.cols() == model.outputs(),
          "multipliers are not one for each support vector and output");
}

void check_model(const PcaModel& model) {
  check_shared_members(model);
  require(model.means.size() == model.features, "means are not one for each feature");
  require(model.variances.size() == model.components.cols(), "variances are not one for each component");
}

void check_model(const NmfModel& model) {
  check_shared_members(model);
  require(std::ranges::none_of(model.components.values(), [](double entry) { return entry < 0; }),
          "components have a negative entry");
}

void check_model(const RobustPcaModel& model) {
  check_shared_members(model);
  require(model.scores.cols() == model.components.cols() && model.outliers.rows() == model.scores.rows() &&
              model.outliers.cols() == model.features,
          "scores and outliers do not fit its components");
}

void check_model(const CompletionModel& model) {
  check_shared_members(model);
  require(model.U.cols() == model.values.size() && model.V.cols() == model.values.size(),
          "factors do not have a column for each value");
  check_names(model, model.U.rows(), model.V.rows());
}

void check_model(const RecommenderModel& model) {
  check_shared_members(model);
  const Index users = model.ratings.rows();
  const Index items = model.ratings.cols();
  require(model.ratings.nonzeros() > 0, "ratings are missing");
  require(model.user_biases.size() == users && model.item_biases.size() == items,
          "biases are not one for each user and item");
  require(model.user_factors.cols() == users && model.item_factors.cols() == items &&
              model.user_factors.rows() == model.item_factors.rows(),
          "factors are not one for each user and item");
  require(model.neighbors >= 0 && model.threshold >= 0, "neighbors or threshold is negative");
  check_names(model, users, items);
}

void check_model(const KmeansModel& model) {
  check_shared_members(model);
  require(model.centers.rows() > 0 && model.centers.cols() == model.features,
          "centers do not have a column for each feature");
}

void check_model(const HierarchicalModel& model) {
  check_shared_members(model);
  const Matrix& merges = model.merges;
  require(merges.cols() == 4 && merges.rows() < model.samples && model.samples - merges.rows() <= 20'000'000,
          "merges do not suit its samples");
  require(is_none_or(model.row_names.size(), model.samples), "row_names are not one for each sample");
  BasicVector<bool> is_used(model.samples + merges.rows());
  for (Index k = 0; k < merges.rows(); ++k) {
    for (const double cluster : {merges(k, 0), merges(k, 1)}) {
      const bool exists =
          cluster >= 0 && cluster < static_cast<double>(model.samples + k) && cluster == std::floor(cluster);
      require(exists && !std::exchange(is_used[static_cast<Index>(cluster)], true), "merges do not form a tree");
    }
    require(merges(k, 2) >= (k > 0 ? merges(k - 1, 2) : 0), "heights do not rise");
  }
}

}  // namespace orthant::models
