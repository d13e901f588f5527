// Tables of samples, in CSV and LIBSVM files. docs/files.md says what is recognised.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "orthant/models/any_model.hpp"

namespace orthant {

struct Dataset {
  DenseOrSparse X{};  ///< Dense from CSV, and sparse from LIBSVM.
  Vector y{};         ///< Empty if there is no target. For text labels, each row's position in `class_names`.
  std::vector<std::string> feature_names{};
  std::vector<std::string> class_names{};
  std::vector<std::string> row_names{};
  std::string target_name{};  ///< Without a header, the number of its column, unless that is the last.
  std::vector<std::string> warnings{};
};

enum class Separator { tab, semicolon, comma, bar, space, double_colon };
enum class DecimalMark { point, comma };
enum class RatingsLayout { list, table };

/// Whatever is unset is found from the file. Only `features` and `zero_based` apply to LIBSVM.
struct DatasetOptions {
  /// The target's name, or its column counted from 1. If unset it is the last; if empty there is none.
  std::optional<std::string> target{};
  /// The features to take, by name and in this order. The other columns are ignored.
  std::vector<std::string> columns{};
  std::optional<bool> header{};
  std::optional<Separator> separator{};
  std::optional<DecimalMark> decimal{};
  bool skip_text = false;      ///< Leave out columns of text, in place of refusing them.
  bool allow_missing = false;  ///< A missing feature is NaN, in place of an error.
  /// How many features there are. The target may then be absent.
  std::optional<Index> features{};
  bool zero_based = false;                ///< The first feature of a LIBSVM file is 0, not 1.
  std::optional<RatingsLayout> layout{};  ///< For read_ratings: a line for each rating, or a row for each user.
};

/// Every numeric column is a feature, unless it is named as the target.
[[nodiscard]] inline DatasetOptions for_unsupervised(DatasetOptions options = {}) {
  options.target = options.target.value_or("");
  options.skip_text = true;
  return options;
}

[[nodiscard]] ORTHANT_API Dataset read_csv(const std::string& path, const DatasetOptions& options = {});
[[nodiscard]] ORTHANT_API Dataset read_libsvm(const std::string& path, const DatasetOptions& options = {});
/// Either, by the file's content or else its ending; or a Matrix Market or Rutherford-Boeing file, which has no target.
[[nodiscard]] ORTHANT_API Dataset read_dataset(const std::string& path, const DatasetOptions& options = {});
/// The same with the features of a model, matched by name where both have names, and with y among its classes.
/// A text label that the model does not know is added to `class_names`.
[[nodiscard]] ORTHANT_API Dataset read_dataset_for(const AnyModel& model, const std::string& path,
                                                   DatasetOptions options = {});

/// Row names, features and target, with every digit. Text that a spreadsheet would run as a formula gets an apostrophe
/// before it, which read_csv removes.
ORTHANT_API void write_csv(const std::string& path, const Dataset& data);

/// Gives a model the names of the data that it was fitted to.
ORTHANT_API void name_after(Model& model, const Dataset& data);

}  // namespace orthant
