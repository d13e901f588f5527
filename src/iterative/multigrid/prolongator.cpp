// The tentative prolongator reproduces the near-null space on each aggregate. One step of damped Jacobi then lowers
// the energy of its columns.
#include "core/checkpoint.hpp"
#include "core/kernels.hpp"
#include "core/simd.hpp"
#include "iterative/estimates.hpp"
#include "iterative/multigrid/coarsening.hpp"
#include "sparse/accumulate.hpp"
#include "sparse/algebra.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant::multigrid {
namespace {

/// The matrix of the nodes: each entry is the sum of magnitudes in a block.
SparseMatrix condense(SparseMatrix A, ConstIndexView node_offsets) {
  for (double& value : A.values()) value = std::abs(value);
  const SparseMatrix members(build_by_rows(node_offsets.size() - 1, A.rows(), 4, [&](Index node, const auto& emit) {
    for (Index i = node_offsets[node]; i < node_offsets[node + 1]; ++i) emit(i, 1.0);
  }));
  return triple_product(members, A, transpose(members));
}

Aggregates aggregate_unknowns(const SparseMatrix& A, ConstIndexView node_offsets, double threshold) {
  const SparseMatrix nodes = condense(A, node_offsets);
  const Aggregates of_nodes =
      aggregate(nodes, find_strong_entries(nodes, inverse_roots_of(nodes.diagonal()), threshold));
  Aggregates aggregates{.of_node = ColumnVector(A.rows()), .count = of_nodes.count};
  for (Index node = 0; node < nodes.rows(); ++node) {
    std::fill(aggregates.of_node.begin() + node_offsets[node], aggregates.of_node.begin() + node_offsets[node + 1],
              of_nodes.of_node[node]);
  }
  return aggregates;
}

/// Gram-Schmidt that skips dependent columns. The basis moves to the front of `block`, R gets its coefficients, and
/// the rank is returned.
Index orthonormalize(MatrixView block, MatrixView R) {
  constexpr double dependent = 1e-10;
  const Index size = block.rows();
  Index rank = 0;
  for (Index j = 0; j < block.cols(); ++j) {
    double* column = &block(0, j);
    const double original = std::sqrt(simd::dot(column, column, size));
    for (Index i = 0; i < rank; ++i) {
      R(i, j) = simd::dot(&block(0, i), column, size);
      simd::axpby(-R(i, j), &block(0, i), 1, column, size);
    }
    const double length = rank == 0 ? original : std::sqrt(simd::dot(column, column, size));
    if (length <= dependent * original) continue;
    R(rank, j) = length;
    simd::axpby(1 / length, column, 0, &block(0, rank++), size);
  }
  return rank;
}

/// Row i has values(i, 0), values(i, 1), ... in the columns of its aggregate, which start at offsets[aggregate].
struct Tentative {
  Matrix values;
  IndexVector offsets;
};

Tentative fit_candidates(const Aggregates& aggregates, Candidates& candidates) {
  Matrix& B = candidates.near_null_space;
  const Index n = B.rows();
  const Index width = B.cols();
  const Csr lists = bucket_by_row(aggregates.count, n, n, [&](int part, int parts, const auto& emit) {
    for (Index i = part_begin(n, part, parts), end = part_begin(n, part + 1, parts); i < end; ++i) {
      if (aggregates.of_node[i] >= 0) emit(aggregates.of_node[i], i, 0.0);
    }
  });
  const CsrView members(lists);
  IndexVector offsets(aggregates.count + 1);
  Matrix triangles(aggregates.count * width, width);
  parallel_rows(members, [&](Index begin, Index end) {
    Vector memory;
    for (Index a = begin; a < end; ++a) {
      if (memory.size() < members.length(a) * width) memory = Vector(2 * members.length(a) * width);
      const MatrixView block(memory.data(), members.length(a), width);
      const ColumnIndex* rows = members.columns + members.offsets[a];
      for (Index j = 0; j < width; ++j) {
        for (Index i = 0; i < block.rows(); ++i) block(i, j) = B(rows[i], j);
      }
      offsets[a + 1] = orthonormalize(block, triangles.block(a * width, 0, width, width));
      for (Index j = 0; j < offsets[a + 1]; ++j) {
        for (Index i = 0; i < block.rows(); ++i) B(rows[i], j) = block(i, j);
      }
    }
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());

  Matrix coarse(offsets[aggregates.count], width);
  for (Index a = 0; a < aggregates.count; ++a) {
    for (Index j = 0; j < width; ++j)
      std::copy_n(&triangles(a * width, j), offsets[a + 1] - offsets[a], coarse.column(j).data() + offsets[a]);
  }
  candidates.node_offsets = width > 1 ? offsets : IndexVector();
  return {.values = std::exchange(B, std::move(coarse)), .offsets = std::move(offsets)};
}

/// Of D^-1 A. Gershgorin's bound costs one pass, and at 2 it is sharp for the usual stencils.
double spectral_radius(const SparseMatrix& A, ConstVectorView diagonal, ConstVectorView scale, Index level) {
  const CsrView view(A);
  const auto largest_row = [&](Index begin, Index end) {
    double largest = 0;
    for (Index i = begin; i < end; ++i) {
      double sum = 0;
      view.for_row(i, [&](Index /*j*/, double value) { sum += std::abs(value); });
      if (diagonal[i] != 0) largest = std::max(largest, sum / std::abs(diagonal[i]));
    }
    return largest;
  };
  const double bound = reduce_rows(view, largest_row, [](double a, double b) { return std::max(a, b); });
  if (level == 0 && bound <= 2.01) return bound;

  Vector scaled(A.rows());
  const auto apply = [&](ConstVectorView x, VectorView y) {
    kernels::multiply(scale, x, scaled);
    multiply(view, scaled, y);
    kernels::multiply(scale, y, y);
    if (diagonal[0] < 0) kernels::scale(-1, y);
  };
  constexpr Index steps = 6;
  return std::clamp(1.05 * estimate_largest_eigenvalue(A.rows(), apply, 0, steps), 1.0, std::max(bound, 1.0));
}

}  // namespace

SparseMatrix build_prolongator(const SparseMatrix& A, Candidates& candidates, Index level) {
  constexpr double threshold = 0.12;
  const CsrView view(A);
  const Vector diagonal = A.diagonal();
  const Vector inverse_roots = inverse_roots_of(diagonal);
  const bool has_blocks = !candidates.node_offsets.empty();
  const Strength strong =
      has_blocks ? Strength(A.nonzeros(), true) : find_strong_entries(view, inverse_roots, threshold);
  const Aggregates aggregates =
      has_blocks ? aggregate_unknowns(A, candidates.node_offsets, threshold) : aggregate(view, strong);
  checkpoint();
  // Weak entries are moved to the diagonal, weighted so that the first candidate's product with A stays as it is.
  const Vector first_candidate(has_blocks ? ConstVectorView() : candidates.near_null_space.column(0));
  const Tentative tentative = fit_candidates(aggregates, candidates);

  const double damping = 4 / (3 * spectral_radius(A, diagonal, inverse_roots, level));
  const auto row = [&](Index i, const auto& add) {
    const auto add_tentative_row = [&](Index j, double weight) {
      const Index a = aggregates.of_node[j];
      if (a < 0) return;
      for (Index c = tentative.offsets[a]; c < tentative.offsets[a + 1]; ++c)
        add(c, weight * tentative.values(j, c - tentative.offsets[a]));
    };
    const double step = diagonal[i] != 0 ? damping / diagonal[i] : 0;
    double weak = 0;
    for (Index k = view.offsets[i]; k < view.offsets[i + 1]; ++k) {
      const Index j = view.columns[k];
      if (j == i) continue;
      if (strong[k]) {
        add_tentative_row(j, -step * view.values[k]);
      } else {
        weak += view.values[k] * first_candidate[j];
      }
    }
    const double lumped = weak != 0 && first_candidate[i] != 0 ? weak / first_candidate[i] : 0;
    add_tentative_row(i, 1 - damping - std::clamp(step * lumped, -damping, damping));
  };
  return accumulate_by_rows(view, tentative.offsets[aggregates.count], [&] { return row; });
}

}  // namespace orthant::multigrid
