// After four or five lines of header come the column pointers, the row indices and the values of a matrix in compressed
// columns (Duff, Grimes and Lewis, "The Rutherford-Boeing Sparse Matrix Collection", 1997).
#include "io/matrix/harwell_boeing.hpp"

#include "io/csv/cells.hpp"
#include "io/matrix/fortran_format.hpp"
#include "io/matrix/triplets.hpp"

namespace orthant::harwell_boeing {
namespace {

constexpr char no_comments = '\n';

/// The kind of values, the symmetry, and whether it is assembled or a sum of elements.
bool is_type(std::string_view word) {
  const std::string type = csv::in_lower_case(std::string(word));
  return type.size() == 3 && type.find_first_of("rcipq") == 0 && type.find_first_of("suhzr", 1) == 1 &&
         type.find_first_of("ae", 2) == 2;
}

/// How many lines with content stand before the line with the type.
std::optional<int> lines_before_type(std::string_view text) {
  Scanner scanner(text);
  for (int lines = 0; lines <= 2 && scanner.find_content(no_comments); ++lines) {
    const bool has_type = is_type(scanner.word()) && csv::is_number(scanner.word());
    static_cast<void>(scanner.line());
    if (lines > 0 && has_type && scanner.find_content(no_comments) && scanner.rest().starts_with('(')) return lines;
  }
  return std::nullopt;
}

class Parser {
 public:
  explicit Parser(LineReader& reader) : reader_(reader) {}

  SparseMatrix run(RowShare share, MatrixNotes& notes) {
    read_header();
    const RowRange rows = share.of(shape_.rows);
    read_pointers();
    read_indices();
    const ChunkedList<Triplet> triplets = read_entries(rows);
    if (has_right_sides_) {
      notes.doubts.emplace_back("the right-hand sides in the file were not read");
    } else {
      reader_.read_line(no_comments,
                        [](Scanner&) { reject_line("the file goes on after the entries that its header announces"); });
    }
    if (values_.has_implied_a_point())
      notes.guesses.emplace_back("values without a decimal point were given the one that their format implies");
    return assemble_triplets(reader_.path(), shape_, rows, triplets);
  }

 private:
  void header_line(FunctionRef<void(Scanner&)> parse) {
    const auto parse_and_finish = [&](Scanner& line) {
      parse(line);
      static_cast<void>(line.line());
      line.finish_line(no_comments);
    };
    if (!reader_.read_line(no_comments, parse_and_finish))
      reader_.fail_here(ErrorCode::file_format, "the file ends inside its Rutherford-Boeing header");
  }

  void read_header() {
    const auto pass_over = [](Scanner&) {};
    if (lines_before_type(reader_.peek()) != 1) header_line(pass_over);
    header_line([&](Scanner& line) {
      for (int k = 0; k < 4; ++k) line.integer("a count of lines in the Rutherford-Boeing header");
      has_right_sides_ = !line.at_line_end() && line.integer("the count of lines of right-hand sides") > 0;
    });
    header_line([&](Scanner& line) { parse_type(line); });
    header_line([&](Scanner& line) { parse_formats(line.line()); });
    if (has_right_sides_) header_line(pass_over);
  }

  void parse_type(Scanner& line) {
    const std::string type = csv::in_lower_case(std::string(line.word()));
    if (!is_type(type)) reject_line("the type is {}, but should be three letters such as rua or psa", in_quotes(type));
    if (type[0] == 'c')
      throw LineError(ErrorCode::unsupported, "the matrix is complex, but sparse matrices must be real");
    if (type[2] == 'e')
      throw LineError(ErrorCode::unsupported, "the matrix is a list of elements, but must be assembled");
    is_pattern_ = type[0] == 'p' || type[0] == 'q';
    if (type[1] == 's' || type[1] == 'h') shape_.storage = Storage::symmetric;
    if (type[1] == 'z') shape_.storage = Storage::skew_symmetric;
    shape_.rows = line.integer("the number of rows");
    shape_.cols = line.integer("the number of columns");
    shape_.entries = line.integer("the number of entries");
    check_dimensions(shape_);
    check_emptiness(shape_);
  }

  void parse_formats(std::string_view line) {
    const auto take_format = [&](const char* what) {
      int depth = 0;
      for (std::size_t k = 0; k < line.size(); ++k) {
        depth += line[k] == '(' ? 1 : 0;
        if (line[k] != ')' || --depth != 0) continue;
        const std::string_view format = std::exchange(line, line.substr(k + 1)).substr(0, k + 1);
        return FortranFormat(format.substr(format.find('(')));
      }
      reject_line("the format of the {} is missing", what);
    };
    pointers_ = take_format("column pointers");
    indices_ = take_format("row indices");
    if (!is_pattern_) values_ = take_format("values");
  }

  /// Calls take(number) for each number of a list, which starts on a new line.
  void read_list(FortranFormat& format, Index count, const char* what, const auto& take) {
    std::vector<double> numbers;
    std::size_t first_tail = 0;
    Index done = 0;
    const auto parse = [&](Scanner& scanner) {
      const std::string_view line = scanner.line();
      format.parse(line, count - done, numbers);
      // Exponent formats give every number the same length from its point on, so a shorter last one was cut.
      if (done == 0) first_tail = tail_length(line.substr(std::min(line.find('.'), line.size())));
      if (scanner.rest().empty() && line.size() - std::min(line.rfind('.'), line.size()) < first_tail)
        reject_line("the file ends inside a number; it may be truncated");
      for (const double number : numbers) take(number);
      done += std::ssize(numbers);
      scanner.finish_line(no_comments);
    };
    while (done < count) {
      if (reader_.read_line(no_comments, parse)) continue;
      reader_.fail_here(
          ErrorCode::file_format,
          fmt::format("the file ends after {} of the {} {} that its header announces; it may be truncated", done, count,
                      what));
    }
  }

  /// From a decimal point to the end of an exponent of two digits, or 0 if there is none.
  static std::size_t tail_length(std::string_view from_point) {
    const std::size_t letter = from_point.find_first_not_of("0123456789", 1);
    const bool has_exponent = letter != std::string_view::npos && from_point.find_first_of("EeDd") == letter;
    return has_exponent ? letter + std::string_view("E+00").size() : 0;
  }

  static Index whole_number(double number, const char* what, Index first, Index last) {
    if (number < static_cast<double>(first) || number > static_cast<double>(last) || number != std::floor(number))
      reject_line("{} is {}, but must be a whole number from {} to {}", what, number, first, last);
    return static_cast<Index>(number);
  }

  void read_pointers() {
    read_list(pointers_, shape_.cols + 1, "column pointers", [&](double number) {
      const bool is_last = std::ssize(starts_) == shape_.cols;
      const Index least = is_last ? shape_.entries : (starts_.empty() ? 0 : starts_.back());
      starts_.push_back(whole_number(number, "a column pointer", least + 1, starts_.empty() ? 1 : shape_.entries + 1) -
                        1);
    });
  }

  void read_indices() {
    read_list(indices_, shape_.entries, "row indices", [&](double number) {
      row_indices_.push_back(static_cast<ColumnIndex>(whole_number(number, "a row index", 1, shape_.rows) - 1));
    });
  }

  ChunkedList<Triplet> read_entries(RowRange rows) {
    ChunkedList<Triplet> triplets;
    std::size_t position = 0;
    ColumnIndex column = 0;
    const auto take = [&](double value) {
      while (starts_[static_cast<std::size_t>(column) + 1] <= static_cast<Index>(position)) ++column;
      const ColumnIndex row = row_indices_[position++];
      if (shape_.storage == Storage::skew_symmetric && row == column && value != 0)
        reject_line("a skew-symmetric matrix has only zeros on its diagonal");
      if (rows.contains(row) || (shape_.storage != Storage::general && rows.contains(column)))
        triplets.push_back({row, column, value});
    };
    try {
      while (is_pattern_ && position < row_indices_.size()) take(1);
    } catch (const LineError& error) {
      reader_.fail_here(error.code(), error.what());
    }
    if (!is_pattern_) read_list(values_, shape_.entries, "values", take);
    row_indices_ = std::vector<ColumnIndex>();
    return triplets;
  }

  LineReader& reader_;
  MatrixShape shape_;
  bool is_pattern_ = false;
  bool has_right_sides_ = false;
  FortranFormat pointers_;
  FortranFormat indices_;
  FortranFormat values_;
  std::vector<Index> starts_;
  std::vector<ColumnIndex> row_indices_;
};

}  // namespace

bool has_header(std::string_view text) { return lines_before_type(text).has_value(); }

SparseMatrix read(LineReader& reader, RowShare share, MatrixNotes& notes) { return Parser(reader).run(share, notes); }

}  // namespace orthant::harwell_boeing
