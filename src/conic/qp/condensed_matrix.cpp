#include "conic/qp/condensed_matrix.hpp"

#include "core/blas_scope.hpp"
#include "core/kernels.hpp"
#include "orthant/dense/blas.hpp"

namespace orthant::qp {
namespace {

/// How many flops syrk does in the time of one in a sparse loop.
constexpr double dense_speedup = 16;
constexpr Index strip_columns = 192;

}  // namespace

CondensedMatrix::CondensedMatrix(const Program& program, const SparseMatrix& columns, Index longest_column)
    : place_(program.n(), -1), weights_(program.n()) {
  const CsrView Q(program.Q);
  const CsrView by_column(columns);
  for (Index j = 0; j < program.n(); ++j) {
    const bool is_separable = Q.length(j) == 0 || (Q.length(j) == 1 && Q.columns[Q.offsets[j]] == j);
    const Index length = by_column.length(j);
    if (is_separable && length <= longest_column) {
      work_ += static_cast<double>(length * (length + 1));
    } else {
      place_[j] = static_cast<ColumnIndex>(staying_.size());
      staying_.push_back(j);
    }
  }
  const auto m = static_cast<double>(program.m());
  const double dense_work = static_cast<double>(program.n() - std::ssize(staying_)) * m * (m / dense_speedup + 2);
  is_dense_ = dense_work < work_;
  work_ = std::min(work_, dense_work);
  build_pattern(program, by_column);
}

void CondensedMatrix::build_pattern(const Program& program, const CsrView& columns) {
  const Index first_row = std::ssize(staying_);
  const Index size = first_row + program.m();
  Csr pattern = start_csr(size, size);
  std::vector<ColumnIndex> found;
  const auto close_row = [&](Index row, std::size_t begin) {
    found.push_back(static_cast<ColumnIndex>(row));
    pattern.offsets[row + 1] = static_cast<Index>(found.size() - begin);
  };
  for (Index p = 0; p < first_row; ++p) {
    const std::size_t begin = found.size();
    CsrView(program.Q).for_row(staying()[p], [&](Index j, double /*entry*/) {
      if (j < staying()[p] && place_[j] >= 0) found.push_back(place_[j]);
    });
    close_row(p, begin);
  }
  const CsrView A(program.A);
  IndexVector seen_in(A.rows, -1);
  for (Index i = 0; i < A.rows; ++i) {
    const std::size_t begin = found.size();
    A.for_row(i, [&](Index j, double /*entry*/) {
      if (place_[j] >= 0) found.push_back(place_[j]);
      if (place_[j] >= 0 || is_dense_) return;
      for (const ColumnIndex* k = columns.columns + columns.offsets[j]; *k < i; ++k) {
        if (std::exchange(seen_in[*k], i) != i) found.push_back(static_cast<ColumnIndex>(first_row + *k));
      }
    });
    for (Index k = 0; is_dense_ && k < i; ++k) found.push_back(static_cast<ColumnIndex>(first_row + k));
    if (!is_dense_) std::sort(found.begin() + static_cast<Index>(begin), found.end());
    close_row(first_row + i, begin);
  }
  allocate_entries(pattern);
  std::copy(found.begin(), found.end(), pattern.columns.begin());
  kernels::fill(pattern.values, 0);
  lower_ = SparseMatrix(std::move(pattern));
}

void CondensedMatrix::sum_dense_products(const CsrView& columns) {
  const Index m = lower_.rows() - std::ssize(staying_);
  const int parts = threads_for(work_);
  if (products_.cols() != m * parts) {
    products_ = Matrix::uninitialized(m, m * parts);
    strips_ = Matrix::uninitialized(m, strip_columns * parts);
  }
  reserve_blas_buffers(parts);
  parallel_parts(parts, [&](int part) {
    const MatrixView strip = strips_.block(0, strip_columns * part, m, strip_columns);
    const MatrixView product = products_.block(0, m * part, m, m);
    std::fill_n(product.data(), m * m, 0.0);
    for (Index j = columns.first_row(part, parts), end = columns.first_row(part + 1, parts); j < end;) {
      Index used = 0;
      for (; j < end && used < strip_columns; ++j) {
        if (place_[j] >= 0) continue;
        double* column = &strip(0, used++);
        std::fill_n(column, m, 0.0);
        columns.for_row(j, [column, root = std::sqrt(weights_[j])](Index i, double a) { column[i] = root * a; });
      }
      blas::syrk(1.0, strip.block(0, 0, m, used), 1.0, product, Triangle::upper);
    }
  });
  const VectorView all = products_.values();
  for (int part = 1; part < parts; ++part) kernels::axpy(1, all.segment(m * m * part, m * m), all.segment(0, m * m));
}

void CondensedMatrix::assemble_row(Index i, const CsrView& A, const CsrView& columns, double* sums) {
  const Index first_row = std::ssize(staying_);
  const CsrView pattern(lower_);
  double* values = lower_.values().data();
  Index next = pattern.offsets[first_row + i];
  if (!is_dense_ || first_row > 0) {
    A.for_row(i, [&](Index j, double entry) {
      if (place_[j] >= 0) values[next++] = entry;
      if (place_[j] >= 0 || is_dense_) return;
      const double factor = entry * weights_[j];
      for (Index p = columns.offsets[j]; columns.columns[p] < i; ++p)
        sums[columns.columns[p]] += factor * columns.values[p];
      sums[i] += factor * entry;
    });
  }
  if (is_dense_) sums = &products_(0, i);
  for (const Index end = pattern.offsets[first_row + i + 1]; next < end; ++next)
    values[next] = -std::exchange(sums[pattern.columns[next] - first_row], 0);
}

void CondensedMatrix::assemble(const Program& program, const SparseMatrix& columns, ConstVectorView diagonal) {
  const CsrView Q(program.Q);
  const CsrView A(program.A);
  const CsrView by_column(columns);
  const CsrView pattern(lower_);
  double* values = lower_.values().data();
  parallel_for(program.n(), 4, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      if (place_[j] < 0) {
        weights_[j] = 1 / (diagonal[j] + (Q.length(j) > 0 ? std::max(Q.values[Q.offsets[j]], 0.0) : 0));
        continue;
      }
      Index next = pattern.offsets[place_[j]];
      double pivot = diagonal[j];
      Q.for_row(j, [&](Index other, double entry) {
        if (other < j && place_[other] >= 0) values[next++] = entry;
        if (other == j) pivot += entry;
      });
      values[next] = pivot;
    }
  });
  if (is_dense_) sum_dense_products(by_column);
  const int workers = threads_for(work_ / 2);
  if (sums_.cols() < workers) sums_ = Matrix(A.rows + 8, workers);
  const int shares = workers == 1 ? 1 : 8 * workers;
  parallel_tasks(shares, workers, [&](Index task, int worker) {
    const int share = shares - 1 - static_cast<int>(task);  // the last rows are the longest
    for (Index i = A.first_row(share, shares), end = A.first_row(share + 1, shares); i < end; ++i) {
      assemble_row(i, A, by_column, &sums_(0, worker));
      values[pattern.offsets[std::ssize(staying_) + i + 1] - 1] -= diagonal[program.n() + i];
    }
  });
}

}  // namespace orthant::qp
