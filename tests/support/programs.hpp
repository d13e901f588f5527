// Checks of LP and QP answers that share no code with the solvers, and seeded programs with known outcomes.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/random.hpp"
#include "orthant/conic/quadratic_program.hpp"

namespace orthant::testing {

/// The methods that take any LP or convex QP.
inline constexpr std::array general_methods{QpMethod::automatic, QpMethod::interior_point, QpMethod::active_set};

[[nodiscard]] double objective_at(const QuadraticProgram& program, ConstVectorView x);
/// The worst violation of a bound or row, relative to 1 + |bound|.
[[nodiscard]] double violation(const QuadraticProgram& program, ConstVectorView x);
/// The worst relative error in stationarity, and in the multipliers' complementarity.
[[nodiscard]] double optimality_error(const QuadraticProgram& program, const QpSolution& answer);
[[nodiscard]] bool is_farkas_certificate(const QuadraticProgram& program, ConstVectorView y);
[[nodiscard]] bool is_improving_ray(const QuadraticProgram& program, ConstVectorView d);

/// Built around a point and multipliers that meet the optimality conditions. It has small whole numbers, every kind
/// of bound, a Q of this rank, repeated rows, and active constraints with zero multipliers.
struct PlantedProgram {
  QuadraticProgram program;
  Vector x;
};
[[nodiscard]] PlantedProgram planted_program(Random& random, Index n, Index m, Index rank);

struct ExpectedRow {
  std::string file;
  std::string status;
  double objective;
};
/// The rows of a public collection's expected.tsv.
[[nodiscard]] std::vector<ExpectedRow> expected_rows(const std::string& collection);

}  // namespace orthant::testing
