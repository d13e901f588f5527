// The handle of a linear, quadratic or semidefinite program.
#pragma once

#include <variant>

#include "boundary.hpp"
#include "orthant/conic/polyhedron.hpp"
#include "orthant/conic/semidefinite_program.hpp"
#include "orthant/io/mps.hpp"

struct orthant_program {
  std::variant<orthant::QpSolver, orthant::SemidefiniteProgram> content;
  orthant::MpsModel source{};  ///< The names and warnings of a file; its program has moved to `content`.
};

namespace orthant::capi {

/// Throws if the handle holds a semidefinite program.
template <class Handle>
auto& quadratic_of(Handle* handle) {
  auto* solver = std::get_if<QpSolver>(&required(handle, "program").content);
  if (solver == nullptr) fail(ErrorCode::invalid_argument, "the program is semidefinite, not an LP or QP");
  return solver->program();
}

/// The constraints of an LP or QP; none for null.
inline Polyhedron polyhedron_of(const orthant_program* handle) {
  if (handle == nullptr) return {};
  const QuadraticProgram& program = quadratic_of(handle);
  return {program.A, program.row_lower, program.row_upper, program.lower, program.upper};
}

}  // namespace orthant::capi
