// The generators behind the gallery's names. The catalog has checked what they are given.
#pragma once

#include <optional>

#include "orthant/sparse/gallery.hpp"

namespace orthant::gallery {

struct Specification {
  int dimensions = 0;
  Index size = 0;
  std::optional<double> parameter{};  ///< Empty for the generator's own default.
  bool with_mass = false;
};

// solids.cpp
[[nodiscard]] Problem elasticity_bricks(const Specification& given);
[[nodiscard]] Problem elasticity_tetrahedra(const Specification& given);
[[nodiscard]] Problem plate(const Specification& given);

// scalar_fields.cpp
[[nodiscard]] Problem poisson_on_mesh(const Specification& given);
[[nodiscard]] Problem rotated_anisotropy(const Specification& given);
[[nodiscard]] Problem neumann(const Specification& given);
[[nodiscard]] Problem helmholtz(const Specification& given);

// flows.cpp
[[nodiscard]] Problem convection_diffusion(const Specification& given);
[[nodiscard]] Problem stokes(const Specification& given);
[[nodiscard]] Problem oseen(const Specification& given);

// networks.cpp
[[nodiscard]] Problem circuit(const Specification& given);
[[nodiscard]] Problem power_law(const Specification& given);

}  // namespace orthant::gallery
