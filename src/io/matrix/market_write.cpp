// Writing Matrix Market files. NaN and Inf are refused, as they are in reading.
#include "core/checks.hpp"
#include "io/output_file.hpp"
#include "orthant/io/matrix_market.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

template <Scalar T>
void write_array(const std::string& path, MatrixIn<T> A) {
  require_finite<T>("A", A);
  OutputFile file(path);
  file.print("%%MatrixMarket matrix array {} general\n{} {}\n", ComplexScalar<T> ? "complex" : "real", A.rows(),
             A.cols());
  for (Index j = 0; j < A.cols(); ++j) {
    for (const T value : A.column(j)) {
      if constexpr (ComplexScalar<T>) {
        file.print("{:.17g} {:.17g}\n", value.real(), value.imag());
      } else {
        file.print("{:.17g}\n", value);
      }
    }
  }
  file.commit();
}

}  // namespace

void write_matrix_market(const std::string& path, const SparseMatrix& A) {
  require_finite("A", A);
  OutputFile file(path);
  file.print("%%MatrixMarket matrix coordinate real general\n{} {} {}\n", A.rows(), A.cols(), A.nonzeros());
  const CsrView view(A);
  for (Index i = 0; i < view.rows; ++i) {
    view.for_row(i, [&](Index j, double value) { file.print("{} {} {:.17g}\n", i + 1, j + 1, value); });
  }
  file.commit();
}

void write_matrix_market(const std::string& path, ConstMatrixView A) { write_array<double>(path, A); }

void write_matrix_market(const std::string& path, BasicMatrixView<const std::complex<double>> A) {
  write_array<std::complex<double>>(path, A);
}

void write_matrix_market(const std::string& path, ConstVectorView x) { write_array<double>(path, as_column(x)); }

}  // namespace orthant
