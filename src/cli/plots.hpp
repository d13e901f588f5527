// The pictures of --plot, as SVG files.
#pragma once

#include <span>
#include <string>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::cli {

/// A measure against the iteration, on a logarithmic axis.
void plot_history(const std::string& path, const std::string& title, const char* measure_name,
                  std::span<const double> history);

/// Where the stored entries are. In a large matrix a cell covers many, and is darker the more it holds.
void plot_pattern(const std::string& path, const std::string& title, const SparseMatrix& A);

}  // namespace orthant::cli
