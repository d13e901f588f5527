#include "orthant/orthant.hpp"
#include "robustness/properties.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

DenseOrSparse stored(Draw& draw, const Matrix& X) {
  return draw.chance(0.5) ? DenseOrSparse(X) : SparseMatrix::from_dense(X);
}

Matrix samples(Draw& draw) {
  const Index rows = draw.size(30);
  return draw.matrix(rows, draw.size(8), draw.scale());
}

/// |X - U V^T|
Wide distance_from(ConstMatrixView X, ConstMatrixView U, ConstMatrixView V) {
  WideVector columns;
  const Matrix rows_of_v = transposed(V);
  for (Index j = 0; j < X.cols(); ++j) columns.push_back(length(misfit(U, rows_of_v.column(j), X.column(j))));
  return length(columns);
}

/// The sum of the losses and penalties, with the strengths l1 and l2.
Wide objective_at(ModelKind kind, const Matrix& X, const Vector& y, ConstVectorView w, Wide intercept, double l1,
                  double l2) {
  Wide sum = 0;
  for (const Wide entry : w) sum += l1 * std::abs(entry) + l2 * entry * entry / 2;
  const WideVector outputs = misfit(X, w);
  for (Index i = 0; i < y.size(); ++i) {
    const Wide output = outputs[static_cast<std::size_t>(i)] + intercept;
    if (kind == ModelKind::logistic) sum += std::log1p(std::exp(-y[i] * output));
    if (kind == ModelKind::svm) sum += std::max<Wide>(0, 1 - y[i] * output);
    if (kind < ModelKind::logistic) sum += (output - y[i]) * (output - y[i]) / 2;
  }
  return sum;
}

}  // namespace

TEST_CASE("property: no move lowers the objective of a regression or a classifier") {
  for_many_problems(0.6, [](Draw& draw) {
    using enum ModelKind;
    const auto kind = static_cast<ModelKind>(draw.below(6));
    const Matrix X = samples(draw);
    Vector y = draw.vector(X.rows(), kind < logistic ? draw.scale() : 1);
    for (double& label : y) label = kind < logistic ? label : std::copysign(1.0, label);
    const auto size = static_cast<double>(length(X.values()));
    const double l1 = kind == lasso || kind == elastic_net ? 0.05 * size * static_cast<double>(length(y)) : 0;
    const double l2 =
        kind == ridge || kind == logistic ? 0.01 * size * size : (kind == elastic_net ? l1 : (kind == svm ? 1 : 0));
    FitOptions options{.max_iterations = 2000};
    if (kind != linear && kind != svm) options.lambda = l1 + l2;
    if (kind == lasso) options.method = static_cast<LassoMethod>(draw.below(5));
    const Fit found = fit(kind, stored(draw, X), y, options);
    if (!converged_or_explained(found.report)) return false;

    Vector w(found.model.coefficients.values());
    const double intercept = found.model.intercepts[0];
    const Wide least = objective_at(kind, X, y, w, intercept, l1, l2);
    const Wide slack = 1e-5 * least + 1e-9 * objective_at(kind, X, y, Vector(w.size()), 0, 0, 0);
    Wide best = least;
    for (const double share : {-1.0, -0.1, -0.01, 0.01, 0.1, 1.0}) {
      const Wide move = share * length(y);
      best = std::min(best, objective_at(kind, X, y, w, intercept + move, l1, l2));
      for (Index j = 0; j < w.size(); ++j) {
        const double old = std::exchange(w[j], static_cast<double>(w[j] + move / length(X.column(j))));
        best = std::fmin(best, objective_at(kind, X, y, w, intercept, l1, l2));
        w[j] = old;
      }
    }
    CHECK_MESSAGE(least - best <= slack, found.report.method);
    return true;
  });
}

TEST_CASE("property: k-means ends with each sample at its nearest centre, and a tree has all its merges") {
  for_many_problems(0.7, [](Draw& draw) {
    const Matrix X = samples(draw);
    const KmeansFit found = fit_kmeans(stored(draw, X), {.clusters = 1 + draw.below(5), .starts = 2});
    if (!converged_or_explained(found.report)) return false;
    const Matrix centres = transposed(found.model.centers);
    const Matrix rows = transposed(X);
    const auto distance_to = [&](Index i, Index c) {
      return length(misfit(as_column(rows.column(i)), Vector{1}, centres.column(c)));
    };
    for (Index i = 0; i < X.rows(); ++i) {
      for (Index c = 0; c < centres.cols(); ++c)
        CHECK(distance_to(i, found.labels[i]) <= distance_to(i, c) + 1e-7 * length(X.values()));
    }
    const Matrix merges = fit_hierarchical(X, {.linkage = static_cast<Linkage>(draw.below(4))}).model.merges;
    CHECK(merges.rows() == X.rows() - 1);
    CHECK(std::is_sorted(merges.column(2).begin(), merges.column(2).end()));
    return true;
  });
}

TEST_CASE("property: PCA, NMF and robust PCA") {
  for_many_problems(0.6, [](Draw& draw) {
    Matrix X = samples(draw);
    const Wide size = length(X.values());
    const Index kind = draw.below(3);
    if (kind == 0) {
      const PcaFit found = fit_pca(stored(draw, X), {.components = 1, .center = false});
      if (found.report.converged())
        CHECK(std::abs(length(found.scores.values()) - singular_values(X)[0]) <= 1e-8 * size);
      return converged_or_explained(found.report);
    }
    if (kind == 1) {
      for (double& entry : X.values()) entry = std::abs(entry);
      const NmfFit found = fit_nmf(stored(draw, X), {.components = 1, .method = static_cast<NmfMethod>(draw.below(3))});
      // Of rank one, the best factors are the leading singular vectors.
      const Vector values = singular_values(X);
      if (found.report.converged())
        CHECK(distance_from(X, found.scores, found.model.components) <=
              length(values.segment(1, values.size() - 1)) + 1e-3 * size);
      return converged_or_explained(found.report);
    }
    const RobustPcaFit found = fit_robust_pca(X, {.max_iterations = 500});
    const Matrix clean = (SparseMatrix::from_dense(X) - found.model.outliers).to_dense();
    if (found.report.converged())
      CHECK(distance_from(clean, found.model.scores, found.model.components) <= 1e-6 * size);
    return converged_or_explained(found.report);
  });
}

TEST_CASE("property: completions match what is known, and recommendations stay in its range") {
  for_many_problems(0.5, [](Draw& draw) {
    const SparseMatrix known = SparseMatrix::from_dense(samples(draw));
    IndexVector rows(known.nonzeros());
    IndexVector columns(known.nonzeros());
    std::copy(known.column_indices().begin(), known.column_indices().end(), columns.begin());
    for (Index i = 0; i < known.rows(); ++i) std::fill(rows.begin() + known.row_offsets()[i], rows.end(), i);
    if (draw.chance(0.5)) {
      const CompletionFit found = fit_completion(known, {.max_iterations = 500});
      const Vector entries = predict(found.model, rows, columns);
      if (found.report.converged())
        CHECK(length(misfit(as_column(entries), Vector{1}, known.values())) <= 1e-3 * length(known.values()));
      return converged_or_explained(found.report);
    }
    const RecommenderFit found =
        fit_recommender(known, {.method = static_cast<RecommenderMethod>(draw.below(5)), .max_iterations = 100});
    if (!converged_or_explained(found.report)) return false;
    const auto [least, most] = std::minmax_element(known.values().begin(), known.values().end());
    for (const double rating : predict(found.model, rows, columns)) CHECK((rating >= *least && rating <= *most));
    return true;
  });
}
