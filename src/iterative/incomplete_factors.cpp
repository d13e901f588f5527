#include "iterative/incomplete_factors.hpp"

#include <vector>

#include "core/checks.hpp"
#include "core/operator_model.hpp"
#include "core/permute.hpp"
#include "core/scratch.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant {
namespace {

/// Each row is one level above every earlier row that it is coupled with in L or U, so that the same levels serve
/// the forward solve and, in reverse, the backward one.
ColumnVector find_levels(const CsrView& A) {
  ColumnVector level(A.rows);
  for (Index i = 0; i < A.rows; ++i) {
    A.for_row(i, [&](Index j, double /*value*/) {
      if (j != i) level[std::max(i, j)] = std::max(level[std::max(i, j)], level[std::min(i, j)] + 1);
    });
  }
  return level;
}

/// Consecutive rows of the schedule: one level for all threads, or a run of narrow levels for one.
struct Stage {
  Index begin;
  Index end;
  bool is_shared;
};

class LevelSolver final : public detail::OperatorModel {
 public:
  explicit LevelSolver(const IncompleteFactors& parts) : OperatorModel(parts.factors.rows(), parts.factors.rows()) {
    const CsrView A(parts.factors);
    const IndexVector order = order_by_level(A);
    const IndexVector place = inverse_order(order);
    lower_ = start_csr(A.rows, A.rows);
    upper_ = start_csr(A.rows, A.rows);
    parallel_rows(A, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) {
        lower_.offsets[place[i] + 1] = A.lower_bound(i, i) - A.offsets[i];
        upper_.offsets[place[i] + 1] = A.length(i) - 1 - lower_.offsets[place[i] + 1];
      }
    });
    allocate_entries(lower_);
    allocate_entries(upper_);
    row_scale_ = parts.row_scale;
    column_scale_ = parts.column_scale;
    inverse_pivots_ = Vector::uninitialized(A.rows);
    sources_ = ColumnVector::uninitialized(A.rows);
    places_ = ColumnVector::uninitialized(A.rows);
    parallel_for(A.rows, 4, [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) {
        constexpr Index ahead = 16;
        prefetch_entries(A, A.offsets[order[std::min(k + ahead, end - 1)]]);
        Index next = A.offsets[order[k]];
        const auto fill_row = [&](Csr& triangle) {
          for (Index p = triangle.offsets[k]; p < triangle.offsets[k + 1]; ++p, ++next) {
            triangle.columns[p] = static_cast<ColumnIndex>(place[A.columns[next]]);
            triangle.values[p] = A.values[next];
          }
        };
        fill_row(lower_);
        inverse_pivots_[k] = 1 / A.values[next++];
        fill_row(upper_);
        sources_[k] = static_cast<ColumnIndex>(order[k]);
        places_[parts.column_order.empty() ? k : parts.column_order[k]] = static_cast<ColumnIndex>(place[k]);
      }
    });
    if (find_non_finite(inverse_pivots_) >= 0 || find_non_finite(parts.factors.values()) >= 0) {
      fail(ErrorCode::non_finite, "the incomplete factorization overflowed; use another preconditioner");
    }
  }

  void apply(ConstVectorView b, VectorView x) const override {
    scratch_.use([&](Vector& y) {
      if (y.empty()) y = Vector::uninitialized(rows());
      const Index count = std::ssize(stages_);
      const int parts =
          count > 1 || (count == 1 && stages_[0].is_shared) ? threads_for(static_cast<double>(rows())) : 1;
      parallel_stages(2 * count, parts, [&](Index step, int part) {
        const Stage& stage = stages_[static_cast<std::size_t>(step < count ? step : 2 * count - 1 - step)];
        const int sharing = stage.is_shared ? parts : 1;
        if (part >= sharing) return;
        const Index begin = stage.begin + part_begin(stage.end - stage.begin, part, sharing);
        const Index end = stage.begin + part_begin(stage.end - stage.begin, part + 1, sharing);
        step < count ? forward(begin, end, stage.is_shared, b.data(), y.data())
                     : backward(begin, end, stage.is_shared, y.data());
      });
      parallel_for(rows(), 2, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i)
          x[i] = column_scale_.empty() ? y[places_[i]] : column_scale_[i] * y[places_[i]];
      });
    });
  }

  [[nodiscard]] bool has_transpose() const noexcept override { return false; }

 private:
  IndexVector order_by_level(const CsrView& A) {
    constexpr Index least_shared_entries = 2048;  // fewer take less time than the threads need to meet
    const ColumnVector level = find_levels(A);
    const Index levels = A.rows == 0 ? 0 : *std::max_element(level.begin(), level.end()) + 1;
    const Csr members = bucket_by_row(levels, A.rows, A.rows, [&](int part, int parts, const auto& emit) {
      for (Index i = part_begin(A.rows, part, parts); i < part_begin(A.rows, part + 1, parts); ++i)
        emit(level[i], i, 0.0);
    });
    for (Index l = 0; l < levels; ++l) {
      const bool is_shared = CsrView(members).length(l) * mean_row_length(A) >= least_shared_entries;
      if (is_shared || stages_.empty() || stages_.back().is_shared)
        stages_.push_back({members.offsets[l], 0, is_shared});
      stages_.back().end = members.offsets[l + 1];
    }
    auto order = IndexVector::uninitialized(A.rows);
    std::copy(members.columns.begin(), members.columns.end(), order.begin());
    return order;
  }

  void forward(Index begin, Index end, bool is_one_level, const double* b, double* y) const {
    const auto finish = [b, y, end, sources = sources_.data(), scale = row_scale_.data()](Index k, double sum) {
      __builtin_prefetch(b + sources[std::min(k + 48, end - 1)]);
      y[k] = (scale != nullptr ? scale[sources[k]] * b[sources[k]] : b[sources[k]]) - sum;
    };
    if (is_one_level) {
      for_row_products(lower_, y, begin, end, finish);
    } else {
      for (Index k = begin; k < end; ++k) finish(k, row_product(lower_, k, y));
    }
  }

  /// Within one level the rows may go in any order, and forwards suits the memory.
  void backward(Index begin, Index end, bool is_one_level, double* y) const {
    const auto finish = [y, inverse = inverse_pivots_.data()](Index k, double sum) {
      y[k] = (y[k] - sum) * inverse[k];
    };
    if (is_one_level) {
      for_row_products(upper_, y, begin, end, finish);
    } else {
      for (Index k = end - 1; k >= begin; --k) finish(k, row_product(upper_, k, y));
    }
  }

  std::vector<Stage> stages_;
  Csr lower_;
  Csr upper_;
  Vector inverse_pivots_;
  ColumnVector sources_;  // the row of b for each row of the schedule
  ColumnVector places_;   // the row of the schedule for each entry of x
  Vector row_scale_;
  Vector column_scale_;
  Scratch<Vector> scratch_;
};

}  // namespace

LinearOperator schedule_by_levels(const IncompleteFactors& parts) {
  return LinearOperator(std::make_shared<LevelSolver>(parts));
}

}  // namespace orthant
