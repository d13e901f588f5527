#include "conic/sdp/check.hpp"

#include "conic/measures.hpp"
#include "core/blas_scope.hpp"
#include "core/kernels.hpp"
#include "dense/lapack.hpp"

namespace orthant::sdp {
namespace {

/// A diagonal block is a single column.
double& entry_of(Matrix& block, Index p, Index q) { return block(p, block.cols() == 1 ? 0 : q); }
double entry_of(const Matrix& block, Index p, Index q) { return block(p, block.cols() == 1 ? 0 : q); }

/// The most that the terms can add to a trace with a semidefinite matrix that has Y's diagonal.
double size_of_trace(std::span<const Term> terms, const Matrix& Y) {
  double size = 0;
  for (const auto [p, q, half] : terms) size += 2 * std::abs(half) * std::sqrt(entry_of(Y, p, p) * entry_of(Y, q, q));
  return size;
}

/// Adds the magnitudes of the terms on the diagonal of the sum of x F.
void add_diagonal_sizes(const BlockData& block, ConstVectorView x, double weight, VectorView sizes) {
  for (const Piece& piece : block.pieces) {
    for (const auto [p, q, half] : block.terms_of(piece)) {
      if (p == q) sizes[p] += 2 * weight * std::abs(half * x[piece.variable]);
    }
  }
}

/// Returns trace(F_0 Y) if Y is a certificate, and otherwise 0.
double certified_gain(const Cones& cones, const std::vector<Matrix>& Y, Index variables) {
  Vector traces(variables + 1);
  Vector sizes(variables + 1);
  for (std::size_t b = 0; b < cones.size(); ++b) {
    const auto add = [&](Index k, std::span<const Term> terms) {
      for (const auto [p, q, half] : terms) traces[k] += 2 * half * entry_of(Y[b], p, q);
      sizes[k] += size_of_trace(terms, Y[b]);
    };
    const BlockData& block = cones[b]->data();
    add(variables, block.constant);
    for (const Piece& piece : block.pieces) add(piece.variable, block.terms_of(piece));
  }
  double change = 16 * epsilon;
  for (Index k = 0; k < variables; ++k) {
    if (traces[k] != 0) change = max_or_nan(std::abs(traces[k]) / sizes[k], change);
  }
  return change <= certificate_tolerance && traces[variables] > 10 * change * sizes[variables] ? traces[variables] : 0;
}

/// Whether the sum of x F + constant_weight F_0 is semidefinite, once each entry of its diagonal is raised by this
/// share of its terms.
bool is_semidefinite(const BlockData& block, ConstVectorView x, double constant_weight, double share) {
  const Index n = block.order;
  Matrix sum(n, block.is_diagonal ? 1 : n);
  const auto add = [&](std::span<const Term> terms, double weight) {
    for (const auto [p, q, half] : terms) entry_of(sum, q, p) += (p == q ? 2 : 1) * half * weight;
  };
  add(block.constant, constant_weight);
  for (const Piece& piece : block.pieces) add(block.terms_of(piece), x[piece.variable]);
  Vector allowance(n, std::numeric_limits<double>::min());
  add_diagonal_sizes(block, x, share, allowance);
  for (Index p = 0; p < n; ++p) {
    entry_of(sum, p, p) += allowance[p];
    if (!(entry_of(sum, p, p) > 0)) return false;
  }
  if (block.is_diagonal) return true;
  const BlasScope scope(static_cast<double>(n * n * n) / 100);
  return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', static_cast<int>(n), sum.data(), static_cast<int>(n)) == 0 &&
         std::isfinite(sum(n - 1, n - 1));
}

/// Beside the part that grows into a ray, an iterate has one that stays; it is cut off at these shares of the largest.
constexpr std::array noise_levels{0.0, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3};

}  // namespace

Yardsticks::Yardsticks(const std::vector<BlockData>& blocks, ConstVectorView c, const Sizes& sizes)
    : traces_(c.size()), trace_terms_(c.size()) {
  const auto lower_to = [](double& least, double value) { least = value > 0 ? std::min(least, value) : least; };
  double least_constant = sizes.constant;
  Index largest_order = 0;
  for (const BlockData& block : blocks) {
    for (const Term& term : block.constant) lower_to(least_constant, 2 * std::abs(term.half));
    largest_order = std::max(largest_order, block.order);
  }
  row_scratch_ = Vector(largest_order);
  for (const BlockData& block : blocks) {
    Vector& rows = rows_.emplace_back(block.order);
    for (Index p = 0; p < block.order; ++p) rows[p] = std::max(block.scale[p] * block.scale[p], least_constant);
    for (const auto [p, q, half] : block.constant) rows[p] += p == q ? 2 * std::abs(half) : 0;
  }
  double least_share = sizes.dual;
  for (Index i = 0; i < c.size(); ++i) lower_to(least_share, std::abs(c[i]) / sizes.matrices[i]);
  for (Index i = 0; i < c.size(); ++i) traces_[i] = std::abs(c[i]) + std::max(1.0, least_share * sizes.matrices[i]);
}

double Yardsticks::primal(const Cones& cones, ConstVectorView x, double enough) {
  double worst = 0;
  for (std::size_t b = 0; b < cones.size(); ++b) {
    double error = cones[b]->worst_residual(rows_[b]);
    if (error > enough) {
      const VectorView rows = row_scratch_.segment(0, rows_[b].size());
      kernels::copy(rows_[b], rows);
      // A step removes R without solving a system for it, so R needs less room than the traces.
      add_diagonal_sizes(cones[b]->data(), x, cancelled_share / 100, rows);
      error = cones[b]->worst_residual(rows);
    }
    worst = max_or_nan(error, worst);
  }
  return worst;
}

double Yardsticks::dual(const Cones& cones, ConstVectorView residual, double enough) {
  kernels::fill(trace_terms_, 0);
  if (const double error = worst_trace(residual); error <= enough) return error;
  for (const auto& cone : cones) {
    for (const Piece& piece : cone->data().pieces)
      trace_terms_[piece.variable] += size_of_trace(cone->data().terms_of(piece), cone->dual());
  }
  return worst_trace(residual);
}

double Yardsticks::worst_trace(ConstVectorView residual) const {
  double worst = 0;
  for (Index i = 0; i < residual.size(); ++i)
    worst = max_or_nan(std::abs(residual[i]) / (traces_[i] + cancelled_share * trace_terms_[i]), worst);
  return worst;
}

bool is_feasible(const std::vector<BlockData>& blocks, ConstVectorView x) {
  const auto holds = [&](const BlockData& block) { return is_semidefinite(block, x, -1, 16 * epsilon); };
  return std::all_of(blocks.begin(), blocks.end(), holds);
}

// Clearing a row and its column keeps a matrix semidefinite.
std::optional<std::vector<Matrix>> prove_infeasible(const Cones& cones, Index variables) {
  std::vector<Matrix> Y;
  double largest = 0;
  for (const auto& cone : cones) largest = std::max(largest, kernels::norm_inf(Y.emplace_back(cone->dual()).values()));
  for (const double level : noise_levels) {
    bool is_new = level == 0;
    for (Matrix& block : Y) {
      for (Index p = 0; p < block.rows(); ++p) {
        if (entry_of(block, p, p) == 0 || entry_of(block, p, p) > level * largest) continue;
        for (Index q = 0; q < block.cols(); ++q) block(p, q) = 0;
        if (block.cols() > 1) std::fill_n(&block(0, p), block.rows(), 0.0);
        is_new = true;
      }
    }
    const double gain = is_new ? certified_gain(cones, Y, variables) : 0;
    if (gain == 0) continue;
    for (Matrix& block : Y) kernels::scale(1 / gain, block.values());
    return Y;
  }
  return std::nullopt;
}

std::optional<Vector> prove_unbounded(const std::vector<BlockData>& blocks, ConstVectorView c, const Sizes& sizes,
                                      ConstVectorView x) {
  Vector d(x);
  double largest = 0;
  for (Index i = 0; i < d.size(); ++i) largest = std::max(largest, std::abs(d[i]) * sizes.matrices[i]);
  for (const double level : noise_levels) {
    bool is_new = level == 0;
    double slope = 0;
    double slope_size = 0;
    for (Index i = 0; i < d.size(); ++i) {
      if (std::abs(d[i]) * sizes.matrices[i] <= level * largest) is_new = std::exchange(d[i], 0) != 0 || is_new;
      slope += c[i] * d[i];
      slope_size += std::abs(c[i] * d[i]);
    }
    if (!is_new || !(slope < -10 * certificate_tolerance * slope_size)) continue;
    const auto holds = [&](const BlockData& block) { return is_semidefinite(block, d, 0, certificate_tolerance); };
    if (!std::all_of(blocks.begin(), blocks.end(), holds)) continue;
    kernels::scale(-1 / slope, d);
    return d;
  }
  return std::nullopt;
}

}  // namespace orthant::sdp
