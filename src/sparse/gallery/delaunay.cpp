#include "sparse/gallery/delaunay.hpp"

namespace orthant::gallery {
namespace {

/// Half-edge 3 t + a runs from corner a of triangle t to its next corner.
class HalfEdges {
 public:
  explicit HalfEdges(Mesh& mesh) : nodes_(mesh.nodes), tail_(mesh.cells.values()), twin_(tail_.size(), none) {
    // The half-edges that leave each vertex, as linked lists.
    IndexVector first(nodes_.size(), none);
    IndexVector following(size());
    for (Index edge = 0; edge < size(); ++edge) {
      for (Index back = first[tail_[next(edge)]]; back != none; back = following[back]) {
        if (tail_[next(back)] == tail_[edge]) join(edge, back);
      }
      following[edge] = std::exchange(first[tail_[edge]], edge);
    }
  }

  [[nodiscard]] Index size() const { return tail_.size(); }

  /// Two angles sum to more than pi when their cotangents sum to less than 0. Each edge answers for one of its halves.
  [[nodiscard]] bool needs_flip(Index edge) const {
    // Far above rounding, which could otherwise flip the diagonal of four points on a circle back and forth.
    constexpr double margin = 1e-10;
    return twin_[edge] > edge && opposite_cotangent(edge) + opposite_cotangent(twin_[edge]) < -margin;
  }

  /// Triangles (p, q, r) and (q, p, s) become (s, q, r) and (r, p, s).
  void flip(Index edge) {
    const Index twin = twin_[edge];
    const Index beyond_rp = twin_[previous(edge)];
    const Index beyond_sq = twin_[previous(twin)];
    tail_[edge] = tail_[previous(twin)];
    tail_[twin] = tail_[previous(edge)];
    join(edge, beyond_sq);
    join(twin, beyond_rp);
    join(previous(edge), previous(twin));
  }

 private:
  static constexpr Index none = -1;

  static Index next(Index edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  static Index previous(Index edge) { return next(next(edge)); }

  void join(Index edge, Index twin) {
    twin_[edge] = twin;
    if (twin != none) twin_[twin] = edge;
  }

  [[nodiscard]] double opposite_cotangent(Index edge) const {
    const Point& apex = nodes_[tail_[previous(edge)]];
    const Point to_tail = nodes_[tail_[edge]] - apex;
    const Point to_head = nodes_[tail_[next(edge)]] - apex;
    return dot(to_tail, to_head) / cross(to_tail, to_head)[2];
  }

  BasicVectorView<const Point> nodes_;
  BasicVectorView<ColumnIndex> tail_;
  IndexVector twin_;
};

}  // namespace

void flip_to_delaunay(Mesh& mesh) {
  HalfEdges edges(mesh);
  for (bool has_flipped = true; has_flipped;) {
    has_flipped = false;
    for (Index edge = 0; edge < edges.size(); ++edge) {
      if (!edges.needs_flip(edge)) continue;
      edges.flip(edge);
      has_flipped = true;
    }
  }
}

}  // namespace orthant::gallery
