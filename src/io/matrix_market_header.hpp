// The banner and the size line of a Matrix Market file.
#pragma once

#include "io/line_reader.hpp"

namespace orthant::matrix_market {

inline constexpr char comment_mark = '%';

enum class Format { coordinate, array };
enum class Values { real, integer, pattern, complex };
enum class Storage { general, symmetric, skew_symmetric, hermitian };

struct Header {
  Format format = Format::coordinate;
  Values values = Values::real;
  Storage storage = Storage::general;
  Index rows = 0;
  Index cols = 0;
  Index entries = 0;  ///< How many the body should list. Only a claim.
};

[[nodiscard]] Header read_header(LineReader& reader);

}  // namespace orthant::matrix_market
