// Transport by a wind, and slow flow in a cavity, on the unit square or cube. Elman, Silvester and Wathen, Finite
// Elements and Fast Iterative Solvers (2014), has the wind, the stabilization, the lid and the elements.
#include <cmath>

#include "sparse/gallery/assembly.hpp"
#include "sparse/gallery/problems.hpp"

namespace orthant::gallery {
namespace {

constexpr double default_diffusion = 1e-3;
constexpr double default_reynolds_number = 500;
constexpr int wind_degree = 3;

/// A vortex about the third axis, and in the cube one of half its strength about the first. The wind has no divergence
/// and does not cross the boundary.
Point wind_at(const Point& point, int dimensions) {
  const Point centered = 2 * point - Point{{1, 1, 1}};
  const auto& [x, y, z] = centered.coordinates;
  const Point vortex{{2 * y * (1 - x * x), -2 * x * (1 - y * y), 0}};
  return dimensions == 2 ? vortex : vortex + Point{{0, z * (1 - y * y), -y * (1 - z * z)}};
}

/// tau = h / (2 |w|) (1 - 1 / Pe) where the cell's Peclet number Pe = |w| h / (2 diffusion) exceeds 1, and else 0.
double streamline_weight(const Point& wind, double spacing, double diffusion) {
  const double speed = std::sqrt(dot(wind, wind));
  const double peclet = speed * spacing / (2 * diffusion);
  return peclet > 1 ? spacing / (2 * speed) * (1 - 1 / peclet) : 0;
}

/// The speed of the lid y = 1 along the first axis. It falls to 0 at the walls, so that the velocity is continuous.
double lid_speed(const Point& x, int dimensions) {
  const auto profile = [](double t) { return 1 - std::pow(2 * t - 1, 4); };
  return profile(x[0]) * (dimensions == 3 ? profile(x[2]) : 1);
}

/// [F B^T; B 0]
SparseMatrix saddle_point_matrix(const SparseMatrix& F, const SparseMatrix& B) {
  const SparseMatrix gradient = transpose(B);
  const CsrView left(F);
  const CsrView right(gradient);
  const CsrView below(B);
  const auto row = [&](Index i, const auto& emit) {
    if (i >= left.rows) return below.for_row(i - left.rows, emit);
    left.for_row(i, emit);
    right.for_row(i, [&](Index j, double value) { emit(left.rows + j, value); });
  };
  const Index order = F.rows() + B.rows();
  return SparseMatrix(build_by_rows(order, order, mean_row_length(left), row));
}

/// F u + grad p = 0 and div u = 0 by Taylor and Hood's elements: quadratic velocities and linear pressures. `momentum`
/// is the form of F for one component. The pressure at the origin is 0, and the lid's velocity goes into the load.
template <int Dimensions>
Problem driven_cavity(Index size, int degree, const auto& momentum) {
  const Mesh mesh = with_midpoints(simplex_mesh(Dimensions, size));
  const Numbering velocities = interior_nodes(mesh);
  const Numbering pressures(mesh, [&](Index node) { return node > 0 && node < mesh.vertices; });
  const Numbering lid(mesh, [&](Index node) { return mesh.nodes[node][1] == 1; });
  const auto divergence = [](const Cell& cell) {
    return [&cell](Index a, Index b) {
      const Point sum = cell.integral([&](const Sample& at) { return -at.barycentric[a] * at.gradient[b]; });
      std::array<double, Dimensions> block{};
      std::copy_n(sum.coordinates, Dimensions, block.begin());
      return block;
    };
  };
  const auto F = [&](const Numbering& columns) {
    return for_each_component(assemble(mesh, degree, velocities, columns, momentum), Dimensions);
  };
  const auto B = [&](const Numbering& columns) { return assemble<1, Dimensions>(mesh, 2, pressures, columns, divergence); };

  Problem cavity{.A = saddle_point_matrix(F(velocities), B(velocities))};
  Vector lid_velocity(Dimensions * lid.size());
  lid.for_each([&](Index number, Index node) { lid_velocity[Dimensions * number] = lid_speed(mesh.nodes[node], Dimensions); });
  cavity.b = Vector(cavity.A.rows());
  Index row = 0;
  for (const SparseMatrix& coupling : {F(lid), B(lid)}) {
    // A plain loop, whose bits depend neither on the threads nor on the processor.
    const CsrView view(coupling);
    for (Index i = 0; i < view.rows; ++i, ++row) {
      view.for_row(i, [&](Index j, double value) { cavity.b[row] -= value * lid_velocity[j]; });
    }
  }
  return cavity;
}

}  // namespace

// -diffusion laplace u + w . grad u = 1 and u = 0 on the boundary, by linear elements. The streamline upwind
// Petrov-Galerkin method of Brooks and Hughes (1982) tests with v + tau w . grad v; that w is the one at the center.
Problem convection_diffusion(const Specification& given) {
  const double diffusion = given.parameter.value_or(default_diffusion);
  const Mesh mesh = simplex_mesh(given.dimensions, given.size);
  const Numbering nodes = interior_nodes(mesh);
  const auto test_functions = [&](const Cell& cell) {
    const Point wind = wind_at(cell.center(), given.dimensions);
    const Point upwind = streamline_weight(wind, 1 / static_cast<double>(given.size), diffusion) * wind;
    return [upwind](const Sample& at, Index a) { return at.value[a] + dot(upwind, at.gradient[a]); };
  };
  const auto form = [&](const Cell& cell) {
    // The gradients are constant, so one vector for each test function v holds the integral of diffusion grad v + v w.
    const auto test = test_functions(cell);
    std::array<Point, 4> fluxes{};
    for (const Sample& at : cell.samples()) {
      const Point wind = wind_at(at.x, given.dimensions);
      for (Index a = 0; a <= given.dimensions; ++a) {
        Point& flux = fluxes[static_cast<std::size_t>(a)];
        flux = flux + at.weight * (diffusion * at.gradient[a] + test(at, a) * wind);
      }
    }
    return [&cell, fluxes](Index a, Index b) {
      return dot(fluxes[static_cast<std::size_t>(a)], cell.samples().front().gradient[b]);
    };
  };
  const auto source = [&](const Cell& cell) {
    return [&cell, test = test_functions(cell)](Index a) {
      return cell.integral([&](const Sample& at) { return test(at, a); });
    };
  };
  return {.A = assemble(mesh, wind_degree, nodes, nodes, form), .b = assemble_load(mesh, 1, nodes, source)};
}

// F = -laplace
Problem stokes(const Specification& given) {
  const auto viscous = [](const Cell& cell) { return [&cell](Index a, Index b) { return stiffness_entry(cell, a, b); }; };
  return given.dimensions == 2 ? driven_cavity<2>(given.size, 2, viscous) : driven_cavity<3>(given.size, 2, viscous);
}

// F = -laplace / Re + w . grad. The integrals are exact, so the second term is skew-symmetric.
Problem oseen(const Specification& given) {
  const double viscosity = 1 / given.parameter.value_or(default_reynolds_number);
  const auto momentum = [viscosity](const Cell& cell) {
    return [&cell, viscosity](Index a, Index b) {
      return cell.integral([&](const Sample& at) {
        return dot(viscosity * at.gradient[a] + at.value[a] * wind_at(at.x, 2), at.gradient[b]);
      });
    };
  };
  constexpr int shape_and_gradient_degree = 3;
  return driven_cavity<2>(given.size, wind_degree + shape_and_gradient_degree, momentum);
}

}  // namespace orthant::gallery
