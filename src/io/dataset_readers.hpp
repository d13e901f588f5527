// The readers of datasets, on a file that is already open.
#pragma once

#include "io/file_kind.hpp"
#include "orthant/io/dataset.hpp"

namespace orthant {

/// With `has_text_labels` the target is text even where it looks like numbers.
[[nodiscard]] Dataset read_csv(LineReader& reader, const DatasetOptions& options, bool has_text_labels = false);
[[nodiscard]] Dataset read_libsvm(LineReader& reader, const DatasetOptions& options);
/// Of any kind that kind_of_data gives.
[[nodiscard]] Dataset read_dataset(LineReader& reader, FileKind kind, const DatasetOptions& options, Team team = {});

/// Such as 1,2: the labels of a LIBSVM row that has several.
[[nodiscard]] bool is_label_list(std::string_view word);

/// For a regression: if all labels are words for true and false, they become 1 and 0.
void count_truth_as_numbers(Dataset& data);

}  // namespace orthant
