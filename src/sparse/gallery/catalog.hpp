// The gallery by name, for the faces that let a caller choose the parts of a problem.
#pragma once

#include "core/tables.hpp"
#include "orthant/sparse/gallery.hpp"

namespace orthant::gallery {

/// What not every problem has.
struct Extras {
  bool mass = false;
  bool modes = false;
};

/// Throws, before any work, if the problem lacks something that is wanted.
[[nodiscard]] Problem make_problem(std::string_view name, Index size, const ProblemOptions& options, Extras wanted);

}  // namespace orthant::gallery

namespace orthant {

template <>
const Table<gallery::ProblemOptions>& table_of();

}  // namespace orthant
