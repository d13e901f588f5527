// Linear constraints as a part of the programs that other methods build.
#pragma once

#include "orthant/conic/polyhedron.hpp"

namespace orthant {

/// Checked, for this many variables, with every matrix and vector at its full size.
[[nodiscard]] Polyhedron completed(const Polyhedron& set, Index variables);

/// The number of variables that its parts imply, or nothing if it has none.
[[nodiscard]] std::optional<Index> dimension_of(const Polyhedron& set);

/// With no objective.
[[nodiscard]] QuadraticProgram program_over(const Polyhedron& set, Index variables);

/// The nearest point of a completed polyhedron, unless the status says that it is empty.
[[nodiscard]] QpSolution project_onto(const Polyhedron& set, ConstVectorView v);

/// Solves to nearly full accuracy; then `converged` stands for any answer that is right to six digits.
[[nodiscard]] QpSolution solve_subproblem(const QuadraticProgram& program, ConstVectorView start = {});

}  // namespace orthant
