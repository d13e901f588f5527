#include "conic/sdp/schur_system.hpp"

#include "core/blas_scope.hpp"
#include "core/parallel.hpp"
#include "dense/cblas.hpp"
#include "dense/lapack.hpp"

namespace orthant::sdp {

SchurSystem::SchurSystem(const Cones& cones, ConstVectorView norms)
    : norms_(norms),
      sources_(static_cast<std::size_t>(norms.size())),
      M_(Matrix::uninitialized(norms.size(), norms.size())) {
  for (const auto& cone : cones) {
    const std::vector<Piece>& pieces = cone->data().pieces;
    for (std::size_t p = 0; p < pieces.size(); ++p) {
      sources_[static_cast<std::size_t>(pieces[p].variable)].push_back({.cone = cone.get(), .piece = p});
      if (p > 0 && pieces[p].variable < pieces[p - 1].variable) writes_above_diagonal_ = true;
    }
    work_ += cone->schur_work();
  }
}

void SchurSystem::assemble() {
  const Index m = M_.rows();
  const int workers = threads_for(work_);
  scratch_.resize(static_cast<std::size_t>(workers));
  reserve_blas_buffers(workers);
  constexpr double most_batch_work = 1e8;  // a small part of a second, for the checkpoints between batches
  const Index batch = 1 + m / std::max(Index{32} * workers, static_cast<Index>(work_ / most_batch_work));
  parallel_tasks((m + batch - 1) / batch, workers, [&](Index task, int worker) {
    const BlasScope serial(0);
    for (Index i = task * batch; i < std::min(m, (task + 1) * batch); ++i) {
      double* column = &M_(0, i);
      std::fill(column + (writes_above_diagonal_ ? 0 : i), column + m, 0.0);
      for (const auto [cone, piece] : sources_[static_cast<std::size_t>(i)])
        cone->add_schur_column(piece, column, scratch_[static_cast<std::size_t>(worker)]);
    }
  });
  if (!writes_above_diagonal_) return;
  constexpr Index strip = 16;
  parallel_tasks((m + strip - 1) / strip, parts_for(m, m / 2), [&](Index task, int /*worker*/) {
    for (Index i = task * strip; i < m; ++i) {
      for (Index j = task * strip; j < std::min(i, (task + 1) * strip); ++j) M_(i, j) += M_(j, i);
    }
  });
}

bool SchurSystem::factorize() {
  const Index m = M_.rows();
  if (m == 0) return true;
  for (shift_ = shift_ > 1e-14 ? shift_ / 10 : 0; shift_ < 1e-3; shift_ = std::max(1e-15, 10 * shift_)) {
    assemble();
    // Cancellation can leave an entry of the diagonal with an error of the size of the usual entry's.
    double usual = 0;
    for (Index i = 0; i < m; ++i) usual += M_(i, i) / norms_[i] / norms_[i] / static_cast<double>(m);
    const double floor = std::max((1e-16 + 1e-2 * shift_) * usual, 1e-150);
    for (Index i = 0; i < m; ++i) M_(i, i) += shift_ * M_(i, i) + floor * norms_[i] * norms_[i];
    require_dense_time("the factorization of the Schur complement", flops(m, m, m) / 3, elimination_speed);
    const BlasScope scope(static_cast<double>(m * m * m) / 100);
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', blas::stride(M_.view()), M_.data(), blas::stride(M_.view())) == 0)
      return true;
  }
  return false;
}

void SchurSystem::solve(VectorView b) const {
  const BlasScope serial(0);
  const int m = static_cast<int>(b.size());
  for (const CBLAS_TRANSPOSE transpose : {CblasNoTrans, CblasTrans})
    cblas_dtrsv(CblasColMajor, CblasLower, transpose, CblasNonUnit, m, M_.data(), blas::stride(M_.view()), b.data(), 1);
}

}  // namespace orthant::sdp
