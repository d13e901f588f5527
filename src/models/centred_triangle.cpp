#include "models/centred_triangle.hpp"

#include "dense/entries.hpp"
#include "dense/tall_qr.hpp"
#include "orthant/dense/qr.hpp"

namespace orthant::models {

Matrix centred_triangle(const Task& task, ConstVectorView y, double y_mean) {
  const Index p = task.X.cols();
  const Index height = std::max<Index>(4 * p, 4096);
  Matrix R(0, p + 1);
  for (Index first = 0; first < y.size(); first += height) {
    const Index count = std::min(height, y.size() - first);
    Matrix stacked(R.rows() + count, p + 1);
    copy_entries(R, stacked.block(0, 0, R.rows(), p + 1));
    const MatrixView strip = stacked.block(R.rows(), 0, count, p + 1);
    parallel_for(count, p + 1, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) {
        const double root = std::sqrt(task.weights[first + i]);
        task.X.for_row(first + i, [&](Index j, double entry) { strip(i, j) = entry; });
        for (Index j = 0; j < p; ++j) strip(i, j) = task.squares[j] > 0 ? root * (strip(i, j) - task.means[j]) : 0;
        strip(i, p) = root * (y[first + i] - y_mean);
      }
    });
    R = DenseQr<double>(std::move(stacked)).r();
  }
  return task.team.is_alone() ? R : pool_triangles(task.team, R, p + 1);
}

}  // namespace orthant::models
