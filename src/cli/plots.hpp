// The pictures of --plot, as SVG files.
#pragma once

#include <span>
#include <string>

#include "orthant/models/path.hpp"

namespace orthant::cli {

/// A measure against the iteration, on a logarithmic axis.
void plot_history(const std::string& path, const std::string& title, const char* measure_name,
                  std::span<const double> history);

/// Each coefficient against lambda, with the largest under the model's names.
void plot_path(const std::string& path, const std::string& title, const Path& fits, const Model& model,
               std::optional<double> chosen);

void plot_validation(const std::string& path, const std::string& title, const CrossValidation& validation);

/// Where the stored entries are. In a large matrix a cell covers many, and is darker the more it holds.
void plot_pattern(const std::string& path, const std::string& title, const SparseMatrix& A);

}  // namespace orthant::cli
