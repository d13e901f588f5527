// The shape functions of Lagrange elements at the quadrature points of one cell.
#pragma once

#include <vector>

#include "sparse/gallery/mesh.hpp"

namespace orthant::gallery {

struct Sample {
  static constexpr int most_nodes = 10;

  Point x{};
  double weight = 0;
  double value[most_nodes]{};
  Point gradient[most_nodes]{};
  double barycentric[4]{};  ///< In a simplex: the linear shape functions, whatever the element.
};

class Cell {
 public:
  /// On a simplex, integrals are exact up to `degree`. On a brick, those of a product of two shape functions are.
  Cell(const Mesh& mesh, int degree);

  void move_to(Index cell);

  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }
  [[nodiscard]] const Point& center() const { return center_; }

  /// Of integrand(sample) over the cell.
  [[nodiscard]] auto integral(const auto& integrand) const {
    decltype(integrand(samples_.front())) sum{};
    for (const Sample& sample : samples_) sum = sum + sample.weight * integrand(sample);
    return sum;
  }

 private:
  const Mesh* mesh_;
  std::vector<Sample> reference_;
  std::vector<Sample> samples_;
  Point center_;
};

}  // namespace orthant::gallery
