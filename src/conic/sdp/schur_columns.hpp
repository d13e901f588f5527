// The columns of M(i, j) = trace(F_i S^-1 F_j Y) from one block, after Fujisawa, Kojima and Nakata.
//
// F_i has entries in only r rows, so S^-1 F_i Y = U V^T with r columns each. A piece is paired only with the sparser
// ones after it. If those have many terms it forms that product; if few, just the entries that they read.
#pragma once

#include "conic/sdp/cone.hpp"

namespace orthant::sdp {

class SchurColumns {
 public:
  explicit SchurColumns(const BlockData& data);

  void add(std::size_t piece, const Matrix& slack_inverse, const Matrix& dual, double* column,
           SchurScratch& scratch) const;
  [[nodiscard]] double work() const { return work_; }

 private:
  struct Plan {
    std::vector<std::int32_t> rows;
    bool forms_product = false;
  };

  const BlockData& data_;
  std::vector<Plan> plans_;
  std::vector<Term> local_terms_;  // with rows and columns counted among their piece's rows
  double work_ = 0;
};

/// trace(F G), for the F with these terms and any square G.
[[nodiscard]] inline double trace_with(std::span<const Term> terms, const double* G, Index order) {
  double sum = 0;
  for (const auto [p, q, half] : terms) sum += half * (G[p + q * order] + G[q + p * order]);
  return sum;
}

}  // namespace orthant::sdp
