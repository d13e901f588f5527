#include "nonsmooth/cuts.hpp"

#include "core/kernels.hpp"
#include "sparse/csr.hpp"

namespace orthant::nonsmooth {

CutModel::CutModel(const smooth::Iterate& centre, const Polyhedron& constraints)
    : constraints_(constraints), centre_(centre.x), centre_value_(centre.value) {
  add(centre);
}

double CutModel::add(const smooth::Iterate& point) {
  double error = centre_value_ - point.value;
  double terms = std::abs(error);
  for (Index j = 0; j < centre_.size(); ++j) {
    const double term = point.gradient[j] * (point.x[j] - centre_[j]);
    error += term;
    terms += std::abs(term);
  }
  cuts_.push_back({.subgradient = point.gradient, .error = checked(error, terms)});
  return cuts_.back().error;
}

void CutModel::move_centre(const smooth::Iterate& point) {
  kernels::subtract(point.x, centre_, centre_);
  for (Cut& cut : cuts_) {
    const double rise = point.value - centre_value_;
    double change = 0;
    double terms = cut.error + std::abs(rise);
    for (Index j = 0; j < centre_.size(); ++j) {
      change += cut.subgradient[j] * centre_[j];
      terms += std::abs(cut.subgradient[j] * centre_[j]);
    }
    cut.error = checked(cut.error + rise - change, terms);
  }
  kernels::copy(point.x, centre_);
  centre_value_ = point.value;
}

// A cut from far away is a difference of huge terms, so it is lowered by what their rounding may have raised it.
double CutModel::checked(double error, double terms) {
  overshoot_ = std::max(overshoot_, -error - 1e-9 * (terms + std::abs(centre_value_)));
  return std::max(error, 0.0) + 2 * epsilon * terms;
}

QuadraticProgram CutModel::program(double length, double fall) const {
  const Index n = centre_.size();
  const Index m = constraints_.A.rows();
  const Index rows = m + std::ssize(cuts_);
  const auto row = [&](Index i, const auto& emit) {
    if (i < m) return CsrView(constraints_.A).for_row(i, emit);
    const Vector& subgradient = cuts_[static_cast<std::size_t>(i - m)].subgradient;
    for (Index j = 0; j < n; ++j) {
      if (subgradient[j] != 0) emit(j, subgradient[j] * (length / fall));
    }
    emit(n, -1.0);
  };
  QuadraticProgram lp{.c = Vector(n + 1),
                      .A = SparseMatrix(build_by_rows(rows, n + 1, n, row)),
                      .row_lower = Vector(rows, -infinity),
                      .row_upper = Vector(rows),
                      .lower = Vector(n + 1, -infinity),
                      .upper = Vector(n + 1, infinity)};
  lp.c[n] = 1;
  // The centre counts as feasible, whatever rounding says.
  const auto shift = [length](double lower, double value, double upper, double& low, double& high) {
    low = lower == upper ? 0 : std::min(lower - value, 0.0) / length;
    high = lower == upper ? 0 : std::max(upper - value, 0.0) / length;
  };
  for (Index j = 0; j < n; ++j)
    shift(constraints_.lower[j], centre_[j], constraints_.upper[j], lp.lower[j], lp.upper[j]);
  const Vector values = constraints_.A * centre_;
  for (Index i = 0; i < m; ++i)
    shift(constraints_.row_lower[i], values[i], constraints_.row_upper[i], lp.row_lower[i], lp.row_upper[i]);
  for (Index i = m; i < rows; ++i) lp.row_upper[i] = cuts_[static_cast<std::size_t>(i - m)].error / fall;
  return lp;
}

void CutModel::recover_point(ConstVectorView solution, double length, VectorView x) const {
  for (Index j = 0; j < x.size(); ++j)
    x[j] = std::clamp(centre_[j] + length * solution[j], constraints_.lower[j], constraints_.upper[j]);
}

}  // namespace orthant::nonsmooth
