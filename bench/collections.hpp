// Collections of programs with known optima, and the check of an answer to one.
#pragma once

#include "measure.hpp"
#include "orthant/conic/quadratic_program.hpp"

namespace orthant::bench {

struct Instance {
  std::string name;
  std::string path;
  std::string status;
  double objective = 0;
};

/// Registers a case named collection/instance for each row of the collection's expected.tsv, if it has one.
bool register_collection(const std::string& collection, void (*run)(benchmark::State&, const Instance&));

[[nodiscard]] QuadraticProgram load_program(const Instance& instance);

/// The larger of the objective's relative error and the worst relative violation.
[[nodiscard]] double program_error(const Instance& instance, const QuadraticProgram& program, ConstVectorView x);
/// Scaled so that 1e-6 is the accuracy to which the collection knows the optimum.
[[nodiscard]] double semidefinite_error(const Instance& instance, Status status, double objective);

}  // namespace orthant::bench
