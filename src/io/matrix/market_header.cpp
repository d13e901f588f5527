// The banner and the size line of a Matrix Market file.
#include "core/fail.hpp"
#include "core/tables.hpp"
#include "io/csv/cells.hpp"
#include "io/matrix/market.hpp"

namespace orthant::matrix_market {
namespace {

template <class Enumeration>
Enumeration keyword(const std::string& word, const char* what, std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), word);
  if (found == names.end()) reject_line("the {} is {}, but must be one of {}", what, in_quotes(word), joined(names));
  return static_cast<Enumeration>(found - names.begin());
}

/// Writers add names for their own types of number, such as SciPy's "unsigned-integer".
Values values_named(const std::string& word) {
  if (word == "double" || word == "float" || word == "single") return Values::real;
  if (word.starts_with("unsigned") || word == "int") return Values::integer;
  return keyword<Values>(word, "field", choice_names("real", "integer", "pattern", "complex"));
}

void parse_banner(Scanner& line, Header& header) {
  const auto next = [&] { return csv::in_lower_case(std::string(line.word())); };
  if (const std::string first = next(); first != "%%matrixmarket" && first != "%matrixmarket") {
    reject_line(
        "this is not a Matrix Market file, whose first line is like '%%MatrixMarket matrix coordinate real general'");
  }
  header.is_vector = keyword<int>(next(), "object", choice_names("matrix", "vector")) == 1;
  header.format = keyword<Format>(next(), "format", choice_names("coordinate", "array"));
  header.values = values_named(next());
  header.storage =
      keyword<Storage>(next(), "symmetry", choice_names("general", "symmetric", "skew-symmetric", "hermitian"));
  if (header.format == Format::array && header.values == Values::pattern)
    reject_line("an array cannot have the field 'pattern'");
  line.finish_line(comment_mark);
}

void parse_sizes(Scanner& line, Header& header) {
  header.rows = line.integer("the number of rows");
  header.cols = header.is_vector ? 1 : line.integer("the number of columns");
  if (header.format == Format::coordinate) header.entries = line.integer("the number of entries");
  check_dimensions(header);
  if (header.format == Format::array) {
    const Index n = header.rows;
    const Index diagonal = header.storage == Storage::skew_symmetric ? 0 : n;
    header.entries = header.storage == Storage::general ? n * header.cols : n * (n - 1) / 2 + diagonal;
  }
  check_emptiness(header);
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
