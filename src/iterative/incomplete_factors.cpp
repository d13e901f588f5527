#include "iterative/incomplete_factors.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "core/scratch.hpp"
#include "iterative/sweep_schedule.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant {
namespace {

/// One triangle in the order of its sweep. The entry next to the diagonal stands apart where it couples two rows of a
/// run, so that the next row waits for just one multiplication and one subtraction.
struct Sweep {
  Csr far;
  Vector near;
};

/// start - row k of A times y. Without fill the rows are very short.
double less_row_product(double start, const CsrView& A, Index k, const double* y) {
  const Index first = A.offsets[k];
  const Index count = A.offsets[k + 1] - first;
  const auto term = [&](Index p) { return A.values[first + p] * y[A.columns[first + p]]; };
  prefetch_entries(A, first + prefetch_distance);
  if (count == 2) return start - (term(0) + term(1));
  return count == 1 ? start - term(0) : start - sparse_dot(A.values + first, A.columns + first, count, y);
}

class LevelSolver final : public detail::OperatorModel {
 public:
  explicit LevelSolver(const IncompleteFactors& parts)
      : OperatorModel(parts.factors.rows(), parts.factors.rows()),
        schedule_(parts.factors),
        lower_{start_csr(rows(), rows()), Vector::uninitialized(rows())},
        upper_{start_csr(rows(), rows()), Vector::uninitialized(rows())},
        inverse_pivots_(Vector::uninitialized(rows())),
        row_scale_(parts.row_scale),
        column_scale_(parts.column_scale),
        column_order_(parts.column_order) {
    store(parts.factors);
    if (find_non_finite(inverse_pivots_) >= 0 || find_non_finite(parts.factors.values()) >= 0 ||
        find_non_finite(upper_.near) >= 0) {
      fail(ErrorCode::non_finite, "the incomplete factorization overflowed; use another preconditioner");
    }
  }

  void apply(ConstVectorView b, VectorView x) const override {
    if (column_order_.empty()) {
      substitute(b, x);
      if (!column_scale_.empty()) kernels::multiply(column_scale_, x, x);
      return;
    }
    scratch_.use([&](Vector& y) {
      if (y.empty()) y = Vector::uninitialized(rows());
      substitute(b, y);
      parallel_for(rows(), 2, [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k) {
          const Index j = column_order_[k];
          x[j] = column_scale_.empty() ? y[k] : column_scale_[j] * y[k];
        }
      });
    });
  }

  [[nodiscard]] bool has_transpose() const noexcept override { return false; }

 private:
  /// Positions in A of the parts of one row: far lower entries, near, diagonal, near, far upper entries.
  struct RowParts {
    Index lower_end;
    Index diagonal;
    Index upper_begin;
  };

  /// Calls visit(row, its place in the forward sweep, its parts), in parallel.
  void for_each_row(const CsrView& A, const auto& visit) const {
    parallel_for(schedule_.runs.size(), 4 * schedule_.mean_run_length(), [&](Index begin, Index end) {
      for (const Run& run : schedule_.runs.segment(begin, end - begin)) {
        for (Index i = run.first; i < run.end; ++i) {
          const Index diagonal = A.lower_bound(i, i);
          const bool has_before = i > run.first && diagonal > A.offsets[i] && A.columns[diagonal - 1] == i - 1;
          const bool has_after = i + 1 < run.end && diagonal + 1 < A.offsets[i + 1] && A.columns[diagonal + 1] == i + 1;
          visit(i, run.place + i - run.first,
                RowParts{diagonal - (has_before ? 1 : 0), diagonal, diagonal + (has_after ? 2 : 1)});
        }
      }
    });
  }

  void store(const CsrView& A) {
    const Index last = rows() - 1;
    for_each_row(A, [&](Index i, Index k, RowParts row) {
      lower_.far.offsets[k + 1] = row.lower_end - A.offsets[i];
      upper_.far.offsets[last - k + 1] = A.offsets[i + 1] - row.upper_begin;
    });
    allocate_entries(lower_.far);
    allocate_entries(upper_.far);
    const auto copy_row = [&](Index from, Csr& triangle, Index k) {
      for (Index p = triangle.offsets[k]; p < triangle.offsets[k + 1]; ++p, ++from) {
        triangle.columns[p] = A.columns[from];
        triangle.values[p] = A.values[from];
      }
    };
    for_each_row(A, [&](Index i, Index k, RowParts row) {
      const double inverse = inverse_pivots_[last - k] = 1 / A.values[row.diagonal];
      copy_row(A.offsets[i], lower_.far, k);
      copy_row(row.upper_begin, upper_.far, last - k);
      lower_.near[k] = row.lower_end < row.diagonal ? A.values[row.lower_end] : 0;
      upper_.near[last - k] = row.upper_begin > row.diagonal + 1 ? inverse * A.values[row.diagonal + 1] : 0;
    });
  }

  void substitute(ConstVectorView b, VectorView y) const {
    schedule_.sweep_twice([&](Index begin, Index end) { forward(begin, end, b.data(), y.data()); },
                          [&](Index begin, Index end) { backward(begin, end, y.data()); });
  }

  /// The hardware does not follow a vector from one run to the next, so a later run's entries are asked for now.
  void prefetch_run(Index r, const double* vector) const {
    constexpr Index line = 8;
    for (Index i = schedule_.runs[r].first; i < schedule_.runs[r].end; i += line) __builtin_prefetch(vector + i);
  }
  [[nodiscard]] Index lead() const { return 1 + 32 / schedule_.mean_run_length(); }

  [[gnu::flatten]] void forward(Index begin, Index end, const double* b, double* y) const {
    const CsrView L(lower_.far);
    const double* near = lower_.near.data();
    const double* scale = row_scale_.data();
    for (Index r = begin, ahead = lead(); r < end; ++r) {
      const Run run = schedule_.runs[r];
      prefetch_run(std::min(r + ahead, end - 1), b);
      prefetch_run(std::min(r + ahead, end - 1), y);
      double previous = 0;
      for (Index i = run.first, k = run.place; i < run.end; ++i, ++k) {
        const double rest = less_row_product(scale != nullptr ? scale[i] * b[i] : b[i], L, k, y);
        y[i] = previous = rest - near[k] * previous;
      }
    }
  }

  [[gnu::flatten]] void backward(Index begin, Index end, double* y) const {
    const CsrView U(upper_.far);
    const double* near = upper_.near.data();
    const double* inverse = inverse_pivots_.data();
    for (Index r = end - 1, ahead = lead(); r >= begin; --r) {
      const Run run = schedule_.runs[r];
      prefetch_run(std::max(r - ahead, begin), y);
      double previous = 0;
      for (Index i = run.end - 1, k = U.rows - run.place - (run.end - run.first); i >= run.first; --i, ++k)
        y[i] = previous = less_row_product(y[i], U, k, y) * inverse[k] - near[k] * previous;
    }
  }

  SweepSchedule schedule_;
  Sweep lower_;
  Sweep upper_;  // its near entries are divided by the pivot
  Vector inverse_pivots_;
  Vector row_scale_;
  Vector column_scale_;
  IndexVector column_order_;
  Scratch<Vector> scratch_;
};

}  // namespace

LinearOperator schedule_by_levels(const IncompleteFactors& parts) {
  return LinearOperator(std::make_shared<LevelSolver>(parts));
}

}  // namespace orthant
