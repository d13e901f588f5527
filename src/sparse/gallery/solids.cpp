// Linear elasticity: -div sigma = rho g, with sigma = lambda tr(eps) I + 2 mu eps and eps = (grad u + grad u^T) / 2.
// The body is steel in SI units, clamped at x = 0 and pulled by its weight along -z. Hughes, The Finite Element Method
// (1987), chapter 2.
#include <cmath>

#include "sparse/gallery/assembly.hpp"
#include "sparse/gallery/problems.hpp"

namespace orthant::gallery {
namespace {

constexpr double steel_modulus = 210e9;
constexpr double steel_poisson_ratio = 0.3;
constexpr double steel_density = 7850;
constexpr double gravity = 9.81;
constexpr double default_modulus_contrast = 10;
constexpr double default_thickness = 0.005;

/// Between that of steel and `contrast` times less. Its logarithm is a sum of three plane waves of about half the
/// body's length, in unrelated directions, so that it is smooth and no two cells are alike.
double young_modulus(const Point& x, double contrast) {
  constexpr Point wave_vectors[] = {{{11.3, 4.1, -2.9}}, {{-3.7, 9.7, 6.1}}, {{5.3, -7.1, 12.7}}};
  double sum = 0;
  for (const Point& wave_vector : wave_vectors) sum += std::sin(dot(wave_vector, x));
  return steel_modulus * std::pow(contrast, -(1 + sum / 3) / 2);
}

/// lambda G + mu G^T + mu tr(G) I, where G is the integral of grad v_a grad v_b^T.
std::array<double, 9> elastic_block(const Cell& cell, Index a, Index b, double modulus) {
  constexpr double nu = steel_poisson_ratio;
  const double lambda = modulus * (nu / ((1 + nu) * (1 - 2 * nu)));
  const double mu = modulus * (1 / (2 * (1 + nu)));
  Point G[3];
  for (const Sample& at : cell.samples()) {
    for (int i = 0; i < 3; ++i) G[i] = G[i] + at.weight * (at.gradient[a][i] * at.gradient[b]);
  }
  const double trace = G[0][0] + G[1][1] + G[2][2];
  std::array<double, 9> block{};
  double* entry = block.data();
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) *entry++ = lambda * G[i][j] + mu * (G[j][i] + (i == j ? trace : 0));
  }
  return block;
}

/// The translations along the axes, and then the rotations about them.
Matrix rigid_motions(const Mesh& mesh, const Numbering& free_nodes) {
  Matrix modes(3 * free_nodes.size(), 6);
  free_nodes.for_each([&](Index number, Index node) {
    for (Index axis = 0; axis < 3; ++axis) {
      Point direction;
      direction[axis] = 1;
      const Point rotation = cross(direction, mesh.nodes[node]);
      modes(3 * number + axis, axis) = 1;
      for (Index i = 0; i < 3; ++i) modes(3 * number + i, 3 + axis) = rotation[i];
    }
  });
  return modes;
}

Problem clamped_solid(const Mesh& mesh, double contrast, bool with_mass) {
  const Numbering free_nodes(mesh, [&](Index node) { return mesh.nodes[node][0] > 0; });
  const auto form = [contrast](const Cell& cell) {
    return [&cell, modulus = young_modulus(cell.center(), contrast)](Index a, Index b) {
      return elastic_block(cell, a, b, modulus);
    };
  };
  Problem solid{.A = assemble<3, 3>(mesh, 2 * shape_degree(mesh) - 2, free_nodes, free_nodes, form),
                .b = Vector(3 * free_nodes.size()),
                .modes = rigid_motions(mesh, free_nodes),
                .block_size = 3};
  const Vector volumes = unit_load(mesh, free_nodes);
  for (Index i = 0; i < volumes.size(); ++i) solid.b[3 * i + 2] = -steel_density * gravity * volumes[i];
  if (with_mass) solid.mass = for_each_component(steel_density * mass_matrix(mesh, free_nodes), 3);
  return solid;
}

}  // namespace

Problem elasticity_bricks(const Specification& given) {
  return clamped_solid(brick_mesh(given.size), given.parameter.value_or(default_modulus_contrast), given.with_mass);
}

Problem elasticity_tetrahedra(const Specification& given) {
  return clamped_solid(simplex_mesh(3, given.size), given.parameter.value_or(default_modulus_contrast), given.with_mass);
}

Problem plate(const Specification& given) {
  return clamped_solid(with_midpoints(plate_mesh(given.size, given.parameter.value_or(default_thickness))), 1, given.with_mass);
}

}  // namespace orthant::gallery
