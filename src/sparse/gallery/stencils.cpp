// Finite differences on a uniform grid.
#include <array>
#include <cmath>
#include <optional>

#include "core/fail.hpp"
#include "core/memory.hpp"
#include "orthant/sparse/gallery.hpp"
#include "sparse/csr.hpp"

namespace orthant::gallery {
namespace {

/// -div(k grad u) + velocity (1, ..., 1) . grad u on the unit interval, square or cube.
struct Equation {
  int dimensions = 2;
  double last_axis_ratio = 1;
  double contrast = 1;
  double velocity = 0;
};

class Grid {
 public:
  Grid(const Equation& equation, Index size) : equation_(equation), size_(size) {
    if (size < 0) fail(ErrorCode::invalid_argument, "size is {}, but must be at least 0", size);
    const double points = std::pow(static_cast<double>(size), equation.dimensions);
    if (points > max_sparse_dimension) {
      fail(ErrorCode::too_large, "size {} gives {:.3g} unknowns, but a sparse matrix has at most {} rows", size, points,
           max_sparse_dimension);
    }
    require_memory("the matrix", points * (8 + 12 * (2 * equation.dimensions + 1)));
    for (int axis = 0; axis < equation.dimensions; ++axis) strides_[axis + 1] = strides_[axis] * size;
  }

  [[nodiscard]] SparseMatrix matrix() const {
    const Index points = strides_[equation_.dimensions];
    return SparseMatrix(
        build_by_rows(points, points, 32, [this](Index point, const auto& emit) { stencil(point, emit); }));
  }

 private:
  [[nodiscard]] Index coordinate(Index point, int axis) const { return point / strides_[axis] % size_; }

  [[nodiscard]] double coefficient(Index point) const {
    if (equation_.contrast == 1) return 1;
    Index cell_sum = 0;
    for (int axis = 0; axis < equation_.dimensions; ++axis) cell_sum += 4 * coordinate(point, axis) / size_;
    return cell_sum % 2 == 0 ? 1 : equation_.contrast;
  }

  void stencil(Index point, const auto& emit) const {
    const double here = coefficient(point);
    const double inflow = equation_.velocity / static_cast<double>(size_ + 1);
    double diagonal = 0;
    // The entry for the neighbour one step along an axis. Past the boundary there is none, but the diagonal grows.
    const auto couple = [&](int axis, Index step) -> std::optional<double> {
      const Index target = coordinate(point, axis) + step;
      const bool inside = target >= 0 && target < size_;
      const double there = inside ? coefficient(point + step * strides_[axis]) : here;
      double weight = here == there ? here : 2 / (1 / here + 1 / there);
      if (axis == equation_.dimensions - 1) weight *= equation_.last_axis_ratio;
      weight += std::max(0.0, -static_cast<double>(step) * inflow);
      diagonal += weight;
      return inside ? std::optional(-weight) : std::nullopt;
    };

    std::array<std::optional<double>, 3> after;
    for (int axis = equation_.dimensions - 1; axis >= 0; --axis) {
      if (const auto before = couple(axis, -1)) emit(point - strides_[axis], *before);
      after[static_cast<std::size_t>(axis)] = couple(axis, 1);
    }
    emit(point, diagonal);
    for (int axis = 0; axis < equation_.dimensions; ++axis) {
      if (const auto entry = after[static_cast<std::size_t>(axis)]) emit(point + strides_[axis], *entry);
    }
  }

  Equation equation_;
  Index size_;
  IndexVector strides_{1, 1, 1, 1};
};

SparseMatrix discretize(const Equation& equation, Index size) {
  for (const auto& [name, value] : {std::pair("ratio", equation.last_axis_ratio), {"contrast", equation.contrast}}) {
    if (!(value > 0 && std::isfinite(value))) {
      fail(ErrorCode::invalid_argument, "{} is {}, but must be positive and finite", name, value);
    }
  }
  if (!std::isfinite(equation.velocity)) fail(ErrorCode::non_finite, "velocity is {}", equation.velocity);
  return Grid(equation, size).matrix();
}

}  // namespace

SparseMatrix poisson1d(Index size) { return discretize({.dimensions = 1}, size); }
SparseMatrix poisson2d(Index size) { return discretize({.dimensions = 2}, size); }
SparseMatrix poisson3d(Index size) { return discretize({.dimensions = 3}, size); }
SparseMatrix anisotropic2d(Index size, double ratio) {
  return discretize({.dimensions = 2, .last_axis_ratio = ratio}, size);
}
SparseMatrix anisotropic3d(Index size, double ratio) {
  return discretize({.dimensions = 3, .last_axis_ratio = ratio}, size);
}
SparseMatrix jumping2d(Index size, double contrast) {
  return discretize({.dimensions = 2, .contrast = contrast}, size);
}
SparseMatrix jumping3d(Index size, double contrast) {
  return discretize({.dimensions = 3, .contrast = contrast}, size);
}
SparseMatrix convection2d(Index size, double velocity) {
  return discretize({.dimensions = 2, .velocity = velocity}, size);
}
SparseMatrix convection3d(Index size, double velocity) {
  return discretize({.dimensions = 3, .velocity = velocity}, size);
}

}  // namespace orthant::gallery
