// Ratings, or the known entries of a matrix, from a file. docs/files.md says what is recognised.
#pragma once

#include "orthant/io/dataset.hpp"

namespace orthant {

struct Ratings {
  IndexVector users{};  ///< For each rating a position in `user_names`, and one in `item_names`.
  IndexVector items{};
  Vector values{};  ///< Empty if the file has only pairs.
  std::vector<std::string> user_names{};
  std::vector<std::string> item_names{};
  std::vector<std::string> warnings{};
};

/// Lines of user, item and rating; a Matrix Market or LIBSVM file; or a table with missing cells. For a list, `columns`
/// names those of the user, the item and the rating.
[[nodiscard]] ORTHANT_API Ratings read_ratings(const std::string& path, const DatasetOptions& options = {});
/// The same, but from a table its missing cells: the pairs to predict. A list of only users gives no items.
[[nodiscard]] ORTHANT_API Ratings read_requests(const std::string& path, const DatasetOptions& options = {});

/// A row for each user. Of repeated pairs the last counts.
[[nodiscard]] ORTHANT_API SparseMatrix to_matrix(const Ratings& ratings);

/// The positions that the listed names have among a model's `known` ones, or -1. A model without names knows its
/// `count` users or items by their numbers, from 1.
[[nodiscard]] ORTHANT_API IndexVector positions_among(const std::vector<std::string>& known, Index count,
                                                      const std::vector<std::string>& names, ConstIndexView listed);

}  // namespace orthant
