#include <iostream>
#include <orthant/models/any_model.hpp>

using namespace orthant;

int main() {
  const Matrix points{{0, 0}, {3, 4}, {30, 40}, {33, 44}};

  // They lie on a line, so one component explains them.
  const PcaFit line = fit_pca(points, {.variance = 0.99});
  std::cout << line.scores.cols() << " component, with a variance of " << line.report.values[0] << '\n';

  const KmeansFit pairs = fit_kmeans(points, {.clusters = 2});
  const IndexVector groups = cut_tree(fit_hierarchical(points, {.linkage = Linkage::ward}).model);
  std::cout << "inertia " << pairs.report.objective << "; the last point is in group " << groups[3] << '\n';

  // The second user rates like the first, who liked the third item.
  const auto ratings = SparseMatrix::from_entries(2, 3, {{0, 0, 5}, {0, 1, 1}, {0, 2, 5}, {1, 0, 4}, {1, 1, 2}});
  const Recommendations best =
      recommend(fit_recommender(ratings, {.method = RecommenderMethod::user_user}).model, 1, 1);
  std::cout << "item " << best.items[0] << " should get a " << best.ratings[0] << '\n';
  return line.scores.cols() == 1 && pairs.report.objective == 25 && groups[3] == 1 && best.ratings[0] == 5 ? 0 : 1;
}
