// Matrices in files. docs/files.md says what is recognised.
//
// Every reader here takes Matrix Market, Rutherford-Boeing, Harwell-Boeing and plain tables of numbers, and tells them
// apart by their content. The file may be gzipped, in UTF-8 or UTF-16, with any line ends, and the path "-" is standard
// input. An error names the file, the line and the cause.
//
// Writing gives Matrix Market and keeps 17 digits, so every double survives. A name that ends in .gz is compressed. An
// existing file is replaced only once the new one is complete.
#pragma once

#include <string>
#include <vector>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

struct MatrixFile {
  DenseOrSparse matrix{};  ///< A Matrix from a table or from the array format, and otherwise a SparseMatrix.
  /// Where the reader had to choose a meaning, or left something out.
  std::vector<std::string> warnings{};
};

[[nodiscard]] ORTHANT_API MatrixFile read_matrix_file(const std::string& path);

/// The matrix alone. This and the readers below cannot warn, so they refuse a file that needs a guess.
[[nodiscard]] ORTHANT_API DenseOrSparse read_matrix_market(const std::string& path);

// These convert to their type.
[[nodiscard]] ORTHANT_API SparseMatrix read_sparse_matrix(const std::string& path);
[[nodiscard]] ORTHANT_API Matrix read_matrix(const std::string& path);
/// From a file with one column or one row.
[[nodiscard]] ORTHANT_API Vector read_vector(const std::string& path);

/// From the array format with complex values, Hermitian storage included, or from any real file.
[[nodiscard]] ORTHANT_API BasicMatrix<std::complex<double>> read_complex_matrix(const std::string& path);

ORTHANT_API void write_matrix_market(const std::string& path, const SparseMatrix& A);
ORTHANT_API void write_matrix_market(const std::string& path, ConstMatrixView A);
ORTHANT_API void write_matrix_market(const std::string& path, BasicMatrixView<const std::complex<double>> A);
ORTHANT_API void write_matrix_market(const std::string& path, ConstVectorView x);

}  // namespace orthant
