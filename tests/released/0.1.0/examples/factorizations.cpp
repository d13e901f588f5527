#include <cmath>
#include <iostream>
#include <orthant/models/any_model.hpp>

using namespace orthant;

int main() {
  // A multiplication table has rank 1.
  Matrix table(12, 12);
  for (int j = 0; j < 12; ++j) {
    for (int i = 0; i < 12; ++i) table(i, j) = (5 + i) * (5 + j);
  }
  const double error = fit_nmf(table, {.components = 1}).report.relative_error;

  table(2, 3) = 0;  // 56 is left out of the sparse matrix, and is an outlier in the dense one
  const CompletionModel completed = fit_completion(SparseMatrix::from_dense(table)).model;
  const double missing = predict(completed, IndexVector{2}, IndexVector{3})[0];
  const double outlier = fit_robust_pca(table, {.lambda = 0.5}).model.outliers(2, 3);

  std::cout << "NMF errs by " << error << "; the entry is " << missing << ", and was off by " << outlier << '\n';
  return error < 1e-10 && std::abs(missing - 56) < 0.1 && std::abs(outlier + 56) < 1e-3 ? 0 : 1;
}
