#include "constrained/tangent_space.hpp"

#include "core/kernels.hpp"

namespace orthant::constrained {
namespace {

/// Normals may depend on one another. This keeps the system quasi-definite, and a second pass removes its effect.
/// That pass also does the work of a refinement.
constexpr double dependence = 1e-10;
constexpr int projection_passes = 2;

}  // namespace

// The projection of v is the p of [I N^T; N 0] [p; y] = [v; 0].
TangentSpace::TangentSpace(const Problem& problem, const Point& point, ConstVectorView multipliers)
    : is_free_(problem.n()) {
  const Index n = problem.n();
  const auto is_held = [&](Index k) { return multipliers[k] != 0 || problem.bounds().is_equality(k); };
  for (Index j = 0; j < n; ++j) is_free_[j] = is_held(j) ? 0 : 1;

  const CsrView J(point.jacobian);
  std::vector<SparseEntry> entries;
  Index size = n;
  for (Index i = 0; i < problem.m(); ++i) {
    double largest = 0;
    if (is_held(n + i))
      J.for_row(i, [&](Index j, double entry) { largest = std::max(largest, is_free_[j] * std::abs(entry)); });
    if (largest == 0) continue;
    J.for_row(i, [&](Index j, double entry) {
      if (is_free_[j] != 0 && entry != 0) entries.push_back({size, j, entry / largest});
    });
    ++size;
  }
  if (size == n) return;
  for (Index k = 0; k < size; ++k) entries.push_back({k, k, k < n ? 1 : -dependence});
  system_.emplace(
      SparseMatrix::from_entries(size, size, entries),
      SparseLdltOptions{.triangle = Triangle::lower, .kind = SymmetricKind::quasi_definite, .max_refinements = 0});
}

void TangentSpace::project(VectorView v) const {
  kernels::multiply(is_free_, v, v);
  if (!system_) return;
  auto extended = Vector::uninitialized(system_->size());
  kernels::copy(v, extended.segment(0, v.size()));
  for (int pass = 0; pass < projection_passes; ++pass) {
    kernels::fill(extended.segment(v.size(), extended.size() - v.size()), 0);
    system_->solve_in_place(extended);
  }
  kernels::copy(extended.segment(0, v.size()), v);
}

}  // namespace orthant::constrained
