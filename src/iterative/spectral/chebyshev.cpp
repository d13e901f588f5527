#include "iterative/spectral/chebyshev.hpp"

#include "core/kernels.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant::spectral {

double ChebyshevFilter::score_of(double value) const {
  if (degree_ == 1) return centre_ + radius_ * value;
  return centre_ + radius_ * std::cosh(std::acosh(std::max(value, 1.0)) / static_cast<double>(degree_));
}

ChebyshevFilter ChebyshevFilter::sharpened(const RitzValues& ritz, Index count) const {
  // Little is gained above this degree, and beyond this growth the smaller wanted values would lose digits.
  constexpr double highest_degree = 41;
  constexpr double growth_exponent = 3.5;
  const Index last = ritz.scores.size() - 1;
  const double top = score_of(ritz.scores[0] + ritz.residuals[0]);
  const double lowest = ritz.scores[last] - ritz.residuals[last];
  const double bottom = degree_ == 1 ? lowest - 0.02 * (top - lowest) : centre_ - radius_;
  const double beyond = score_of(ritz.scores[count]);
  const double cut = beyond - 0.05 * (top - beyond);
  if (!(cut > bottom && top > cut)) return *this;

  ChebyshevFilter next = *this;
  next.centre_ = (cut + bottom) / 2;
  next.radius_ = (cut - bottom) / 2;
  const double degree = std::min(growth_exponent / std::acosh((top - next.centre_) / next.radius_), highest_degree);
  // An odd degree sends an eigenvalue below the estimated bottom to the unwanted side.
  next.degree_ = static_cast<Index>(degree / 2) * 2 + 1;
  return next.degree_ > degree_ ? next : *this;
}

LinearOperator ChebyshevFilter::as_operator(SpectralReport& report) const {
  const auto apply = [*this, &report, other = std::make_shared<Vector>(degree_ > 1 ? A_->rows() : 0)](ConstVectorView x,
                                                                                                      VectorView y) {
    const CsrView A(*A_);
    report.products += degree_;
    // T_k = 2 t T_(k-1) - T_(k-2). The odd ones are in y, and the even ones in the other vector.
    for (Index k = 1; k <= degree_; ++k) {
      double* next = k % 2 == 1 ? y.data() : other->data();
      const double* last = k == 1 ? x.data() : (k % 2 == 1 ? other->data() : y.data());
      const double* before_last = k <= 2 ? x.data() : next;
      const double factor = (k == 1 ? 1 : 2) / radius_;
      const double carried = k == 1 ? 0 : 1;
      parallel_rows(A, [&](Index begin, Index end) {
        for_row_products(A, last, begin, end,
                         [=, scale = factor * sign_, shift = factor * centre_](Index i, double product) {
                           next[i] = scale * product - shift * last[i] - carried * before_last[i];
                         });
      });
    }
  };
  return {A_->rows(), A_->rows(), apply};
}

double ChebyshevFilter::threshold(const RitzValues& ritz, Index count, double tolerance) const {
  if (degree_ == 1) return relative_threshold(ritz, count, tolerance);
  // An error along an unwanted vector counts (value - 1) in the polynomial, and at most the whole width in A.
  double smallest = infinity;
  for (Index i = 0; i < count; ++i) smallest = std::min(smallest, std::abs(score_of(ritz.scores[i])));
  const double in_polynomial = tolerance * smallest / (4 * radius_) * (ritz.scores[count - 1] - 1);
  return std::max(in_polynomial, 4 * epsilon * kernels::norm_inf(ritz.magnitudes));
}

}  // namespace orthant::spectral
