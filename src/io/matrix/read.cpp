// Choosing a matrix's reader, and converting what it gives.
#include "io/matrix/read.hpp"

#include "core/fail.hpp"
#include "io/file_kind.hpp"
#include "io/in_team.hpp"
#include "io/matrix/harwell_boeing.hpp"
#include "io/matrix/market.hpp"
#include "io/matrix/table.hpp"

namespace orthant {
namespace {

DenseOrSparse read_matrix_of_kind(LineReader& reader, FileKind kind, RowShare share, MatrixNotes& notes) {
  if (kind == FileKind::matrix_market) {
    const matrix_market::Header header = matrix_market::read_header(reader);
    return matrix_market::read_real(reader, header, share.of(header.rows));
  }
  if (kind == FileKind::harwell_boeing) return harwell_boeing::read(reader, share, notes);
  if (kind == FileKind::csv) return read_plain_matrix(reader, share, notes);
  fail(ErrorCode::file_format,
       "{}: this is {} file, but a matrix needs Matrix Market, Rutherford-Boeing or a plain table", reader.path(),
       kind == FileKind::mps ? "an MPS" : (kind == FileKind::sdpa ? "an SDPA" : "a LIBSVM"));
}

/// For a caller who cannot be warned.
DenseOrSparse read_without_guess(LineReader& reader) {
  MatrixNotes notes;
  DenseOrSparse A = read_matrix_of_kind(reader, kind_of_file(reader), {}, notes);
  if (!notes.guesses.empty()) {
    fail(ErrorCode::file_format,
         "{}: it can be read only by a guess: {}; read_matrix_file accepts that, with a warning", reader.path(),
         notes.guesses.front());
  }
  return A;
}

}  // namespace

Matrix as_dense(const std::string& path, DenseOrSparse content) {
  if (auto* dense = std::get_if<Matrix>(&content)) return std::move(*dense);
  // A short file must not be able to claim gigabytes.
  constexpr Index always_allowed = 50'000'000;
  constexpr Index zeros_per_entry = 10'000;
  const SparseMatrix& A = std::get<SparseMatrix>(content);
  if ((A.rows() * A.cols() - always_allowed) / zeros_per_entry > A.nonzeros()) {
    fail(ErrorCode::too_large, "{}: the matrix is {} x {} with {} entries, too empty to be read as a dense one", path,
         A.rows(), A.cols(), A.nonzeros());
  }
  return A.to_dense();
}

MatrixFile read_matrix_file(LineReader& reader, FileKind kind, RowShare share) {
  MatrixNotes notes;
  MatrixFile file{.matrix = read_matrix_of_kind(reader, kind, share, notes)};
  for (const auto* list : {&notes.guesses, &notes.doubts}) {
    for (const std::string& note : *list) file.warnings.push_back(fmt::format("{}: {}", reader.path(), note));
  }
  return file;
}

MatrixFile read_matrix_file(Team team, const std::string& path, Index block_size) {
  require_readable_by(team, path);
  LineReader reader(path);
  return read_matrix_file(reader, kind_of_file(reader), {team, block_size});
}

MatrixFile read_matrix_file(const std::string& path) { return read_matrix_file(Team(), path); }

DenseOrSparse read_matrix_market(const std::string& path) {
  LineReader reader(path);
  return read_without_guess(reader);
}

SparseMatrix read_sparse_matrix(const std::string& path) {
  auto content = read_matrix_market(path);
  if (const auto* dense = std::get_if<Matrix>(&content)) return SparseMatrix::from_dense(*dense);
  return std::get<SparseMatrix>(std::move(content));
}

Matrix read_matrix(const std::string& path) { return as_dense(path, read_matrix_market(path)); }

Vector read_vector(const std::string& path) {
  const Matrix A = read_matrix(path);
  if (A.rows() > 1 && A.cols() > 1) {
    fail(ErrorCode::size_mismatch, "{}: the matrix is {} x {}, but a vector has one column or one row", path, A.rows(),
         A.cols());
  }
  return Vector(A.values());
}

BasicMatrix<std::complex<double>> read_complex_matrix(const std::string& path) {
  using namespace matrix_market;
  LineReader reader(path);
  const std::optional<Header> header =
      kind_of_file(reader) == FileKind::matrix_market ? std::optional(read_header(reader)) : std::nullopt;
  if (header && header->values == Values::complex && header->format == Format::array)
    return read_complex_array(reader, *header);
  const Matrix real =
      as_dense(path, header ? read_real(reader, *header, {0, header->rows}) : read_without_guess(reader));
  BasicMatrix<std::complex<double>> A(real.rows(), real.cols());
  std::copy(real.values().begin(), real.values().end(), A.data());
  return A;
}

}  // namespace orthant
