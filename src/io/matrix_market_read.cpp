// The body of a Matrix Market file. Memory grows with what the file holds, never with what its header claims.

#include "core/checks.hpp"
#include "core/chunked_list.hpp"
#include "core/format.hpp"
#include "core/scalar.hpp"
#include "io/in_team.hpp"
#include "io/matrix_market_header.hpp"
#include "orthant/io/matrix_market.hpp"
#include "sparse/properties.hpp"
#include "sparse/scattered.hpp"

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
/// If not all rows are wanted, is_foreign(item) sees each in that order, and may drop it.
template <class Item>
ChunkedList<Item> read_items(LineReader& reader, const Header& header, RowRange rows, const auto& parse_line,
                             const auto& is_foreign) {
  struct alignas(64) Slot {
    std::vector<Item> items;
  };
  std::vector<Slot> slots(static_cast<std::size_t>(reader.slot_count()));
  ChunkedList<Item> kept;
  Index count = 0;
  const auto parse = [&](Scanner& scanner, int slot) __attribute__((flatten)) {
    std::vector<Item>& items = slots[static_cast<std::size_t>(slot)].items;
    items.clear();
    while (scanner.find_content(comment_mark)) {
      parse_line(scanner, items);
      scanner.finish_line(comment_mark);
    }
  };
  reader.read_rest(parse, [&](int slot) {
    std::vector<Item>& items = slots[static_cast<std::size_t>(slot)].items;
    count += std::ssize(items);
    if (rows.count < header.rows) std::erase_if(items, is_foreign);
    kept.append(items);
    if (count > header.entries) {
      reader.fail_here(ErrorCode::file_format,
                       fmt::format("{} entries so far, but the header announces only {}", count, header.entries));
    }
  });
  if (count < header.entries) {
    reader.fail_here(ErrorCode::file_format, fmt::format("the file ends after {} of the {} entries that its header "
                                                         "announces; it may be truncated",
                                                         count, header.entries));
  }
  return kept;
}

[[noreturn, gnu::noinline]] void reject_index(const char* what, Index index, Index limit) {
  throw LineError(ErrorCode::file_format, fmt::format("{} is {}, but must be from 1 to {}", what, index, limit));
}

ColumnIndex read_index(Scanner& line, const char* what, Index limit) {
  const Index index = line.integer(what);
  if (index < 1 || index > limit) reject_index(what, index, limit);
  return static_cast<ColumnIndex>(index - 1);
}

SparseMatrix assemble(const Header& header, RowRange rows, const ChunkedList<Triplet>& triplets, bool mirrored) {
  const double sign = header.storage == Storage::skew_symmetric ? -1 : 1;
  const auto first = static_cast<ColumnIndex>(rows.first);
  return sort_and_merge(
      bucket_scattered_by_row(rows.count, header.cols, triplets.size(), [&](int part, int parts, const auto& emit) {
        triplets.for_each(part_begin(triplets.size(), part, parts), part_begin(triplets.size(), part + 1, parts),
                          [&](const Triplet& entry) {
                            if (rows.contains(entry.row)) emit(entry.row - first, entry.column, entry.value);
                            if (mirrored && entry.row != entry.column && rows.contains(entry.column))
                              emit(entry.column - first, entry.row, sign * entry.value);
                          });
      }));
}

/// A file with symmetry may list each pair on either side of the diagonal, but listing both would double it.
void require_each_pair_once(const std::string& path, const Header& header, RowRange rows,
                            const ChunkedList<Triplet>& triplets) {
  bool below = false;
  bool above = false;
  triplets.for_each(0, triplets.size(), [&](const Triplet& entry) {
    below |= entry.row > entry.column;
    above |= entry.row < entry.column;
  });
  if (!below || !above) return;
  const SparseMatrix listed = assemble(header, rows, triplets, false);
  triplets.for_each(0, triplets.size(), [&](const Triplet& entry) {
    if (entry.row > entry.column && entry.value != 0 && rows.contains(entry.column) &&
        listed(entry.column - rows.first, entry.row) != 0) {
      fail(ErrorCode::file_format,
           "{0}: it lists both ({1}, {2}) and ({2}, {1}), but a file with symmetry lists one; "
           "if it holds the whole matrix, its banner should say 'general'",
           path, entry.row + 1, entry.column + 1);
    }
  });
}

SparseMatrix read_coordinate(const std::string& path, LineReader& reader, const Header& header, RowRange rows) {
  const auto parse = [&](Scanner& line, std::vector<Triplet>& items) {
    const ColumnIndex row = read_index(line, "the row index", header.rows);
    const ColumnIndex column = read_index(line, "the column index", header.cols);
    const double value = header.values == Values::pattern ? 1 : line.real("the value");
    if (header.storage == Storage::skew_symmetric && row == column && value != 0) {
      throw LineError(ErrorCode::file_format, "a skew-symmetric matrix has only zeros on its diagonal");
    }
    items.push_back({row, column, value});
  };
  const bool mirrored = header.storage != Storage::general;
  const auto triplets = read_items<Triplet>(reader, header, rows, parse, [&](const Triplet& entry) {
    return !rows.contains(entry.row) && !(mirrored && rows.contains(entry.column));
  });
  if (mirrored) require_each_pair_once(path, header, rows, triplets);
  SparseMatrix A = assemble(header, rows, triplets, mirrored);
  if (find_non_finite(A.values()) >= 0) fail(ErrorCode::non_finite, "{}: the sum of repeated entries overflows", path);
  return A;
}

/// The values of an array run down the columns; with symmetry, from the diagonal or just below it.
struct ArrayPosition {
  const Header& header;
  Index j = 0;
  Index i = first_row();

  [[nodiscard]] bool is_mirrored() const { return header.storage != Storage::general; }
  [[nodiscard]] Index first_row() const {
    return !is_mirrored() ? 0 : j + (header.storage == Storage::skew_symmetric ? 1 : 0);
  }
  [[nodiscard]] bool touches(RowRange rows) const { return rows.contains(i) || (is_mirrored() && rows.contains(j)); }
  void advance() {
    if (++i < header.rows) return;
    ++j;
    i = first_row();
  }
};

template <class T>
BasicMatrix<T> read_array(LineReader& reader, const Header& header, RowRange rows) {
  const auto parse = [&](Scanner& line, std::vector<T>& items) {
    T value = line.real("the value");
    if constexpr (ComplexScalar<T>) value.imag(line.real("the imaginary part"));
    items.push_back(value);
  };
  ArrayPosition seen{header};
  const auto values = read_items<T>(reader, header, rows, parse, [&](T /*value*/) {
    const bool is_own = seen.touches(rows);
    seen.advance();
    return !is_own;
  });
  BasicMatrix<T> A(rows.count, header.cols);
  ArrayPosition at{header};
  values.for_each(0, values.size(), [&](T value) {
    while (!at.touches(rows)) at.advance();
    if (at.is_mirrored() && rows.contains(at.j)) {
      A(at.j - rows.first, at.i) = header.storage == Storage::hermitian
                                       ? conjugate(value)
                                       : (header.storage == Storage::skew_symmetric ? -value : value);
    }
    if (rows.contains(at.i)) A(at.i - rows.first, at.j) = value;
    at.advance();
  });
  return A;
}

DenseOrSparse read_real_body(const std::string& path, LineReader& reader, const Header& header, RowRange rows) {
  if (header.values == Values::complex) {
    fail(ErrorCode::unsupported, "{}: line 1: the matrix is complex, but {}", path,
         header.format == Format::coordinate ? "sparse matrices must be real" : "a real one is needed here");
  }
  if (header.format == Format::array) return read_array<double>(reader, header, rows);
  return read_coordinate(path, reader, header, rows);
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

DenseOrSparse read_matrix_market(const std::string& path) { return read_matrix_market(Team(), path); }

DenseOrSparse read_matrix_market(Team team, const std::string& path, Index block_size) {
  require_readable_by(team, path);
  LineReader reader(path);
  const Header header = read_header(reader);
  const Index unit = header.rows % block_size == 0 ? block_size : 1;
  const RowRange blocks = team.share_of(header.rows / unit);
  return read_real_body(path, reader, header, {unit * blocks.first, unit * blocks.count});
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
  if (header.values == Values::complex && header.format == Format::array)
    return read_array<Complex>(reader, header, {0, header.rows});
  const Matrix real = as_dense(path, read_real_body(path, reader, header, {0, header.rows}));
  BasicMatrix<Complex> A(real.rows(), real.cols());
  std::copy(real.values().begin(), real.values().end(), A.data());
  return A;
}

}  // namespace orthant
