#include "sparse/gallery/cell.hpp"

#include <cmath>

#include "sparse/gallery/quadrature.hpp"

namespace orthant::gallery {
namespace {

/// The barycentric coordinates l_a.
void set_linear_shapes(Sample& at, int dimensions) {
  at.value[0] = 1;
  for (int axis = 0; axis < dimensions; ++axis) {
    at.value[0] -= at.value[axis + 1] = at.x[axis];
    at.gradient[0][axis] = -1;
    at.gradient[axis + 1][axis] = 1;
  }
  std::copy_n(at.value, dimensions + 1, at.barycentric);
}

/// l_a (2 l_a - 1) at a vertex, and 4 l_a l_b on an edge.
void set_quadratic_shapes(Sample& at, int dimensions) {
  set_linear_shapes(at, dimensions);
  const Sample linear = at;
  const int corners = dimensions + 1;
  for (int a = 0; a < corners; ++a) {
    at.value[a] = linear.value[a] * (2 * linear.value[a] - 1);
    at.gradient[a] = (4 * linear.value[a] - 1) * linear.gradient[a];
  }
  for (int edge = 0; edge < corners * dimensions / 2; ++edge) {
    const auto& [a, b] = simplex_edges[edge];
    at.value[corners + edge] = 4 * linear.value[a] * linear.value[b];
    at.gradient[corners + edge] = 4 * (linear.value[a] * linear.gradient[b] + linear.value[b] * linear.gradient[a]);
  }
}

/// The product of t or 1 - t along each axis.
void set_trilinear_shapes(Sample& at) {
  for (int a = 0; a < 8; ++a) {
    Point factor;
    for (int axis = 0; axis < 3; ++axis) factor[axis] = brick_corners[a][axis] == 1 ? at.x[axis] : 1 - at.x[axis];
    at.value[a] = factor[0] * factor[1] * factor[2];
    for (int axis = 0; axis < 3; ++axis) {
      at.gradient[a][axis] = (2 * brick_corners[a][axis] - 1) * factor[(axis + 1) % 3] * factor[(axis + 2) % 3];
    }
  }
}

Point combination(const Point& coefficients, const Point (&vectors)[3]) {
  return coefficients[0] * vectors[0] + coefficients[1] * vectors[1] + coefficients[2] * vectors[2];
}

}  // namespace

Cell::Cell(const Mesh& mesh, int degree) : mesh_(&mesh) {
  const bool is_brick = mesh.element == Element::trilinear_brick;
  for (const auto& [x, weight] : is_brick ? brick_rule() : simplex_rule(mesh.dimensions, degree)) {
    Sample& at = reference_.emplace_back(Sample{.x = x, .weight = weight});
    switch (mesh.element) {
      case Element::linear_simplex: set_linear_shapes(at, mesh.dimensions); break;
      case Element::quadratic_simplex: set_quadratic_shapes(at, mesh.dimensions); break;
      case Element::trilinear_brick: set_trilinear_shapes(at); break;
    }
  }
  samples_ = reference_;
}

// The map is x = origin + J t, with the edges from the origin as the columns of J. Gradients go by J^-T, whose columns
// are the cross products of those edges over det J.
void Cell::move_to(Index cell) {
  const auto node = [&](Index a) { return mesh_->nodes[mesh_->cells(a, cell)]; };
  const Point origin = node(0);
  const Point edges[3] = {node(1) - origin, node(2) - origin,
                          mesh_->dimensions == 3 ? node(3) - origin : Point{{0, 0, 1}}};
  Point duals[3] = {cross(edges[1], edges[2]), cross(edges[2], edges[0]), cross(edges[0], edges[1])};
  const double determinant = dot(edges[0], duals[0]);
  for (Point& dual : duals) dual = (1 / determinant) * dual;

  const Index nodes = mesh_->cells.rows();
  Point sum;
  for (Index a = 0; a < nodes; ++a) sum = sum + node(a);
  center_ = (1 / static_cast<double>(nodes)) * sum;
  for (std::size_t k = 0; k < samples_.size(); ++k) {
    const Sample& from = reference_[k];
    Sample& to = samples_[k];
    to.x = origin + combination(from.x, edges);
    to.weight = from.weight * std::abs(determinant);
    for (Index a = 0; a < nodes; ++a) to.gradient[a] = combination(from.gradient[a], duals);
  }
}

}  // namespace orthant::gallery
