#include "io/matrix/table.hpp"

#include "core/fail.hpp"
#include "io/csv/layout.hpp"

namespace orthant {
namespace {

/// Three columns, of which the first two could be indices, and either more rows than a square matrix has or a first
/// one that counts the others.
bool looks_like_entries(const Matrix& A) {
  if (A.cols() != 3 || A.rows() < 3 || (A.rows() == 3 && A(0, 2) != 2)) return false;
  const auto is_index = [&](double value) {
    return value >= 0 && value <= static_cast<double>(A.rows()) && value == std::floor(value);
  };
  return std::ranges::all_of(A.column(0), is_index) && std::ranges::all_of(A.column(1), is_index);
}

}  // namespace

Matrix read_plain_matrix(LineReader& reader, RowShare share, MatrixNotes& notes) {
  if (reader.peek().empty()) reader.fail_here(ErrorCode::file_format, "the file is empty");
  const DatasetOptions options{.target = ""};
  const csv::Layout layout = csv::find_layout(reader, options, csv::Purpose::matrix);
  Dataset table = csv::read_table(reader, layout, options);
  auto& A = std::get<Matrix>(table.X);
  if (A.empty())
    fail(ErrorCode::file_format, "{}: this is neither a Matrix Market or Rutherford-Boeing file nor a table of numbers",
         reader.path());
  notes.guesses = std::move(table.warnings);
  if (layout.is_legacy) notes.guesses.pop_back();  // the names are not kept, so their code page changes nothing
  if (layout.names.empty() && !table.row_names.empty())
    notes.guesses.emplace_back("the first column holds text, so it was taken for the names of the rows");
  if (looks_like_entries(A)) {
    notes.doubts.emplace_back(
        "the table was read as a dense matrix of three columns; if it lists row, column and value, give it a Matrix "
        "Market header");
  }
  const RowRange rows = share.of(A.rows());
  return rows.count == A.rows() ? std::move(A) : Matrix(A.block(rows.first, 0, rows.count, A.cols()));
}

}  // namespace orthant
