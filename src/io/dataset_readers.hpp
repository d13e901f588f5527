// The readers of datasets, on a file that is already open.
#pragma once

#include "io/line_reader.hpp"
#include "orthant/io/dataset.hpp"

namespace orthant {

/// On most of its first lines, an index:value follows the label.
[[nodiscard]] bool is_libsvm(LineReader& reader);
[[nodiscard]] Dataset read_csv(LineReader& reader, const DatasetOptions& options);
[[nodiscard]] Dataset read_libsvm(LineReader& reader, const DatasetOptions& options);

}  // namespace orthant
