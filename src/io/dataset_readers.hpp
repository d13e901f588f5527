// The readers of datasets, on a file that is already open.
#pragma once

#include "io/line_reader.hpp"
#include "orthant/io/dataset.hpp"

namespace orthant {

/// On most of its first lines, an index:value follows the label.
[[nodiscard]] bool is_libsvm(LineReader& reader);
[[nodiscard]] Dataset read_csv(LineReader& reader, const DatasetOptions& options);
[[nodiscard]] Dataset read_libsvm(LineReader& reader, const DatasetOptions& options);

/// For a regression: if all labels are words for true and false, they become 1 and 0.
void count_truth_as_numbers(Dataset& data);

}  // namespace orthant
