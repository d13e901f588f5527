#include <iostream>
#include <orthant/io/dataset.hpp>
#include <orthant/models/path.hpp>

using namespace orthant;

int main() {
  // The lasso drops the column that explains nothing.
  const Fit line = fit_lasso(Matrix{{-1, 5}, {0, 5}, {1, 5}}, Vector{-1, 1, 3}, {.lambda = 1});
  std::cout << "slope " << line.model.coefficients(0, 0) << ", gap " << line.report.duality_gap.value_or(0) << '\n';

  // Three classes from a file, with the penalty chosen by five-fold cross-validation.
  const Dataset data = read_dataset("examples/data/baking.csv");
  Model model = cross_validate(ModelKind::logistic, data.X, data.y, {.standardize = true}).fit.model;
  name_after(model, data);
  const auto verdict = static_cast<Index>(predict(model, Matrix{{240, 45, 0.2, 100}})[0]);
  std::cout << "45 minutes at 240 degrees: " << class_name(model, verdict) << '\n';
  return line.model.coefficients(1, 0) == 0 && class_name(model, verdict) == "burnt" ? 0 : 1;
}
