#include "io/matrix_market_header.hpp"

#include "core/fail.hpp"
#include "core/tables.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::matrix_market {
namespace {

[[noreturn]] void reject(const std::string& cause, ErrorCode code = ErrorCode::file_format) {
  throw LineError(code, cause);
}

std::string lower_case(std::string_view word) {
  std::string lower(word);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

template <class Enumeration>
Enumeration keyword(const std::string& word, const char* what, std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), word);
  if (found == names.end())
    reject(fmt::format("the {} is {}, but must be one of {}", what, in_quotes(word), joined(names)));
  return static_cast<Enumeration>(found - names.begin());
}

void parse_banner(Scanner& line, Header& header) {
  const auto next = [&] { return lower_case(line.word()); };
  if (const std::string first = next(); first != "%%matrixmarket" && first != "%matrixmarket") {
    reject(
        "this is not a Matrix Market file, whose first line is like '%%MatrixMarket matrix coordinate real general'");
  }
  keyword<int>(next(), "object", choice_names("matrix"));
  header.format = keyword<Format>(next(), "format", choice_names("coordinate", "array"));
  const std::string values = next();
  header.values = values == "double"
                      ? Values::real
                      : keyword<Values>(values, "field", choice_names("real", "integer", "pattern", "complex"));
  header.storage =
      keyword<Storage>(next(), "symmetry", choice_names("general", "symmetric", "skew-symmetric", "hermitian"));
  if (header.format == Format::array && header.values == Values::pattern)
    reject("an array cannot have the field 'pattern'");
  line.finish_line(comment_mark);
}

void parse_sizes(Scanner& line, Header& header) {
  // An empty row still costs its offset, so a short file could claim gigabytes.
  constexpr Index most_empty_rows = 20'000'000;
  header.rows = line.integer("the number of rows");
  header.cols = line.integer("the number of columns");
  if (header.format == Format::coordinate) header.entries = line.integer("the number of entries");
  const auto [smaller, larger] = std::minmax(header.rows, header.cols);
  const std::string shape = fmt::format("the matrix is {} x {}", header.rows, header.cols);
  if (smaller < 0 || header.entries < 0) reject("a size is negative");
  if (larger > max_sparse_dimension) {
    reject(fmt::format("{}, but may have at most {} rows and columns", shape, max_sparse_dimension),
           ErrorCode::too_large);
  }
  if (header.storage != Storage::general && smaller != larger) reject(shape + ", but one with symmetry must be square");

  if (header.format == Format::array) {
    const Index diagonal = header.storage == Storage::skew_symmetric ? 0 : larger;
    header.entries = header.storage == Storage::general ? smaller * larger : larger * (larger - 1) / 2 + diagonal;
  }
  if ((larger - most_empty_rows) / 2 > header.entries) {
    reject(fmt::format("{} with {} entries, but at most {} rows or columns may be empty", shape, header.entries,
                       most_empty_rows),
           ErrorCode::too_large);
  }
  line.finish_line(comment_mark);
}

}  // namespace

Header read_header(LineReader& reader) {
  Header header;
  constexpr char no_comments = '\n';
  if (!reader.read_line(no_comments, [&](Scanner& line) { parse_banner(line, header); })) {
    reader.fail_here(ErrorCode::file_format, "the file is empty");
  }
  if (!reader.read_line(comment_mark, [&](Scanner& line) { parse_sizes(line, header); })) {
    reader.fail_here(ErrorCode::file_format, "the file ends before the line with its sizes");
  }
  return header;
}

}  // namespace orthant::matrix_market
