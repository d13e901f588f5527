#include "models/tables.hpp"

namespace orthant {

template <>
const Table<PcaOptions>& table_of() {
  using Self = PcaOptions;
  static const Table<Self> table(
      "PCA options",
      {
          field<&Self::components>("components", "how many (all, up to 100)", at_least(1)),
          field<&Self::variance>("variance", "or else as many as explain this share of it",
                                 {.lowest = 0, .highest = 1, .excludes_lowest = true}),
          field<&Self::center>("center", "subtract the means; without, it is latent semantic analysis"),
          field<&Self::standardize>("standardize", "divide each feature by its standard deviation"),
      },
      control_fields<Self>("on the relative residual of each component (1e-6)"));
  return table;
}

template <>
const Table<PcaReport>& table_of() {
  using Self = PcaReport;
  static const Table<Self> table(
      "PCA report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "the largest variance"),
          field<&Self::values>("values", "the variance that each component explains"),
          field<&Self::shares>("shares", "those over the total"),
          field<&Self::singular_values>("singular_values", "of the centred data"),
          field<&Self::relative_residual>("relative_residual", "the largest, as an eigenvector of the covariance"),
      });
  return table;
}

template <>
const Table<NmfOptions>& table_of() {
  using Self = NmfOptions;
  static constexpr auto start_names = choice_names("nndsvd", "random");
  static const Table<Self> table(
      "NMF options",
      {
          field<&Self::components>("components", "the rank", from_to(1, 10'000)),
          field<&Self::method>("method", "of NMF", nmf_method_names),
          field<&Self::block_size>("block_size", "the columns that arknls solves for at once", from_to(1, 3)),
          field<&Self::initial>("initial", "the first factors", start_names),
          field<&Self::seed>("seed", "of a random start"),
          field<&Self::accelerate>("accelerate", "repeat cheap sweeps, and extrapolate"),
      },
      control_fields<Self>("on the relative projected gradient (1e-5)"));
  return table;
}

template <>
const Table<NmfReport>& table_of() {
  using Self = NmfReport;
  static const Table<Self> table(
      "NMF report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "half the squared error"),
          field<&Self::gradient_norm>("gradient_norm",
                                      "projected, with each column over the length of its partner, and relative to X"),
          field<&Self::relative_error>("relative_error", "the norm of the error over that of X"),
      });
  return table;
}

template <>
const Table<RobustPcaOptions>& table_of() {
  using Self = RobustPcaOptions;
  static const Table<Self> table(
      "robust PCA options",
      {
          field<&Self::lambda>("lambda", "the weight of the sparse part (1 over the root of the longer side)",
                               positive_numbers),
          field<&Self::partial_svd>("partial_svd",
                                    "follow the leading singular vectors, in place of a full SVD each time"),
      },
      control_fields<Self>("on the relative residual and duality gap (1e-7)"));
  return table;
}

template <>
const Table<CompletionOptions>& table_of() {
  using Self = CompletionOptions;
  static constexpr auto method_names = choice_names("accelerated", "sdp");
  static const Table<Self> table(
      "completion options",
      {
          field<&Self::lambda>("lambda", "the weight of the nuclear norm; unset, it falls while the rank allows",
                               positive_numbers),
          field<&Self::components>("components", "the limit on the rank", at_least(1)),
          field<&Self::method>("method", "of the completion", method_names),
      },
      control_fields<Self>("on the relative duality gap (1e-5)"));
  return table;
}

template <>
const Table<LowRankReport>& table_of() {
  using Self = LowRankReport;
  static const Table<Self> table(
      "robust PCA and completion report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "its value"),
          field<&Self::primal_residual>("primal_residual", "the misfit, relative to the data"),
          field<&Self::duality_gap>("duality_gap", "relative to the objective"),
          field<&Self::lambda>("lambda", "as it was used"),
          field<&Self::values>("values", "the singular values of the low-rank part"),
      });
  return table;
}

template <>
const Table<RecommenderOptions>& table_of() {
  using Self = RecommenderOptions;
  static const Table<Self> table(
      "recommender options",
      {
          field<&Self::method>("method", "of the recommender", recommender_method_names),
          field<&Self::components>("components", "latent factors (10)", from_to(0, 1000)),
          field<&Self::lambda>("lambda",
                               "the ridge on the factors; unset, it follows the spread and density of the ratings",
                               positive_numbers),
          field<&Self::bias_lambda>("bias_lambda", "the ridge on the biases; inf leaves them out", at_least(0)),
          field<&Self::step_size>("step_size", "the first of sgd (0.02)",
                                  {.lowest = 0, .highest = 1, .excludes_lowest = true}),
          field<&Self::seed>("seed", "of the first factors, and the order of sgd"),
          field<&Self::similarity>("similarity", "between neighbours (centered_cosine)", similarity_names),
          field<&Self::neighbors>("neighbors", "the most similar that count (30, or with a threshold all)",
                                  at_least(1)),
          field<&Self::threshold>("threshold", "that a similarity must exceed (0)", from_to(0, 1)),
          field<&Self::weighted>("weighted", "weight the average by the similarity (true)"),
      },
      control_fields<Self>("on the relative gradient (1e-3)"));
  return table;
}

template <>
const Table<RecommenderReport>& table_of() {
  using Self = RecommenderReport;
  static const Table<Self> table(
      "recommender report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "its value; with neighbours, that of the biases"),
          field<&Self::gradient_norm>("gradient_norm", "scaled by the curvatures, and relative to the objective"),
          field<&Self::lambda>("lambda", "as it was used"),
      });
  return table;
}

template <>
const Table<KmeansOptions>& table_of() {
  using Self = KmeansOptions;
  static const Table<Self> table(
      "k-means options",
      {
          field<&Self::clusters>("clusters", "how many; unset, the elbow decides", at_least(1)),
          field<&Self::max_clusters>("max_clusters", "where the elbow curve ends", from_to(1, 10'000)),
          field<&Self::starts>("starts", "of which the best is kept", from_to(1, 1e6)),
          field<&Self::seed>("seed", "of the starts"),
          field<&Self::start>("start", "or else the first centres, with a row for each"),
          field<&Self::standardize>("standardize", "divide each feature by its standard deviation"),
          field<&Self::max_iterations>("max_iterations", "the most iterations of each start (1000)", at_least(0)),
          field<&Self::time_limit>("time_limit", "seconds after which the solve ends, set-up included", at_least(0)),
          threads_field<Self>(),
      });
  return table;
}

template <>
const Table<KmeansReport>& table_of() {
  using Self = KmeansReport;
  static const Table<Self> table("k-means report", report_fields<Self>(),
                                 {
                                     field<&Self::objective>("objective", "the inertia"),
                                     field<&Self::clusters>("clusters", "how many there are"),
                                     field<&Self::sizes>("sizes", "of the clusters"),
                                     field<&Self::inertias>("inertias", "the elbow curve, from one cluster on"),
                                 });
  return table;
}

template <>
const Table<HierarchicalOptions>& table_of() {
  using Self = HierarchicalOptions;
  static constexpr auto linkage_names = choice_names("single", "complete", "average", "ward");
  static constexpr auto distance_names = choice_names("euclidean", "l1", "l_infinity", "cosine");
  static const Table<Self> table(
      "hierarchical options",
      {
          field<&Self::linkage>("linkage", "the distance between clusters", linkage_names),
          field<&Self::distance>("distance", "that between samples", distance_names),
          field<&Self::standardize>("standardize", "divide each feature by its standard deviation"),
          field<&Self::time_limit>("time_limit", "seconds after which the solve ends, set-up included", at_least(0)),
          threads_field<Self>(),
      });
  return table;
}

template <>
const Table<CutOptions>& table_of() {
  using Self = CutOptions;
  static const Table<Self> table(
      "cut options",
      {
          field<&Self::clusters>("clusters", "how many", at_least(1)),
          field<&Self::height>("height", "or else the greatest at which to merge; with neither, the widest gap decides",
                               at_least(0)),
      });
  return table;
}

template <>
const Table<Report>& table_of() {
  static const Table<Report> table("hierarchical report", report_fields<Report>());
  return table;
}

}  // namespace orthant
