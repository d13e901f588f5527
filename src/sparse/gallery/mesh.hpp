// Meshes of a square or a box. Every cell is an affine image of the reference cell.
#pragma once

#include <array>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::gallery {

/// Three coordinates under the library's signed indices. In the plane the third is 0.
struct Point {
  double coordinates[3]{};

  double& operator[](Index axis) { return coordinates[axis]; }
  double operator[](Index axis) const { return coordinates[axis]; }

  friend Point operator+(const Point& p, const Point& q) { return {{p[0] + q[0], p[1] + q[1], p[2] + q[2]}}; }
  friend Point operator-(const Point& p, const Point& q) { return {{p[0] - q[0], p[1] - q[1], p[2] - q[2]}}; }
  friend Point operator*(double scale, const Point& p) { return {{scale * p[0], scale * p[1], scale * p[2]}}; }
  friend double dot(const Point& p, const Point& q) { return p[0] * q[0] + p[1] * q[1] + p[2] * q[2]; }
  friend Point cross(const Point& p, const Point& q) {
    return {{p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]}};
  }
};

enum class Element { linear_simplex, quadratic_simplex, trilinear_brick };

/// The ends of the edges whose midpoints follow the vertices of a quadratic simplex. A triangle has the first three.
inline constexpr int simplex_edges[6][2] = {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}};
/// The nodes of the reference brick. The first four are those of the reference tetrahedron.
inline constexpr int brick_corners[8][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                            {1, 1, 0}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}};

struct Mesh {
  int dimensions = 0;
  Element element = Element::linear_simplex;
  BasicVector<Point> nodes{};  ///< A node on a face has that face's coordinate exactly.
  Index vertices = 0;          ///< The nodes before the midpoints.
  /// A column of nodes for each cell. Its first dimensions + 1 are the images of the origin and the unit points.
  BasicMatrix<ColumnIndex> cells{};
};

/// The unit cube in size^3 equal bricks.
[[nodiscard]] Mesh brick_mesh(Index size);

/// The unit square or cube with `size` cells a side and jittered vertices: Delaunay triangles, or six tetrahedra to a
/// cell.
[[nodiscard]] Mesh simplex_mesh(int dimensions, Index size);

/// The unit square times [0, thickness], in one layer of size^2 cells of six tetrahedra.
[[nodiscard]] Mesh plate_mesh(Index size, double thickness);

/// The same simplices, with a node in the middle of each edge.
[[nodiscard]] Mesh with_midpoints(const Mesh& mesh);

/// For the unit square or cube.
[[nodiscard]] inline bool is_interior(const Point& x, int dimensions) {
  return std::all_of(x.coordinates, x.coordinates + dimensions, [](double t) { return t > 0 && t < 1; });
}

}  // namespace orthant::gallery
