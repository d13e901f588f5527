#include "models/penalized/growing_cholesky.hpp"

#include "core/short_vectors.hpp"

namespace orthant::models {

void GrowingCholesky::solve_transposed(double* b) const {
  for (Index k = 0; k < size(); ++k) {
    const double* column = packed_.data() + offset(k);
    b[k] = (b[k] - brief::dot(column, b, k)) / column[k];
  }
}

bool GrowingCholesky::append(Index row, const double* column, double diagonal) {
  packed_.resize(static_cast<std::size_t>(offset(size() + 1)));
  double* fresh = packed_.data() + offset(size());
  std::transform(members_.begin(), members_.end(), fresh, [column](Index member) { return column[member]; });
  solve_transposed(fresh);
  const double pivot = diagonal - brief::dot(fresh, fresh, size());
  if (!(pivot > 1e-13 * diagonal)) return false;
  fresh[size()] = std::sqrt(pivot);
  members_.push_back(row);
  return true;
}

// Each later column takes the rotations so far, makes its own, and moves down by one place.
void GrowingCholesky::remove(Index position) {
  rotations_.clear();
  for (Index k = position + 1; k < size(); ++k) {
    const double* from = packed_.data() + offset(k);
    double* to = packed_.data() + offset(k - 1);
    std::copy_n(from, position, to);
    double carried = from[position];
    Index i = position;
    for (const auto& [c, s] : rotations_) {
      to[i] = c * carried + s * from[i + 1];
      carried = c * from[++i] - s * carried;
    }
    const double length = brief::hypot(carried, from[k]);
    rotations_.emplace_back(carried / length, from[k] / length);
    to[k - 1] = length;
  }
  members_.erase(members_.begin() + position);
}

void GrowingCholesky::solve(VectorView b) const {
  solve_transposed(b.data());
  for (Index k = size() - 1; k >= 0; --k) {
    const double* column = packed_.data() + offset(k);
    b[k] /= column[k];
    brief::axpy(-b[k], column, b.data(), k);
  }
}

}  // namespace orthant::models
