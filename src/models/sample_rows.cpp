#include "models/sample_rows.hpp"

#include "core/simd.hpp"

namespace orthant::models {

Vector far_centres(const DesignMatrix::Moments& moments, double rows, double deviations) {
  Vector centres = moments.means;
  for (Index j = 0; j < centres.size(); ++j)
    centres[j] = rows * centres[j] * centres[j] > deviations * deviations * moments.squares[j] ? centres[j] : 0;
  return centres;
}

SampleRows::SampleRows(const DesignMatrix& X, ConstVectorView centres, ConstVectorView scales)
    : team_(X.team()), first_row_(X.first_row()), all_rows_(X.all_rows()), squared_norms_(X.rows()) {
  std::vector<Index> centred;
  for (Index j = 0; j < centres.size(); ++j) {
    if (centres[j] != 0) centred.push_back(j);
  }
  rows_ =
      SparseMatrix(build_by_rows(X.rows(), X.cols(), 1 + X.entries() / (X.rows() + 1), [&](Index i, const auto& emit) {
        const auto put = [&](Index j, double entry) {
          if (entry != centres[j]) emit(j, (entry - centres[j]) * (scales.empty() ? 1 : scales[j]));
        };
        auto next = centred.begin();
        X.for_row(i, [&](Index j, double entry) {
          for (; next != centred.end() && *next <= j; ++next) {
            if (*next < j) put(*next, 0);
          }
          put(j, entry);
        });
        for (; next != centred.end(); ++next) put(*next, 0);
      }));
  view_ = rows_;
  parallel_rows(view_, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i)
      squared_norms_[i] = simd::sum_squares(1, view_.values + view_.offsets[i], view_.length(i));
  });
}

}  // namespace orthant::models
