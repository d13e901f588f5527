#include "orthant/io/matrix_market.hpp"

#include <sys/resource.h>

#include <csignal>
#include <filesystem>

#include "orthant/sparse/gallery.hpp"
#include "support/allocations.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Matrix parse(const std::string& content) { return read_matrix(ScratchFolder().write("a.mtx", content)); }
Matrix parse_after_banner(const std::string& rest) { return parse("%%MatrixMarket matrix " + rest); }
Matrix parse_general(const std::string& body) { return parse_after_banner("coordinate real general\n" + body); }

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

}  // namespace

TEST_CASE("every format, field and symmetry") {
  CHECK(parse_general("2 3 3\n1 3 1.5\n2 1 -2\n1 3 1\n") == Matrix{{0, 0, 2.5}, {-2, 0, 0}});
  CHECK(parse_after_banner("coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n") == Matrix{{1, 1}, {1, 0}});
  CHECK(parse_after_banner("coordinate integer skew-symmetric\n2 2 1\n2 1 3\n") == Matrix{{0, -3}, {3, 0}});
  CHECK(parse_after_banner("coordinate real symmetric\n3 3 2\n1 2 5\n3 1 6\n") ==
        Matrix{{0, 5, 6}, {5, 0, 0}, {6, 0, 0}});
  CHECK(parse_after_banner("array real general\n2 2\n1\n2\n3\n4\n") == Matrix{{1, 3}, {2, 4}});
  CHECK(parse_after_banner("array real symmetric\n2 2\n1\n2\n3\n") == Matrix{{1, 2}, {2, 3}});
  CHECK(parse_after_banner("array real skew-symmetric\n3 3\n1\n2\n3\n") == Matrix{{0, -1, -2}, {1, 0, -3}, {2, 3, 0}});
  CHECK(parse_general("0 0 0\n").empty());

  using Complex = std::complex<double>;
  const ScratchFolder folder;
  const auto A =
      read_complex_matrix(folder.write("a.mtx", "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n"));
  CHECK(A == BasicMatrix<Complex>{{Complex(1), Complex(2, -3)}, {Complex(2, 3), Complex(4)}});
  write_matrix_market(folder.path("b.mtx"), A);
  CHECK(read_complex_matrix(folder.path("b.mtx")) == A);
}

TEST_CASE("files as other programs and people save them") {
  const Matrix expected{{150, 0}, {0, 0.25}};
  const std::string plain = "%%MatrixMarket matrix coordinate real general\n% note\n2 2 2\n1 1 150\n2 2 0.25\n";
  CHECK(parse("\xEF\xBB\xBF" + plain) == expected);
  CHECK(parse("\xFF\xFE" + utf16(plain, false)) == expected);
  CHECK(parse("\xFE\xFF" + utf16(plain, true)) == expected);
  CHECK(parse(utf16(plain, false)) == expected);
  CHECK(parse("\r\n%%MATRIXMARKET Matrix COORDINATE Real General\r\n\r\n2\t2 2 \r\n 1 1 +1.5D+02\r\n%\r\n2.0 2 .25") ==
        expected);
  CHECK(parse("%%MatrixMarket matrix coordinate real general\r2 2 2\r1 1 150\r\r2 2 25d-2\r") == expected);
}

TEST_CASE("an error names the file, the line and the cause") {
  CHECK_ERROR(read_matrix("no/such.mtx"), file_access, "no/such.mtx: cannot open");
  CHECK_ERROR(read_matrix(ScratchFolder().path()), file_access, "directory");
  CHECK_ERROR(parse(""), file_format, "a.mtx: line 1: the file is empty");
  CHECK_ERROR(parse("2 2 1\n1 1 1\n"), file_format, "not a Matrix Market file");
  CHECK_ERROR(parse_after_banner("coordinate complex general\n1 1 1\n1 1 1 2\n"), unsupported, "complex");
  CHECK_ERROR(parse_after_banner("coordinate real odd\n"), file_format, "the symmetry is 'odd'");
  CHECK_ERROR(parse_after_banner("coordinate real symmetric\n2 3 0\n"), file_format, "line 2: the matrix is 2 x 3");
  CHECK_ERROR(parse_after_banner("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n"), file_format, "lists both");
  CHECK_ERROR(parse_after_banner("coordinate real skew-symmetric\n2 2 1\n1 1 1\n"), file_format, "diagonal");
  CHECK_ERROR(parse_general("2 2 2\n1 1 1\n"), file_format, "line 3: the file ends after 1 of the 2");
  CHECK_ERROR(parse_general("2 2 2\n1 1 1\n2 2"), file_format, "line 4: the value is missing");
  CHECK_ERROR(parse_general("2 2 1\n1 1 1\n2 2 2\n"), file_format, "announces only 1");
  CHECK_ERROR(parse_general("2 2 1\n\n0 1 1\n"), file_format, "line 4: the row index is 0, but must be from 1 to 2");
  CHECK_ERROR(parse_general("2 2 1\n1 1 1,5\n"), file_format, "'1,5', which is not a number");
  CHECK_ERROR(parse_general("2 2 1\n1 1 1 2\n"), file_format, "should end before '2'");
  CHECK_ERROR(parse_general("2 2 1\n1 1 nan\n"), non_finite, "line 3");
  CHECK_ERROR(parse_general("2 2 1\n1 1 1e999\n"), non_finite, "line 3");

  std::string long_body = "9 9 300001\n";
  for (int k = 0; k < 300000; ++k) long_body += "1 1 1\r\n";
  CHECK_ERROR(parse_general(long_body + "1 x 1\n"), file_format, "line 300003: the column index is 'x'");
}

TEST_CASE("a header's claims allocate nothing") {
  const HeapUse heap = measure_heap([] {
    CHECK_ERROR(parse_general("9 9 1000000000000\n1 1 1\n"), file_format, "after 1 of the 1000000000000");
    CHECK_ERROR(parse_general("1000000000000 1 1\n1 1 1\n"), too_large, "at most");
    CHECK_ERROR(parse_general("2000000000 2000000000 1\n1 1 1\n"), too_large, "may be empty");
    CHECK_ERROR(parse_general("30000 30000 1\n1 1 1\n"), too_large, "too empty");
    CHECK_ERROR(parse_after_banner("array real general\n1000000 1000000\n1\n"), file_format, "after 1 of");
  });
  CHECK(heap.peak_bytes < 2'000'000);
}

TEST_CASE("what is written reads back to the bit, compressed or not") {
  const ScratchFolder folder;
  const SparseMatrix A = 1e-300 * random_sparse(40, 30, 3, 1);
  const Vector x = random_vector(9, 2);
  for (const char* name : {"a.mtx", "a.mtx.gz"}) {
    write_matrix_market(folder.path(name), A);
    CHECK(read_matrix(folder.path(name)) == A.to_dense());
    write_matrix_market(folder.path(name), x);
    CHECK(read_vector(folder.path(name)) == x);
  }

  const std::string compressed = read_file(folder.path("a.mtx.gz"));
  CHECK(compressed.starts_with("\x1F\x8B"));
  CHECK_ERROR(parse(compressed.substr(0, compressed.size() - 12)), file_format, "truncated");
}

TEST_CASE("a write that fails leaves the old file whole, and nothing else") {
  const ScratchFolder folder;
  const std::string path = folder.write("a.mtx", "old");
  rlimit original{};
  getrlimit(RLIMIT_FSIZE, &original);
  const rlimit small{.rlim_cur = 1000, .rlim_max = original.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string outcome = unexpected_outcome([&] { write_matrix_market(path, gallery::poisson2d(30)); },
                                                 ErrorCode::file_access, "cannot write");
  setrlimit(RLIMIT_FSIZE, &original);
  std::signal(SIGXFSZ, handler);
  CHECK(outcome.empty());
  CHECK_ERROR(write_matrix_market(path, Vector{inf}), non_finite, "infinite");
  CHECK(read_file(path) == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("reading peaks below three times the finished matrix") {
  const ScratchFolder folder;
  const SparseMatrix A = gallery::poisson3d(50);
  write_matrix_market(folder.path("a.mtx"), A);
  SparseMatrix read;
  const HeapUse heap = measure_heap([&] { read = read_sparse_matrix(folder.path("a.mtx")); });
  CHECK(heap.peak_bytes < 3 * (12 * A.nonzeros() + 8 * A.rows()));
  const Vector x = random_vector(A.cols(), 1);
  CHECK(times(read, x) == times(A, x));
}

TEST_CASE("the public collection has its published sizes and norms" * doctest::skip(no_data())) {
  for (const CollectionMatrix& entry : matrix_collection()) {
    CAPTURE(entry.file);
    if (entry.kind == "complex") {
      CHECK_ERROR(read_sparse_matrix(entry.path()), unsupported, "complex");
      continue;
    }
    const SparseMatrix A = read_sparse_matrix(entry.path());
    CHECK(IndexVector{A.rows(), A.cols(), A.nonzeros()} == IndexVector{entry.rows, entry.cols, entry.nonzeros});
    CHECK(two_norm(A.values()) == doctest::Approx(entry.frobenius_norm).epsilon(1e-12));
  }
}
