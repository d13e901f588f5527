// The up-looking factorization: row k of L solves a triangular system with the rows above it, and its pattern is
// what the entries of row k of A reach in the elimination tree (Liu).
#include "core/checkpoint.hpp"
#include "sparse/csr.hpp"
#include "sparse/ldlt/numeric.hpp"
#include "sparse/ldlt/schedule.hpp"

namespace orthant::ldlt {
namespace {

class ScalarNumeric final : public Numeric {
 public:
  ScalarNumeric(const SparseMatrix& A, Triangle triangle, const Elimination& elimination)
      : Numeric(A.rows()),
        lower_(permuted_positions(A, triangle, elimination.step, Triangle::lower)),
        parent_(elimination.parent),
        columns_(start_csr(A.rows(), A.rows())),
        work_(A.rows()),
        row_(A.rows()),
        column_end_(A.rows()),
        seen_in_(A.rows()),
        pattern_(A.rows()) {
    for (Index j = 0; j < A.rows(); ++j) {
      const Index count = elimination.counts[j];
      columns_.offsets[j + 1] = count - 1;
      work_[j] = static_cast<double>(count * (count + 4));
      total_work_ += work_[j];
    }
    allocate_entries(columns_);
  }

  Index factorize(ConstVectorView values, const PivotRule& rule) override {
    const int threads = threads_for(total_work_ / 4);
    if (schedule_.threads != threads) schedule_ = schedule_tree(parent_, work_, threads);
    std::fill(row_.begin(), row_.end(), 0.0);
    IndexVector replaced(threads);
    // A row touches only its descendants' places in the work arrays, so subtrees can share them.
    IndexVector done(std::ssize(schedule_.subtrees));
    parallel_steps(done.size(), threads, [&](Index task, int worker) {
      const NodeRange range = schedule_.subtrees[static_cast<std::size_t>(task)];
      Index count = 0;
      Index k = range.begin + done[task];
      for (double work = 0; k < range.end && work < step_work; work += work_[k++])
        diagonal_[k] = rule.accept(k, eliminate_row(k, range.begin, values), count);
      replaced[worker] += count;
      done[task] = k - range.begin;
      return k < range.end;
    });
    for (const Index k : schedule_.top) {
      checkpoint_at(k);
      diagonal_[k] = rule.accept(k, eliminate_row(k, 0, values), replaced[0]);
    }
    return std::accumulate(replaced.begin(), replaced.end(), Index{0});
  }

  void solve(MatrixView B) const override {
    const CsrView L(columns_);
    for (Index column = 0; column < B.cols(); ++column) {
      double* x = B.column(column).data();
      for (Index j = 0; j < L.rows; ++j)
        L.for_row(j, [x, known = x[j]](Index i, double entry) { x[i] -= entry * known; });
      for (Index j = L.rows - 1; j >= 0; --j) {
        double sum = x[j] / diagonal_[j];
        L.for_row(j, [&](Index i, double entry) { sum -= entry * x[i]; });
        x[j] = sum;
      }
    }
  }

 private:
  /// Scatters row k of A, and lists its pattern in L in pattern_[result, k), descendants before ancestors.
  /// No descendant of k comes before `first`.
  Index scatter_row(Index k, Index first, ConstVectorView values) {
    const auto row = static_cast<ColumnIndex>(k);
    Index top = k;
    seen_in_[k] = row;
    CsrView(lower_).for_row(k, [&](Index j, double position) {
      row_[j] = values[static_cast<Index>(position)];
      Index path_end = first;
      for (; seen_in_[j] != row; j = parent_[j]) {
        seen_in_[j] = row;
        pattern_[path_end++] = static_cast<ColumnIndex>(j);
      }
      while (path_end > first) pattern_[--top] = pattern_[--path_end];
    });
    return top;
  }

  /// Appends row k to the columns of L, and returns its pivot.
  double eliminate_row(Index k, Index first, ConstVectorView values) {
    ColumnIndex* rows = columns_.columns.data();
    double* entries = columns_.values.data();
    double* row = row_.data();
    Index next = scatter_row(k, first, values);
    double pivot = std::exchange(row[k], 0);
    for (; next < k; ++next) {
      const Index j = pattern_[next];
      const double known = std::exchange(row[j], 0);
      const Index end = column_end_[j]++;
      for (Index p = columns_.offsets[j]; p < end; ++p) row[rows[p]] -= entries[p] * known;
      rows[end] = static_cast<ColumnIndex>(k);
      entries[end] = known / diagonal_[j];
      pivot -= entries[end] * known;
    }
    column_end_[k] = columns_.offsets[k];
    return pivot;
  }

  Csr lower_;
  IndexVector parent_;
  Csr columns_;  // of L, below the diagonal
  Vector work_;
  double total_work_ = 0;
  Schedule schedule_;

  Vector row_;
  IndexVector column_end_;
  ColumnVector seen_in_;
  ColumnVector pattern_;
};

}  // namespace

std::unique_ptr<Numeric> make_scalar(const SparseMatrix& A, Triangle triangle, const Elimination& elimination) {
  return std::make_unique<ScalarNumeric>(A, triangle, elimination);
}

}  // namespace orthant::ldlt
