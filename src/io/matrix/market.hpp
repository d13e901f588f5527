// Reading a Matrix Market file: its banner and size line, and then its body.
#pragma once

#include "io/line_reader.hpp"
#include "io/matrix/triplets.hpp"

namespace orthant::matrix_market {

inline constexpr char comment_mark = '%';

enum class Format { coordinate, array };
enum class Values { real, integer, pattern, complex };

struct Header : MatrixShape {
  Format format = Format::coordinate;
  Values values = Values::real;
  bool is_vector = false;  ///< The file gives neither the number of columns nor their indices.
};

[[nodiscard]] Header read_header(LineReader& reader);
/// Only these rows.
[[nodiscard]] DenseOrSparse read_real(LineReader& reader, const Header& header, RowRange rows);
[[nodiscard]] BasicMatrix<std::complex<double>> read_complex_array(LineReader& reader, const Header& header);

}  // namespace orthant::matrix_market
