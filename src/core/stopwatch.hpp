// Wall-clock time since construction.
#pragma once

#include <omp.h>

namespace orthant {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return omp_get_wtime() - start_; }

 private:
  double start_ = omp_get_wtime();
};

}  // namespace orthant
