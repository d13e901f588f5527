// Clp's simplex methods, with presolve.
#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>

#include "collections.hpp"

namespace orthant::bench {
namespace {

void solve(benchmark::State& state, const Instance& instance) {
  const QuadraticProgram program = load_program(instance);
  const SparseMatrix columns = transpose(program.A);
  const std::vector<int> offsets(columns.row_offsets().begin(), columns.row_offsets().end());
  const auto work = [&] {
    ClpSimplex model;
    model.setLogLevel(0);
    model.loadProblem(static_cast<int>(columns.rows()), static_cast<int>(columns.cols()), offsets.data(),
                      columns.column_indices().data(), columns.values().data(), program.lower.data(),
                      program.upper.data(), program.c.data(), program.row_lower.data(), program.row_upper.data());
    ClpSolve options;
    options.setSolveType(std::getenv("CLP_DUAL") != nullptr ? ClpSolve::useDual : ClpSolve::automatic);
    model.initialSolve(options);
    return Vector(ConstVectorView(model.primalColumnSolution(), columns.rows()));
  };
  measure(state, work, [&](const Vector& x) { return program_error(instance, program, x); });
}

const bool is_registered = register_collection("lp", solve);

}  // namespace
}  // namespace orthant::bench
