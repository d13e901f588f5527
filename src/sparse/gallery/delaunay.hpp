// Lawson's algorithm (Software for C1 surface interpolation, 1977): an edge whose two opposite angles sum to more than
// pi is replaced by the other diagonal of its two triangles, until there is none.
#pragma once

#include "sparse/gallery/mesh.hpp"

namespace orthant::gallery {

/// The triangles must be anticlockwise, and stay so.
void flip_to_delaunay(Mesh& mesh);

}  // namespace orthant::gallery
