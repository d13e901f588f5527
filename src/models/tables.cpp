#include "models/tables.hpp"

namespace orthant {

template <>
const Table<FitOptions>& table_of() {
  using Self = FitOptions;
  static constexpr auto penalty_names = choice_names("none", "l2", "l1");
  constexpr Range finite_from_zero = from_to(0, std::numeric_limits<double>::max());
  static const Table<Self> table(
      "fit options",
      {
          field<&Self::lambda>("lambda", "the strength of the penalty (1)", finite_from_zero),
          field<&Self::l1_ratio>("l1_ratio", "the share of elastic_net's penalty that is l1 (0.5)", from_to(0, 1)),
          field<&Self::penalty>("penalty", "of a logistic model (l2)", penalty_names),
          field<&Self::method>("method", "for lasso and elastic_net (coordinate)", lasso_method_names),
          field<&Self::c>("c", "an SVM's cost of violating the margin (1); inf for a hard margin", above(0)),
          field<&Self::kernel>("kernel", "of an SVM (linear)", kernel_names),
          field<&Self::gamma>("gamma", "the kernel's scale (1 over the number of features)", positive_numbers),
          field<&Self::degree>("degree", "of the polynomial kernel (3)", from_to(1, 100)),
          field<&Self::offset>("offset", "of the polynomial kernel (1)", finite_from_zero),
          field<&Self::cache_megabytes>("cache_megabytes", "for kernel values (200)", from_to(0, 1e9)),
          field<&Self::intercept>("intercept", "fit one, without a penalty"),
          field<&Self::standardize>("standardize", "fit as if each feature had a standard deviation of 1"),
          field<&Self::weights>("weights", "of each row's loss"),
          field<&Self::penalty_weights>("penalty_weights", "of each coefficient's penalty"),
      },
      control_fields<Self>("on the relative duality gap, and the free coefficients' gradient (1e-8; for an SVM 1e-6)"));
  return table;
}

template <>
const Table<FitReport>& table_of() {
  using Self = FitReport;
  static const Table<Self> table(
      "fit report", report_fields<Self>(),
      {
          field<&Self::objective>("objective", "its value; for an SVM that of the dual"),
          field<&Self::duality_gap>("duality_gap", "relative to the objective"),
          field<&Self::gradient_norm>("gradient_norm",
                                      "the largest relative derivative in a coefficient without a penalty"),
          field<&Self::standard_errors>("standard_errors", "of a linear regression's coefficients"),
          field<&Self::intercept_standard_error>("intercept_standard_error", "the same for its intercept"),
          field<&Self::support>("support", "the rows that are an SVM's support vectors"),
          field<&Self::margins>("margins", "1 over the length of w, for each output of an SVM"),
      });
  return table;
}

template <>
const Table<PathOptions>& table_of() {
  using Self = PathOptions;
  static const Table<Self> table(
      "path options", {
                          field<&Self::lambdas>("lambdas", "the strengths to try; for an SVM each is 1 over c"),
                          field<&Self::count>("count", "or else how many (100; for an SVM 9)", from_to(1, 100'000)),
                          field<&Self::ratio>("ratio", "the last lambda over the first",
                                              {.lowest = 0, .highest = 1, .excludes_lowest = true}),
                          field<&Self::folds>("folds", "for cross-validation", at_least(2)),
                          field<&Self::seed>("seed", "of the folds"),
                      });
  return table;
}

template <>
const Table<CrossValidation>& table_of() {
  using Self = CrossValidation;
  static const Table<Self> table(
      "cross-validation report",
      {
          field<&Self::best_lambda>("best_lambda", "the one with the least error"),
          field<&Self::lambdas>("lambdas", "those that were tried"),
          field<&Self::errors>("validation_errors", "the mean loss on the rows held out"),
          field<&Self::standard_errors>("validation_standard_errors", "of that mean, over the folds"),
      });
  return table;
}

template <>
const Table<Score>& table_of() {
  static const Table<Score> table(
      "score", {
                   field<&Score::accuracy>("accuracy", "the share of rows whose class is right"),
                   field<&Score::root_mean_squared_error>("root_mean_squared_error", "of a regression"),
                   field<&Score::r_squared>("r_squared", "the share of the variance of y that it explains"),
               });
  return table;
}

}  // namespace orthant
