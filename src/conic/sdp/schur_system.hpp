// The dense system for the step of x, assembled by columns in parallel.
#pragma once

#include "conic/sdp/cone.hpp"

namespace orthant::sdp {

using Cones = std::vector<std::unique_ptr<Cone>>;

class SchurSystem {
 public:
  /// Borrows the norms of the F_i.
  SchurSystem(const Cones& cones, ConstVectorView norms);

  /// False if even a shifted diagonal leaves M indefinite.
  [[nodiscard]] bool factorize();
  void solve(VectorView b) const;

 private:
  struct Source {
    const Cone* cone;
    std::size_t piece;
  };

  void assemble();

  ConstVectorView norms_;
  std::vector<std::vector<Source>> sources_;  // of each column
  bool writes_above_diagonal_ = false;
  double work_ = 0;
  double shift_ = 0;
  Matrix M_;
  std::vector<SchurScratch> scratch_;
};

}  // namespace orthant::sdp
