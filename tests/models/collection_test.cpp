#include <fstream>
#include <sstream>

#include "models/samples.hpp"
#include "orthant/io/dataset.hpp"
#include "support/files.hpp"

using namespace orthant;
using namespace orthant::testing;

TEST_CASE("the public data sets reach their certified objectives [collection]" * doctest::skip(no_data())) {
  std::ifstream table(data_path("learn/expected.tsv"));
  int count = 0;
  for (std::string line; std::getline(table, line);) {
    std::string file;
    std::string name;
    double strength = 0;
    double objective = 0;
    if (!(std::istringstream(line) >> file >> name >> strength >> objective)) continue;
    CAPTURE(line);
    const Dataset data = read_dataset(data_path("learn/" + file));
    const FitReport report =
        name == "lasso" ? fit_lasso(data.X, data.y, {.lambda = strength}).report
        : name.starts_with("svm")
            ? fit_svm(data.X, data.y,
                      {.c = strength, .kernel = name == "svm-rbf" ? KernelKind::gaussian : KernelKind::linear})
                  .report
            : fit_logistic(data.X, data.y,
                           {.lambda = strength, .penalty = name == "logistic-l1" ? Penalty::l1 : Penalty::l2})
                  .report;
    CHECK(report.converged());
    CHECK(std::abs(report.objective / objective - 1) < 1e-6);
    ++count;
  }
  CHECK(count == 38);
}
