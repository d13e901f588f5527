// The body of a Matrix Market file. Memory grows with what the file holds, never with what its header claims.

#include "core/fail.hpp"
#include "core/scalar.hpp"
#include "io/matrix/market.hpp"

namespace orthant {
namespace {

using namespace matrix_market;
using Complex = std::complex<double>;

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

SparseMatrix read_coordinate(LineReader& reader, const Header& header, RowRange rows) {
  const auto parse = [&](Scanner& line, std::vector<Triplet>& items) {
    const ColumnIndex row = read_index(line, "the row index", header.rows);
    const ColumnIndex column = header.is_vector ? 0 : read_index(line, "the column index", header.cols);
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
  return assemble_triplets(reader.path(), header, rows, triplets);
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

}  // namespace

DenseOrSparse matrix_market::read_real(LineReader& reader, const Header& header, RowRange rows) {
  if (header.values == Values::complex) {
    fail(ErrorCode::unsupported, "{}: line 1: the matrix is complex, but {}", reader.path(),
         header.format == Format::coordinate ? "sparse matrices must be real" : "a real one is needed here");
  }
  if (header.format == Format::array) return read_array<double>(reader, header, rows);
  return read_coordinate(reader, header, rows);
}

BasicMatrix<Complex> matrix_market::read_complex_array(LineReader& reader, const Header& header) {
  return read_array<Complex>(reader, header, {0, header.rows});
}

}  // namespace orthant
