// Least squares and the models. The algorithms are those of one machine, in a team.
#include "core/fail.hpp"
#include "distributed/agreement.hpp"
#include "distributed/calls.hpp"
#include "linear/least_squares/in_team.hpp"
#include "linear/least_squares/reduction.hpp"
#include "linear/tables.hpp"
#include "models/in_team.hpp"
#include "models/tables.hpp"

namespace orthant::distributed {
namespace {

/// A rank without rows need not know the shape of the others' data, and takes it on here.
class OwnRows {
 public:
  OwnRows(Team team, const char* name, Features given) : given_(given) {
    const Index cols = agreed_columns(team, name, given.rows(), given.cols());
    const bool is_sparse = team.any(given.rows() > 0 && given.sparse() != nullptr);
    if (team.any(is_sparse && given.rows() > 0 && given.sparse() == nullptr))
      fail(ErrorCode::invalid_argument, "{} is dense on some ranks and sparse on others", name);
    empty_ = is_sparse ? DenseOrSparse(SparseMatrix(0, cols)) : DenseOrSparse(Matrix(0, cols));
  }

  [[nodiscard]] Features features() const { return given_.rows() > 0 ? given_ : Features(empty_); }

 private:
  Features given_;
  DenseOrSparse empty_;
};

}  // namespace

Index agreed_columns(Team team, const char* name, Index rows, Index cols) {
  const bool counts = !team.any(rows > 0) || rows > 0;
  const double most = team.max(counts ? static_cast<double>(cols) : 0);
  const double least = team.min(counts ? static_cast<double>(cols) : most);
  if (least < most)
    fail(ErrorCode::size_mismatch, "{} has {} columns on one rank, but {} on another", name, static_cast<Index>(least),
         static_cast<Index>(most));
  return static_cast<Index>(most);
}

LeastSquaresBlockSolution least_squares(Ranks& ranks, Features A, ConstMatrixView B,
                                        const LeastSquaresOptions& options) {
  return with_agreed(ranks, options, [&](LeastSquaresOptions agreed, const SharedLimits& /*limits*/) {
    using enum LeastSquaresMethod;
    if (agreed.method != automatic && agreed.method != qr && agreed.method != svd) {
      fail(ErrorCode::unsupported, "method is {}, but across ranks it must be auto, qr or svd",
           name_of(agreed.method, least_squares_method_names));
    }
    if (agreed.method == automatic && !lsq::truncates(agreed)) agreed.method = qr;
    const OwnRows matrix(ranks.team(), "A", A);
    const OwnRows right_sides(ranks.team(), "b", B);
    const Features own = matrix.features();
    const ConstMatrixView own_b = right_sides.features().dense();
    return own.sparse() != nullptr ? orthant::least_squares(ranks.team(), *own.sparse(), own_b, agreed)
                                   : orthant::least_squares(ranks.team(), own.dense(), own_b, agreed);
  });
}

Fit fit(Ranks& ranks, ModelKind kind, Features X, ConstVectorView y, const FitOptions& options) {
  return with_agreed(ranks, options, [&](const FitOptions& agreed, const SharedLimits& /*limits*/) {
    require_same(ranks.team(), {{"the kind of model", static_cast<Index>(kind)},
                                {"penalty_weights", Vector(agreed.penalty_weights)}});
    if (kind == ModelKind::svm) fail(ErrorCode::unsupported, "an SVM cannot be fitted across ranks");
    if (agreed.method.value_or(LassoMethod::coordinate) != LassoMethod::coordinate)
      fail(ErrorCode::unsupported, "across ranks the method must be coordinate");
    const OwnRows own(ranks.team(), "X", X);
    return models::fit_in_team(ranks.team(), kind, own.features(), y, agreed);
  });
}

KmeansFit fit_kmeans(Ranks& ranks, Features X, const KmeansOptions& options) {
  return with_agreed(ranks, options, [&](const KmeansOptions& agreed, const SharedLimits& /*limits*/) {
    require_same(ranks.team(), {{"start", Vector(agreed.start)}});
    const OwnRows own(ranks.team(), "X", X);
    return models::fit_kmeans_in_team(ranks.team(), own.features(), agreed);
  });
}

}  // namespace orthant::distributed
