#include "sparse/gallery/mesh.hpp"

#include "core/random.hpp"
#include "sparse/gallery/delaunay.hpp"
#include "sparse/gallery/numbering.hpp"

namespace orthant::gallery {
namespace {

// How far a vertex moves along each axis, in cells. The edges of a simplex's path through its cell are the rows of
// I + D with |D_ij| <= 2 jitter, so by Gershgorin's theorem none turns over while jitter < 1 / (2 dimensions).
constexpr double triangle_jitter = 0.24;
constexpr double tetrahedron_jitter = 0.15;

/// The vertices of a grid of cells in the unit square or cube. The first coordinate varies fastest.
struct Lattice {
  Index side;
  Index layers;  ///< Cells along the third axis, and 0 in the plane.

  [[nodiscard]] ColumnIndex vertex(Index i, Index j, Index k) const {
    return static_cast<ColumnIndex>(i + (side + 1) * (j + (side + 1) * k));
  }

  /// A vertex of the boundary moves only within it.
  [[nodiscard]] BasicVector<Point> points(double jitter) const {
    constexpr std::uint64_t seed = 2;
    Random random(seed);
    const auto coordinate = [&](Index step, Index steps) {
      if (step == 0) return 0.0;
      if (step == steps) return 1.0;
      return (static_cast<double>(step) + random.uniform(-jitter, jitter)) / static_cast<double>(steps);
    };
    BasicVector<Point> found((side + 1) * (side + 1) * (layers + 1));
    for (Index k = 0; k <= layers; ++k) {
      for (Index j = 0; j <= side; ++j) {
        for (Index i = 0; i <= side; ++i) {
          found[vertex(i, j, k)] = {{coordinate(i, side), coordinate(j, side), coordinate(k, layers)}};
        }
      }
    }
    return found;
  }

  /// Cuts every cell of the grid into the same pieces, each a list of positions in `brick_corners`.
  template <std::size_t Pieces, std::size_t Corners>
  [[nodiscard]] Mesh cut(Element element, const int (&pieces)[Pieces][Corners], double jitter) const {
    const Index depth = std::max<Index>(layers, 1);
    Mesh mesh{.dimensions = layers == 0 ? 2 : 3, .element = element, .nodes = points(jitter)};
    mesh.vertices = mesh.nodes.size();
    mesh.cells = BasicMatrix<ColumnIndex>::uninitialized(Corners, Index{Pieces} * side * side * depth);
    ColumnIndex* next = mesh.cells.data();
    for (Index cell = 0; cell < side * side * depth; ++cell) {
      const ColumnIndex origin = vertex(cell % side, cell / side % side, cell / side / side);
      for (const auto& piece : pieces) {
        for (const int corner : piece) {
          const auto& [i, j, k] = brick_corners[corner];
          *next++ = origin + vertex(i, j, k);
        }
      }
    }
    return mesh;
  }
};

constexpr int whole_brick[1][8] = {{0, 1, 2, 3, 4, 5, 6, 7}};
/// Both anticlockwise.
constexpr int two_triangles[2][3] = {{0, 1, 4}, {0, 4, 2}};
/// Kuhn's subdivision: a tetrahedron for each path along the edges from (0, 0, 0) to (1, 1, 1).
constexpr int six_tetrahedra[6][4] = {{0, 1, 4, 7}, {0, 1, 5, 7}, {0, 2, 4, 7},
                                      {0, 2, 6, 7}, {0, 3, 5, 7}, {0, 3, 6, 7}};

}  // namespace

Mesh brick_mesh(Index size) { return Lattice{size, size}.cut(Element::trilinear_brick, whole_brick, 0); }

Mesh simplex_mesh(int dimensions, Index size) {
  if (dimensions == 3) return Lattice{size, size}.cut(Element::linear_simplex, six_tetrahedra, tetrahedron_jitter);
  Mesh mesh = Lattice{size, 0}.cut(Element::linear_simplex, two_triangles, triangle_jitter);
  flip_to_delaunay(mesh);
  return mesh;
}

Mesh plate_mesh(Index size, double thickness) {
  Mesh mesh = Lattice{size, 1}.cut(Element::linear_simplex, six_tetrahedra, tetrahedron_jitter);
  // The top lies straight above the bottom, or the cells of a thin plate would be sheared flat.
  const Index face = mesh.vertices / 2;
  for (Index node = 0; node < face; ++node) mesh.nodes[face + node] = mesh.nodes[node] + Point{{0, 0, thickness}};
  return mesh;
}

Mesh with_midpoints(const Mesh& mesh) {
  const Numbering all(mesh, [](Index /*node*/) { return true; });
  const SparseMatrix pattern = couplings(mesh, all, all);
  const CsrView graph(pattern);
  const Index corners = mesh.cells.rows();
  const Index edges = corners * (corners - 1) / 2;
  Mesh fine{.dimensions = mesh.dimensions,
            .element = Element::quadratic_simplex,
            .nodes = BasicVector<Point>(mesh.vertices + (graph.nonzeros() - mesh.vertices) / 2),
            .vertices = mesh.vertices,
            .cells = BasicMatrix<ColumnIndex>(corners + edges, mesh.cells.cols())};
  std::copy(mesh.nodes.begin(), mesh.nodes.end(), fine.nodes.begin());

  ColumnVector midpoint_of(graph.nonzeros());  // for the entries above the diagonal
  auto next = static_cast<ColumnIndex>(mesh.vertices);
  for (Index i = 0; i < graph.rows; ++i) {
    for (Index k = graph.lower_bound(i, i + 1); k < graph.offsets[i + 1]; ++k) {
      fine.nodes[next] = 0.5 * (mesh.nodes[i] + mesh.nodes[graph.columns[k]]);
      midpoint_of[k] = next++;
    }
  }
  for (Index cell = 0; cell < mesh.cells.cols(); ++cell) {
    for (Index a = 0; a < corners; ++a) fine.cells(a, cell) = mesh.cells(a, cell);
    for (Index edge = 0; edge < edges; ++edge) {
      const auto [low, high] =
          std::minmax(mesh.cells(simplex_edges[edge][0], cell), mesh.cells(simplex_edges[edge][1], cell));
      fine.cells(corners + edge, cell) = midpoint_of[graph.lower_bound(low, high)];
    }
  }
  return fine;
}

}  // namespace orthant::gallery
