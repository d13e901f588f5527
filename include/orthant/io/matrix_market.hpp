// Matrix Market files.
//
// Reading takes the coordinate and array formats; real, integer and pattern values; and general, symmetric and
// skew-symmetric storage. The file may be gzipped, in UTF-8 or UTF-16, with any line ends. An error names the file,
// the line and the cause.
//
// Writing keeps 17 digits, so every double survives. A name that ends in .gz is compressed. An existing file is
// replaced only once the new one is complete.
#pragma once

#include <string>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// A Matrix for the array format, and a SparseMatrix for the coordinate format.
[[nodiscard]] ORTHANT_API DenseOrSparse read_matrix_market(const std::string& path);

// These read either format, and convert.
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
