// Symmetric problems for one unknown function on the unit square or cube, by linear triangles or tetrahedra.
// The function is 0 on the boundary, except in Neumann's problem.
#include <limits>
#include <numbers>

#include "sparse/gallery/assembly.hpp"
#include "sparse/gallery/problems.hpp"

namespace orthant::gallery {
namespace {

SparseMatrix laplacian(const Mesh& mesh, const Numbering& nodes) {
  return assemble(mesh, 0, nodes, nodes,
                  [](const Cell& cell) { return [&cell](Index a, Index b) { return stiffness_entry(cell, a, b); }; });
}

SparseMatrix mass_if_wanted(const Specification& given, const Mesh& mesh, const Numbering& nodes) {
  return given.with_mass ? mass_matrix(mesh, nodes) : SparseMatrix();
}

/// A unit source at the node nearest to a point on no plane of symmetry, so that it excites all kinds of modes.
Vector point_load(const Mesh& mesh, const Numbering& nodes) {
  constexpr Point source{{0.37, 0.43, 0.29}};
  Index nearest = 0;
  double least = std::numeric_limits<double>::infinity();
  nodes.for_each([&](Index number, Index node) {
    const Point offset = mesh.nodes[node] - source;
    if (dot(offset, offset) >= least) return;
    least = dot(offset, offset);
    nearest = number;
  });
  Vector load(nodes.size());
  load[nearest] = 1;
  return load;
}

}  // namespace

// -laplace u = 1
Problem poisson_on_mesh(const Specification& given) {
  const Mesh mesh = simplex_mesh(given.dimensions, given.size);
  const Numbering nodes = interior_nodes(mesh);
  return {.A = laplacian(mesh, nodes), .b = unit_load(mesh, nodes), .mass = mass_if_wanted(given, mesh, nodes)};
}

// -div(K grad u) = 1, where K is 1 along the direction at 30 degrees to the first axis, and `ratio` across it.
Problem rotated_anisotropy(const Specification& given) {
  static constexpr Point along{{std::numbers::sqrt3 / 2, 0.5, 0}};
  static constexpr Point across{{-0.5, std::numbers::sqrt3 / 2, 0}};
  const double ratio = given.parameter.value_or(default_ratio);
  const Mesh mesh = simplex_mesh(given.dimensions, given.size);
  const Numbering nodes = interior_nodes(mesh);
  const auto form = [ratio](const Cell& cell) {
    return [&cell, ratio](Index a, Index b) {
      return cell.integral([&](const Sample& at) {
        const auto part = [&](const Point& axis) { return dot(axis, at.gradient[a]) * dot(axis, at.gradient[b]); };
        return part(along) + ratio * part(across);
      });
    };
  };
  return {.A = assemble(mesh, 0, nodes, nodes, form), .b = unit_load(mesh, nodes), .mass = mass_if_wanted(given, mesh, nodes)};
}

// -laplace u = x - 1/2 with no flux through the boundary. The source has mean 0 and is integrated exactly, so the
// singular system has a solution.
Problem neumann(const Specification& given) {
  const Mesh mesh = simplex_mesh(given.dimensions, given.size);
  const Numbering nodes(mesh, [](Index /*node*/) { return true; });
  const auto source = [](const Cell& cell) {
    return [&cell](Index a) { return cell.integral([a](const Sample& at) { return (at.x[0] - 0.5) * at.value[a]; }); };
  };
  return {.A = laplacian(mesh, nodes), .b = assemble_load(mesh, 2, nodes, source), .mass = mass_if_wanted(given, mesh, nodes)};
}

// -laplace u - k^2 u = a point source
Problem helmholtz(const Specification& given) {
  constexpr double points_per_wavelength = 10;
  const double k =
      given.parameter.value_or(2 * std::numbers::pi * static_cast<double>(given.size) / points_per_wavelength);
  const Mesh mesh = simplex_mesh(given.dimensions, given.size);
  const Numbering nodes = interior_nodes(mesh);
  const auto form = [k](const Cell& cell) {
    return [&cell, k](Index a, Index b) { return stiffness_entry(cell, a, b) - k * k * mass_entry(cell, a, b); };
  };
  return {.A = assemble(mesh, 2, nodes, nodes, form), .b = point_load(mesh, nodes), .mass = mass_if_wanted(given, mesh, nodes)};
}

}  // namespace orthant::gallery
