// Semidefinite programs, in the form of SDPA.
#pragma once

#include <vector>

#include "orthant/conic/quadratic_program.hpp"

namespace orthant {

/// An entry of a symmetric matrix F_k, which stands for its mirror image too. Repeated entries are summed.
struct SdpEntry {
  Index matrix = 0;  ///< The k: 0 for F_0, and i + 1 for the matrix that x[i] multiplies.
  Index block = 0;
  Index row = 0;  ///< Within the block.
  Index column = 0;
  double value = 0;
};

/// Minimise c^T x, subject to x[0] F_1 + ... + x[m - 1] F_m - F_0 being positive semidefinite.
/// Its dual is to maximise trace(F_0 Y), subject to trace(F_(i+1) Y) = c[i] and Y being positive semidefinite.
struct SemidefiniteProgram {
  Vector c{};
  /// The orders of the blocks along the diagonal of every F. A negative order marks a block that is itself diagonal.
  std::vector<Index> blocks{};
  std::vector<SdpEntry> entries{};
};

struct SdpOptions {
  std::optional<double> tolerance{};  ///< On both residuals and the gap; by default 5e-7.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

struct SdpReport : ProgramReport {
  /// With dual_infeasible, a direction d with c^T d = -1 for which the sum of d[i] F_(i+1) is positive semidefinite.
  Vector certificate;
  /// The blocks of Y, a diagonal one as a single column. With primal_infeasible they are the certificate:
  /// trace(F_0 Y) = 1, and every other trace is 0.
  std::vector<Matrix> dual_blocks;
};

using SdpSolution = Result<Vector, SdpReport>;

[[nodiscard]] ORTHANT_API SdpSolution optimize(const SemidefiniteProgram& program, const SdpOptions& options = {});

}  // namespace orthant
