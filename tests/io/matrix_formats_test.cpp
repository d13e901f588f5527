// Matrices from Rutherford-Boeing files and plain tables.
#include <cstdio>

#include "orthant/io/dataset.hpp"
#include "orthant/io/matrix_market.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Matrix matrix_in(const std::string& text) { return read_matrix(ScratchFolder().write("a", text)); }
MatrixFile file_with(const std::string& text) { return read_matrix_file(ScratchFolder().write("a", text)); }
Matrix sample_matrix(const std::string& name) { return read_matrix(sample_path(name + ".txt")); }

/// The entries (1, 1), (2, 1) and (2, 2).
std::string lower_triangle(const std::string& type, const std::string& format, const std::string& values) {
  return "Title\n3 1 1 1\n" + type + " 2 2 3 0\n(3I2) (3I2) " + format + "\n 1 3 4\n 1 2 2\n" + values;
}

std::string cards(const auto& numbers, const char* format, int per_line) {
  std::string text;
  int count = 0;
  for (const double number : numbers) {
    std::array<char, 40> field{};
    std::snprintf(field.data(), field.size(), format, number);
    text.append(field.data()).append(++count % per_line == 0 ? "\n" : "");
  }
  return text + "\n";
}

}  // namespace

TEST_CASE("Rutherford-Boeing files of every type") {
  CHECK(sample_matrix("rutherford_boeing/unsymmetric") == Matrix{{4, 0}, {1, 3}});
  CHECK(sample_matrix("rutherford_boeing/symmetric") == Matrix{{4, -1, 0}, {-1, 5, -2.5e-101}, {0, -2.5e-101, 6}});
  CHECK(sample_matrix("rutherford_boeing/pattern") == Matrix{{0, 0, 1}, {1, 0, 1}});
  CHECK(read_matrix_file(sample_path("rutherford_boeing/symmetric.txt")).warnings.at(0).find("right-hand") !=
        std::string::npos);
  CHECK(Features(read_dataset(sample_path("rutherford_boeing/pattern.txt")).X).cols() == 3);
  CHECK(matrix_in(lower_triangle("PSA", "", "")) == Matrix{{1, 1}, {1, 1}});
  CHECK(matrix_in(lower_triangle("isa", "(3I2)", "10-213\n")) == Matrix{{10, -2}, {-2, 13}});
  CHECK(matrix_in(lower_triangle("rza", "(3F4.1)", " 0.0 2.0 0.0\n")) == Matrix{{0, -2}, {2, 0}});
  CHECK(matrix_in(lower_triangle("psa", "", "").substr(5)) == Matrix{{1, 1}, {1, 1}});  // a blank title
}

TEST_CASE("values follow their Fortran format, or else the blanks between them") {
  for (const auto& [format, values] : std::vector<std::pair<std::string, std::string>>{
           {"(3E9.3)", "0.400E+01-.150E+010.300E+01\n"},
           {"(1P2D10.2)", "  4.00D+00 -1.50D 00\n  3.00d+00\n"},
           {"(1P,3F6.1)", "  40.0 -15.0  30.0\n"},
           {"(3F4.2)", " 400-150 300\n"},
           {"(3(1X,ES10.2E3))", "  4.00E+000 -1.50E+000  3.00E+000\n"},
           {"(3G8.2)", "     4.0    -1.5     3.0    CARD0007\n"},
           {"(3E25.16)", "  4.0000000000000000E+00 -1.5000000000000000E+00  3.0000000000000000E+00\n"},
           {"(3E16.8)", "4 -1.5\r\n3"}}) {
    CAPTURE(format);
    CHECK(matrix_in(lower_triangle("rua", format, values)) == Matrix{{4, 0}, {-1.5, 3}});
  }
  const std::string implied = lower_triangle("rua", "(3E4.1)", "  40 -15  30\n");
  CHECK((std::get<SparseMatrix>(file_with(implied).matrix)(1, 0) == -1.5 && file_with(implied).warnings.size() == 1));
  CHECK_ERROR(matrix_in(implied), file_format, "only by a guess");
}

TEST_CASE("a long Rutherford-Boeing file keeps every bit") {
  const SparseMatrix rows_are_columns = random_sparse(5000, 999, 4, 1);
  std::vector<double> pointers;
  std::vector<double> indices;
  for (const Index offset : rows_are_columns.row_offsets()) pointers.push_back(static_cast<double>(offset + 1));
  for (const ColumnIndex row : rows_are_columns.column_indices()) indices.push_back(row + 1);
  const std::string text = "Long\n0 0 0 0\nrra 999 5000 " + std::to_string(indices.size()) +
                           " 0\n(16I5) (26I3) (3E23.16)\n" + cards(pointers, "%5.0f", 16) +
                           cards(indices, "%3.0f", 26) + cards(rows_are_columns.values(), "%23.16E", 3);
  const SparseMatrix A = read_sparse_matrix(ScratchFolder().write("a.rra", text));
  int wrong = 0;
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index k = rows_are_columns.row_offsets()[j]; k < rows_are_columns.row_offsets()[j + 1]; ++k)
      wrong += A(rows_are_columns.column_indices()[k], j) != rows_are_columns.values()[k];
  }
  CHECK((wrong == 0 && A.nonzeros() == rows_are_columns.nonzeros()));
}

TEST_CASE("a damaged Rutherford-Boeing file is refused with its line and cause") {
  const std::string start = "Title\n3 1 1 1\npua 2 2 3 0\n(3I2) (3I2)\n";
  CHECK_ERROR(matrix_in(start + " 0 2 3\n"), file_format, "line 5: a column pointer is 0");
  CHECK_ERROR(matrix_in(start + " 1 3 3\n"), file_format, "line 5: a column pointer is 3");
  CHECK_ERROR(matrix_in(start + " 1 3 4\n 1 2 3\n"), file_format, "line 6: a row index is 3");
  CHECK_ERROR(matrix_in(start + " 1 3 4\n 1 2\n"), file_format, "after 2 of the 3 row indices");
  CHECK_ERROR(matrix_in(start + " 1 3 4\n 1 2 2\n 1\n"), file_format, "line 7: the file goes on");
  CHECK_ERROR(matrix_in(lower_triangle("rua", "(3E8.1)", " 4.0E+00 1.0E+00 3.0E+0")), file_format, "inside a number");
  CHECK_ERROR(matrix_in(lower_triangle("rua", "(3F4.1)", " 4.0**** 3.0\n")), file_format, "line 7");
  CHECK_ERROR(matrix_in(lower_triangle("rua", "(3F4.1)", " 4.0 NaN 3.0\n")), non_finite, "line 7");
  CHECK_ERROR(matrix_in(lower_triangle("rua", "(3A4)", "")), file_format, "line 4: a format should be like");
  CHECK_ERROR(matrix_in(lower_triangle("rua", "", "")), file_format, "the format of the values is missing");
  CHECK_ERROR(matrix_in(lower_triangle("cua", "(3F4.1)", "")), unsupported, "line 3: the matrix is complex");
  CHECK_ERROR(matrix_in(lower_triangle("rse", "(3F4.1)", "")), unsupported, "assembled");
  CHECK_ERROR(matrix_in("T\n1 1 1 1\npua 2000000000 2000000000 1\n(3I2) (3I2)\n"), too_large, "may be empty");
}

TEST_CASE("a plain table of numbers is a matrix or a vector") {
  const Matrix expected{{4, 1}, {1, 3}};
  CHECK((sample_matrix("table/savetxt") == expected && sample_matrix("table/pandas") == expected));
  CHECK(sample_matrix("table/octave") == Matrix{{4.5, 1, 0}, {1, 3, -1.25}, {0, -1, 2.5}, {2, 7, 1.5}});
  CHECK(sample_matrix("table/fortran") == Matrix{{4, 0.1234e-100}, {1, 3}});
  for (const char* text :
       {"4,1\n1,3", "4,0;1\r\n1;3\r\n", "a\tb\n4\t1\n1\t3\n", "\"\",\"V1\",\"V2\"\n\"1\",4,1\n\"2\",1,3\n"})
    CHECK(matrix_in(text) == expected);
  for (const char* text : {"0\n1.5\n2.5\n", "0 1.5 2.5\n", "0,1.5,2.5", ",0\n0,0\n1,1.5\n2,2.5\n"})
    CHECK(read_vector(ScratchFolder().write("b", text)) == Vector{0, 1.5, 2.5});
  CHECK(matrix_in("2020 2021 2022\n1.5 0.5 2.5\n3.5 1.5 0.5\n").rows() == 3);
  CHECK(matrix_in("1 5\n2 3\n3 8\n").cols() == 2);

  const MatrixFile guessed = file_with("0,1\n4.0,1.0\n1.0,3.0\n");
  CHECK((std::get<Matrix>(guessed.matrix) == expected && guessed.warnings.size() == 1));
  CHECK(file_with("1 1 4\n1 2 1\n2 1 1\n2 2 3\n").warnings.at(0).find("row, column and value") != std::string::npos);
  CHECK_ERROR(matrix_in("2\n4 1\n1 3\n"), file_format, "line 1 was taken for a title");
  CHECK_ERROR(matrix_in("4 1\n1\n2 2\n3 3\n"), file_format, "line 2: column 2 has a missing value");
  CHECK_ERROR(matrix_in("NAME\nROWS\n N c\n"), file_format, "this is an MPS file");
  CHECK_ERROR(matrix_in("% note\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1\n"), file_format,
              "line 1");
  const std::string octave = "# name: A\n# type: matrix \n# rows: 2\n# columns: 2\n 4 1\n";
  CHECK_ERROR(matrix_in(octave), file_format, "announces 2");
  CHECK_ERROR(matrix_in(octave + " 1 3\n\n" + octave), file_format, "line 8: a second variable");
  CHECK_ERROR(matrix_in("# name: A\n# type: sparse matrix\n# nnz: 1\n1 1 4\n"), unsupported, "line 2");
}

TEST_CASE("Matrix Market as other libraries extend it") {
  CHECK(sample_matrix("matrix_market/unsigned") == Matrix{{4, 1}, {0, 3}});
  CHECK(read_vector(sample_path("matrix_market/vector.txt")) == Vector{5, 0, 7});
  CHECK(matrix_in("%%MatrixMarket vector array double general\n2\n0.1234-100\n-.5+101\n") ==
        Matrix{{0.1234e-100}, {-0.5e101}});
}
