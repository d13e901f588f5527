// OpenBLAS. Its Fortran routines are reached through this module, and small systems are solved in a loop here.
#include <algorithm>
#include <string>
#include <vector>

#include "peer.hpp"

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
const char* openblas_get_config();
void dgesv_(const int* n, const int* count, double* a, const int* lda, int* pivots, double* b, const int* ldb,
            int* info);
void dposv_(const char* half, const int* n, const int* count, double* a, const int* lda, double* b, const int* ldb,
            int* info);
}
// NOLINTEND(readability-identifier-naming)

const char* peer_version() {
  static const std::string version = [] {
    const std::string config = openblas_get_config();  // "OpenBLAS 0.3.34 DYNAMIC_ARCH ..."
    const std::size_t first = config.find(' ') + 1;
    return config.substr(first, config.find(' ', first) - first);
  }();
  return version.c_str();
}

void peer_solve_dense(std::int64_t n, const double* a, const double* b, std::int64_t is_definite, std::int64_t runs,
                      double* x) {
  const auto order = static_cast<int>(n);
  const int one = 1;
  int info = 0;
  while (runs-- > 0) {
    std::vector<double> factors(a, a + n * n);
    std::copy_n(b, n, x);
    if (is_definite != 0) {
      dposv_("L", &order, &one, factors.data(), &order, x, &order, &info);
    } else {
      std::vector<int> pivots(static_cast<std::size_t>(n));
      dgesv_(&order, &one, factors.data(), &order, pivots.data(), x, &order, &info);
    }
  }
}
