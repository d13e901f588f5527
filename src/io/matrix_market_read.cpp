// The body of a Matrix Market file. Memory grows with what the file holds, never with what its header claims.
#include <fmt/core.h>

#include "core/checks.hpp"
#include "core/chunked_list.hpp"
#include "core/scalar.hpp"
#include "io/matrix_market_header.hpp"

#include "orthant/io/matrix_market.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

using namespace matrix_market;
using Complex = std::complex<double>;

struct Triplet {
  ColumnIndex row;
  ColumnIndex column;
  double value;
};

/// Every item that parse_line(scanner, items) appends, in the order of the file; as many as the header announced.
template <class Item>
ChunkedList<Item> read_items(LineReader& reader, const Header& header, const auto& parse_line) {
  struct alignas(64) Slot {
    std::vector<Item> items;
  };
  std::vector<Slot> slots(static_cast<std::size_t>(reader.slot_count()));
  ChunkedList<Item> all;
  const auto parse = [&](Scanner& scanner, int slot) __attribute__((flatten)) {
    std::vector<Item>& items = slots[static_cast<std::size_t>(slot)].items;
    items.clear();
    while (scanner.find_content(comment_mark)) {
      parse_line(scanner, items);
      scanner.finish_line(comment_mark);
    }
  };
  reader.read_rest(parse, [&](int slot) {
    all.append(slots[static_cast<std::size_t>(slot)].items);
    if (all.size() > header.entries) {
      reader.fail_here(ErrorCode::file_format,
                       fmt::format("{} entries so far, but the header announces only {}", all.size(), header.entries));
    }
  });
  if (all.size() < header.entries) {
    reader.fail_here(ErrorCode::file_format, fmt::format("the file ends after {} of the {} entries that its header "
                                                         "announces; it may be truncated",
                                                         all.size(), header.entries));
  }
  return all;
}

[[noreturn]] void reject_index(const char* what, Index index, Index limit) {
  throw LineError(ErrorCode::file_format, fmt::format("{} is {}, but must be from 1 to {}", what, index, limit));
}

ColumnIndex read_index(Scanner& line, const char* what, Index limit) {
  const Index index = line.integer(what);
  if (index < 1 || index > limit) reject_index(what, index, limit);
  return static_cast<ColumnIndex>(index - 1);
}

SparseMatrix assemble(const Header& header, const ChunkedList<Triplet>& triplets, bool mirrored) {
  const double sign = header.storage == Storage::skew_symmetric ? -1 : 1;
  return sort_and_merge(
      bucket_by_row(header.rows, header.cols, triplets.size(), [&](int part, int parts, const auto& emit) {
        triplets.for_each(part_begin(triplets.size(), part, parts), part_begin(triplets.size(), part + 1, parts),
                          [&](const Triplet& entry) {
                            emit(entry.row, entry.column, entry.value);
                            if (mirrored && entry.row != entry.column)
                              emit(entry.column, entry.row, sign * entry.value);
                          });
      }));
}

/// A file with symmetry may list each pair on either side of the diagonal, but listing both would double it.
void require_each_pair_once(const std::string& path, const Header& header, const ChunkedList<Triplet>& triplets) {
  bool below = false;
  bool above = false;
  triplets.for_each(0, triplets.size(), [&](const Triplet& entry) {
    below |= entry.row > entry.column;
    above |= entry.row < entry.column;
  });
  if (!below || !above) return;
  const SparseMatrix listed = assemble(header, triplets, false);
  triplets.for_each(0, triplets.size(), [&](const Triplet& entry) {
    if (entry.row > entry.column && entry.value != 0 && listed(entry.column, entry.row) != 0) {
      fail(ErrorCode::file_format,
           "{0}: it lists both ({1}, {2}) and ({2}, {1}), but a file with symmetry lists one; "
           "if it holds the whole matrix, its banner should say 'general'",
           path, entry.row + 1, entry.column + 1);
    }
  });
}

SparseMatrix read_coordinate(const std::string& path, LineReader& reader, const Header& header) {
  const auto triplets = read_items<Triplet>(reader, header, [&](Scanner& line, std::vector<Triplet>& items) {
    const ColumnIndex row = read_index(line, "the row index", header.rows);
    const ColumnIndex column = read_index(line, "the column index", header.cols);
    const double value = header.values == Values::pattern ? 1 : line.real("the value");
    if (header.storage == Storage::skew_symmetric && row == column && value != 0) {
      throw LineError(ErrorCode::file_format, "a skew-symmetric matrix has only zeros on its diagonal");
    }
    items.push_back({row, column, value});
  });
  const bool mirrored = header.storage != Storage::general;
  if (mirrored) require_each_pair_once(path, header, triplets);
  SparseMatrix A = assemble(header, triplets, mirrored);
  if (find_non_finite(A.values()) >= 0) fail(ErrorCode::non_finite, "{}: the sum of repeated entries overflows", path);
  return A;
}

template <class T>
BasicMatrix<T> read_array(LineReader& reader, const Header& header) {
  const auto values = read_items<T>(reader, header, [&](Scanner& line, std::vector<T>& items) {
    T value = line.real("the value");
    if constexpr (ComplexScalar<T>) value.imag(line.real("the imaginary part"));
    items.push_back(value);
  });
  BasicMatrix<T> A(header.rows, header.cols);
  // The values run down the columns; with symmetry, from the diagonal or just below it.
  const bool general = header.storage == Storage::general;
  const bool skew = header.storage == Storage::skew_symmetric;
  const auto first_row = [&](Index j) { return general ? 0 : j + (skew ? 1 : 0); };
  Index j = 0;
  Index i = first_row(j);
  values.for_each(0, values.size(), [&](T value) {
    if (!general) A(j, i) = header.storage == Storage::hermitian ? conjugate(value) : (skew ? -value : value);
    A(i, j) = value;
    if (++i == A.rows()) i = first_row(++j);
  });
  return A;
}

DenseOrSparse read_real_body(const std::string& path, LineReader& reader, const Header& header) {
  if (header.values == Values::complex) {
    fail(ErrorCode::unsupported, "{}: line 1: the matrix is complex, but {}", path,
         header.format == Format::coordinate ? "sparse matrices must be real" : "a real one is needed here");
  }
  if (header.format == Format::array) return read_array<double>(reader, header);
  return read_coordinate(path, reader, header);
}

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

}  // namespace

DenseOrSparse read_matrix_market(const std::string& path) {
  LineReader reader(path);
  return read_real_body(path, reader, read_header(reader));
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

BasicMatrix<Complex> read_complex_matrix(const std::string& path) {
  LineReader reader(path);
  const Header header = read_header(reader);
  if (header.values == Values::complex && header.format == Format::array) return read_array<Complex>(reader, header);
  const Matrix real = as_dense(path, read_real_body(path, reader, header));
  BasicMatrix<Complex> A(real.rows(), real.cols());
  std::copy(real.values().begin(), real.values().end(), A.data());
  return A;
}

}  // namespace orthant
