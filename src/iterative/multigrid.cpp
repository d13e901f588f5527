// The hierarchy of algebraic multigrid, and its cycle.
#include <vector>

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "core/scratch.hpp"
#include "iterative/multigrid/coarsening.hpp"
#include "iterative/multigrid/smoother.hpp"
#include "iterative/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/svd.hpp"
#include "sparse/algebra.hpp"
#include "sparse/matrix_vector.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

using namespace multigrid;

constexpr Index dense_size = 100;

void require_usable(const SparseMatrix& A) {
  require_square("A", A.rows(), A.cols());
  require_finite("A", A);
  const Vector diagonal = A.diagonal();
  if (const double* zero = std::find(diagonal.begin(), diagonal.end(), 0.0); zero != diagonal.end()) {
    fail(ErrorCode::singular, "amg smooths with the diagonal, but A({0}, {0}) is zero; use ilut",
         zero - diagonal.begin());
  }
}

Candidates finest_candidates(Index size, const PreconditionerOptions& options) {
  const Index block = options.block_size;
  const ConstVectorView given = options.near_null_space;
  if (size % block != 0)
    fail(ErrorCode::size_mismatch, "block_size is {}, which does not divide the {} rows of A", block, size);
  if (!given.empty() && (size == 0 || given.size() % size != 0)) {
    fail(ErrorCode::size_mismatch, "near_null_space has {} entries, which is no multiple of the {} rows of A",
         given.size(), size);
  }
  require_finite("near_null_space", given);
  Candidates candidates{.node_offsets = IndexVector(block > 1 ? size / block + 1 : 0),
                        .near_null_space = given.empty()
                                               ? Matrix(size, block)
                                               : Matrix(ConstMatrixView(given.data(), size, given.size() / size))};
  for (Index node = 0; node < candidates.node_offsets.size(); ++node) candidates.node_offsets[node] = node * block;
  for (Index i = 0; given.empty() && i < size; ++i) candidates.near_null_space(i, i % block) = 1;
  return candidates;
}

/// A pseudoinverse, because a problem without boundary conditions is singular on every level.
Matrix invert_coarsest(const SparseMatrix& A) {
  constexpr double rank_tolerance = 1e-11;
  const Vector scale = inverse_roots_of(A.diagonal());
  Matrix inverse = pseudoinverse(scaled(A, scale, scale).to_dense(), rank_tolerance);
  for (Index j = 0; j < inverse.cols(); ++j) {
    for (Index i = 0; i < inverse.rows(); ++i) inverse(i, j) *= scale[i] * scale[j];
  }
  return inverse;
}

Index bytes_of(const SparseMatrix& A) { return 12 * A.nonzeros() + 8 * A.rows(); }

}  // namespace

namespace multigrid {

/// A level that is smoothed, with the way to the next.
struct Level {
  Smoother smoother;
  SparseMatrix prolongator;
  SparseMatrix restrictor;  // its transpose
  SparseMatrix coarse_matrix;
};

struct LevelVectors {
  Vector x;
  Vector coarse_b;
  Vector coarse_x;
  Vector correction;
};

}  // namespace multigrid

class detail::Hierarchy final : public detail::OperatorModel {
 public:
  Hierarchy(const SparseMatrix& A, const PreconditionerOptions& options)
      : OperatorModel(A.rows(), A.rows()), nonzeros_(A.nonzeros()) {
    Candidates candidates = finest_candidates(A.rows(), options);
    for (const SparseMatrix* fine = &A; fine->rows() > dense_size; fine = &levels_.back().coarse_matrix) {
      checkpoint();
      SparseMatrix P = build_prolongator(*fine, candidates, std::ssize(levels_));
      if (P.cols() > fine->rows() * 9 / 10)
        P = SparseMatrix(fine->rows(), 0);  // no gain: the smoother is the last level
      SparseMatrix R = transpose(P);
      SparseMatrix coarse = triple_product(R, *fine, P);
      levels_.push_back({.smoother = Smoother(*fine),
                         .prolongator = std::move(P),
                         .restrictor = std::move(R),
                         .coarse_matrix = std::move(coarse)});
    }
    coarsest_inverse_ = invert_coarsest(levels_.empty() ? A : levels_.back().coarse_matrix);
  }

  void refactor(const SparseMatrix& A) {
    if (A.rows() != rows() || A.nonzeros() != nonzeros_) reject_new_pattern();

    const SparseMatrix* fine = &A;
    for (Level& level : levels_) {
      level.coarse_matrix = triple_product(level.restrictor, *fine, level.prolongator);
      level.smoother = Smoother(*fine);
      fine = &level.coarse_matrix;
    }
    coarsest_inverse_ = invert_coarsest(*fine);
  }

  void apply(ConstVectorView b, VectorView x) const override {
    scratch_.use([&](std::vector<LevelVectors>& vectors) {
      for (std::size_t depth = vectors.size(); depth < levels_.size(); ++depth) {
        const SparseMatrix& P = levels_[depth].prolongator;
        vectors.push_back({Vector::uninitialized(P.rows()), Vector(P.cols()), Vector(P.cols()),
                           Vector(is_repeated(depth) ? P.cols() : 0)});
      }
      cycle(0, b, x, vectors);
    });
  }

  [[nodiscard]] bool has_transpose() const noexcept override { return false; }

  [[nodiscard]] IndexVector level_sizes() const {
    IndexVector sizes(std::ssize(levels_) + 1, rows());
    std::transform(levels_.begin(), levels_.end(), sizes.begin() + 1,
                   [](const Level& level) { return level.prolongator.cols(); });
    return sizes;
  }

  [[nodiscard]] Index bytes() const {
    Index total = 8 * coarsest_inverse_.values().size();
    for (const Level& level : levels_) {
      const SparseMatrix& P = level.prolongator;
      total += level.smoother.bytes() + bytes_of(P) + bytes_of(level.restrictor) + bytes_of(level.coarse_matrix) +
               8 * (P.rows() + 3 * P.cols());
    }
    return total;
  }

 private:
  [[noreturn]] static void reject_new_pattern() {
    fail(ErrorCode::pattern_changed,
         "A does not have the pattern that the hierarchy was built on; make a new Multigrid");
  }

  /// The level below is visited twice, as in a W-cycle, where that costs little. It keeps the iterations from growing
  /// with the number of levels.
  [[nodiscard]] bool is_repeated(std::size_t depth) const {
    return depth > 0 && depth + 1 < levels_.size() &&
           4 * levels_[depth].coarse_matrix.nonzeros() < levels_[depth - 1].coarse_matrix.nonzeros();
  }

  void cycle(std::size_t depth, ConstVectorView b, VectorView result, std::vector<LevelVectors>& vectors) const {
    if (depth == levels_.size()) {
      blas::gemv(1.0, coarsest_inverse_, b, 0.0, result);
      return;
    }
    const Level& level = levels_[depth];
    LevelVectors& own = vectors[depth];
    level.smoother.forward_from_zero(b, own.x, result);
    multiply(level.restrictor, result, own.coarse_b);
    cycle(depth + 1, own.coarse_b, own.coarse_x, vectors);
    if (is_repeated(depth)) {
      residual(level.coarse_matrix, own.coarse_x, own.coarse_b, own.coarse_b);
      cycle(depth + 1, own.coarse_b, own.correction, vectors);
      kernels::axpy(1, own.correction, own.coarse_x);
    }
    const CsrView P(level.prolongator);
    parallel_rows(P, [&](Index begin, Index end) {
      for_row_products(P, own.coarse_x.data(), begin, end,
                       [x = own.x.data()](Index i, double product) { x[i] += product; });
    });
    level.smoother.backward(b, own.x, result);
  }

  Index nonzeros_;
  std::vector<Level> levels_;
  Matrix coarsest_inverse_;
  Scratch<std::vector<LevelVectors>> scratch_;
};

Multigrid::Multigrid(const SparseMatrix& A, const PreconditionerOptions& options) {
  validate(options);
  const ScopedThreads threads(options.threads);
  require_usable(A);
  hierarchy_ = std::make_shared<detail::Hierarchy>(A, options);
}

void Multigrid::refactor(const SparseMatrix& A) {
  require_usable(A);
  hierarchy_->refactor(A);
}

IndexVector Multigrid::level_sizes() const { return hierarchy_->level_sizes(); }
Index Multigrid::bytes() const { return hierarchy_->bytes(); }
LinearOperator as_operator(const Multigrid& multigrid) { return LinearOperator(multigrid.hierarchy_); }

}  // namespace orthant
