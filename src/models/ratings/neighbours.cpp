#include "models/ratings/neighbours.hpp"

#include <vector>

#include "core/scalar.hpp"
#include "sparse/csr.hpp"

namespace orthant::models {
namespace {

/// The neighbours are rows: users, or in the transposed ratings items.
class Neighbourhoods {
 public:
  Neighbourhoods(const RecommenderModel& model, const SparseMatrix& rows, const SparseMatrix& columns)
      : model_(model), rows_(rows), columns_(columns), means_(rows.rows()), norms_(rows.rows()) {
    for (Index i = 0; i < rows_.rows; ++i) {
      const auto count = static_cast<double>(rows_.length(i));
      if (model.similarity == Similarity::centered_cosine && count > 0)
        means_[i] = std::reduce(rows_.values + rows_.offsets[i], rows_.values + rows_.offsets[i + 1]) / count;
      rows_.for_row(i, [&](Index /*j*/, double rating) { norms_[i] += std::pow(seen(i, rating), 2); });
      if (norms_[i] <= count * std::pow(8 * epsilon * means_[i], 2)) norms_[i] = 0;
    }
  }

  /// Adds the row's inner products with all rows, or with a weight of 0 clears them again.
  void find_products(Index row, double weight, Vector& products) const {
    rows_.for_row(row, [&](Index j, double own) {
      const double factor = weight * seen(row, own);
      columns_.for_row(j, [&](Index other, double rating) {
        products[other] = weight * products[other] + factor * seen(other, rating);
      });
    });
  }

  /// Over the most similar of the other rows that have a rating in this column. Among equals the first counts.
  void average(Index row, Index column, const Vector& products, std::vector<std::pair<double, Index>>& near,
               double& prediction) const {
    near.clear();
    for (Index k = columns_.offsets[column]; k < columns_.offsets[column + 1]; ++k) {
      const Index other = columns_.columns[k];
      if (other == row || products[other] <= 0 || norms_[row] == 0 || norms_[other] == 0) continue;
      const double similarity = products[other] / (model_.similarity == Similarity::jaccard
                                                       ? norms_[row] + norms_[other] - products[other]
                                                       : std::sqrt(norms_[row]) * std::sqrt(norms_[other]));
      if (similarity > model_.threshold + 1e-12) near.emplace_back(-similarity, k);
    }
    if (model_.neighbors > 0 && std::ssize(near) > model_.neighbors) {
      std::nth_element(near.begin(), near.begin() + model_.neighbors, near.end());
      near.resize(static_cast<std::size_t>(model_.neighbors));
    }
    double sum = 0;
    double total = 0;
    for (const auto& [key, k] : near) {
      sum += (model_.weighted ? -key : 1) * columns_.values[k];
      total += model_.weighted ? -key : 1;
    }
    if (total > 0) prediction = sum / total;
  }

 private:
  [[nodiscard]] double seen(Index row, double rating) const {
    return model_.similarity == Similarity::jaccard ? 1 : rating - means_[row];
  }

  const RecommenderModel& model_;
  CsrView rows_;
  CsrView columns_;
  Vector means_;
  Vector norms_;  // squared
};

}  // namespace

void predict_by_neighbours(const RecommenderModel& model, ConstIndexView users, ConstIndexView items,
                           VectorView predictions) {
  const bool is_by_users = model.method == RecommenderMethod::user_user;
  const SparseMatrix transposed = transpose(model.ratings);
  const SparseMatrix& ratings = is_by_users ? model.ratings : transposed;
  const Neighbourhoods neighbourhoods(model, ratings, is_by_users ? transposed : model.ratings);
  const ConstIndexView rows = is_by_users ? users : items;
  const ConstIndexView columns = is_by_users ? items : users;
  std::vector<std::pair<Index, Index>> requests;
  for (Index k = 0; k < rows.size(); ++k) {
    if (rows[k] >= 0 && columns[k] >= 0) requests.emplace_back(rows[k], k);
  }
  std::sort(requests.begin(), requests.end());
  parallel_for(std::ssize(requests), 1000, [&](Index begin, Index end) {
    Vector products(ratings.rows());
    std::vector<std::pair<double, Index>> near;
    for (auto request = requests.begin() + begin; request != requests.begin() + end;) {
      const Index row = request->first;
      neighbourhoods.find_products(row, 1, products);
      for (; request != requests.begin() + end && request->first == row; ++request)
        neighbourhoods.average(row, columns[request->second], products, near, predictions[request->second]);
      neighbourhoods.find_products(row, 0, products);
    }
  });
}

}  // namespace orthant::models
