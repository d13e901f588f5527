// The left-looking supernodal factorization: each panel gathers the updates of the earlier panels that reach it, by
// gemm, and is then factorized as a dense block.
//
// Subtrees run one to a thread. Above them the threads share each panel by rows. An exchange of pivots stays inside
// its panel: the rows of earlier panels keep their places, and the solves exchange on the way.
#include "core/blas_scope.hpp"
#include "core/checkpoint.hpp"
#include "core/memory.hpp"
#include "core/pivot_block.hpp"
#include "sparse/csr.hpp"
#include "sparse/ldlt/blocks.hpp"
#include "sparse/ldlt/panels.hpp"
#include "sparse/ldlt/schedule.hpp"
#include "sparse/ldlt/substitution.hpp"

namespace orthant::ldlt {
namespace {

/// An update is computed and scattered in strips of this many rows, which stay in cache between the two.
constexpr Index strip_rows = 384;

/// One thread's scratch space.
struct alignas(64) Worker {
  ColumnVector place;  // of each row in the panel at hand
  ColumnVector targets = ColumnVector(strip_rows);
  Vector scaled = Vector::uninitialized(widest_panel * widest_panel);
  Vector product = Vector::uninitialized(strip_rows * widest_panel);
  Index replaced = 0;
};

class SupernodalNumeric final : public Numeric {
 public:
  SupernodalNumeric(const SparseMatrix& A, Triangle triangle, const Graph& graph, const Elimination& elimination)
      : Numeric(A.rows()),
        upper_(permuted_positions(A, triangle, elimination.step, Triangle::upper)),
        layout_(find_supernodes(graph, elimination)),
        swaps_(A.rows()) {}

  Index factorize(ConstVectorView values, const PivotRule& rule) override {
    prepare();
    values_ = values;
    rule_ = rule;
    const int threads = schedule_.threads;
    reserve_blas_buffers(threads);
    std::vector<NodeRange> left = schedule_.subtrees;
    parallel_steps(std::ssize(left), threads, [&](Index task, int worker) {
      const BlasScope scope(shareable_in_supernodes(infinity));  // of one thread, unless this is the only task
      NodeRange& range = left[static_cast<std::size_t>(task)];
      for (double work = 0; range.begin < range.end && work < step_work; work += layout_.work()[range.begin++])
        factorize_alone(range.begin, workers_[static_cast<std::size_t>(worker)]);
      return range.begin < range.end;
    });
    for (const Index p : schedule_.top) {
      checkpoint();
      factorize_together(p);
    }

    Index replaced = 0;
    for (const Worker& worker : workers_) replaced += worker.replaced;
    return replaced;
  }

  void solve(MatrixView B) const override {
    const Substitution substitution(layout_, entries_, searches() ? swaps_.view() : BasicVectorView<const int>());
    substitution.forward(B);
    for (Index j = 0; j < B.cols(); ++j) divide_by_pivots<double>(diagonal(), subdiagonal_, B.column(j));
    substitution.backward(B);
  }

 private:
  void prepare() {
    if (entries_.empty()) {
      require_memory("the LDL^T factor", static_cast<double>(layout_.entries()) * sizeof(double));
      entries_ = Vector::uninitialized(layout_.entries());
    }
    const int threads = threads_for(std::accumulate(layout_.work().begin(), layout_.work().end(), 0.0) / 64);
    if (schedule_.threads != threads) schedule_ = schedule_tree(layout_.parent(), layout_.work(), threads);
    workers_.resize(static_cast<std::size_t>(threads));
    for (Worker& worker : workers_) {
      if (worker.place.empty()) worker.place = ColumnVector::uninitialized(diagonal_.size());
      worker.replaced = 0;
    }
  }

  Block block_of(const Panel& panel) {
    return {.data = &entries_[panel.offset], .rows = panel.height, .cols = panel.width, .stride = panel.height};
  }
  Pivots pivots_of(const Panel& panel) {
    return Pivots{diagonal_.data(), subdiagonal_.data()}.from(panel.first_column);
  }

  void factorize_alone(Index p, Worker& worker) {
    const Panel& panel = layout_[p];
    assemble(p, 0, panel.height, worker);
    factorize_diagonal_block(panel, worker);
    finish_rows(panel, panel.width, panel.height);
  }

  /// The first task also factorizes the diagonal block, while the other threads still assemble the rows below it.
  void factorize_together(Index p) {
    constexpr double least_shared_work = 4e5;
    const Panel& panel = layout_[p];
    const int threads = layout_.work()[p] < least_shared_work ? 1 : schedule_.threads;
    const Index below = panel.height - panel.width;
    const int shares = threads == 1 ? 1 : static_cast<int>(std::clamp<Index>(below / 128, 1, 3 * Index{threads}));
    const auto share_begin = [&](Index share, int of) {
      return panel.width + part_begin(below, static_cast<int>(share), of);
    };
    parallel_tasks(shares + 1, threads, [&](Index task, int index) {
      const BlasScope serial(0);
      Worker& worker = workers_[static_cast<std::size_t>(index)];
      if (task > 0) {
        assemble(p, share_begin(task - 1, shares), share_begin(task, shares), worker);
        return;
      }
      assemble(p, 0, panel.width, worker);
      factorize_diagonal_block(panel, worker);
    });
    parallel_parts(threads, [&](int part) {
      const BlasScope serial(0);
      finish_rows(panel, share_begin(part, threads), share_begin(part + 1, threads));
    });
  }

  /// Fills the rows from `begin` to `end` of a panel with those of A, less all updates.
  void assemble(Index p, Index begin, Index end, Worker& worker) {
    if (begin == end) return;
    const Panel& panel = layout_[p];
    const Block block = block_of(panel);
    for (Index i = begin; i < end; ++i) worker.place[panel.rows[i]] = static_cast<ColumnIndex>(i);
    const Index first_row = panel.rows[begin];
    const Index last_row = panel.rows[end - 1];
    const bool whole = end - begin == panel.height;
    if (whole) std::fill_n(block.data, panel.height * panel.width, 0.0);
    for (Index j = 0; j < panel.width; ++j) {
      double* column = block.column(j);
      if (!whole) std::fill(column + begin, column + end, 0.0);
      CsrView(upper_).for_row(panel.first_column + j, [&](Index i, double position) {
        if (i >= first_row && i <= last_row) column[worker.place[i]] = values_[static_cast<Index>(position)];
      });
    }
    for (const Update& update : layout_.updates(p)) {
      const Panel& source = layout_[update.source];
      const Index* first = source.rows + update.begin;
      const Index* last = source.rows + source.height;
      if (!whole) {
        first = std::lower_bound(first, last, first_row);
        last = std::upper_bound(first, last, last_row);
      }
      if (first != last) apply_update(update, first - source.rows, last - source.rows, panel, worker);
    }
  }

  /// Subtracts L(rows, :) D L(update's rows, :)^T from the panel, for the source's rows from `begin` to `end`.
  void apply_update(const Update& update, Index begin, Index end, const Panel& panel, Worker& worker) {
    const Panel& source = layout_[update.source];
    const Block L = block_of(source);
    const Block scaled = times_pivots(L.row_range(update.begin, update.end), pivots_of(source), worker.scaled.data());
    const Index* columns = source.rows + update.begin;
    const Block target = block_of(panel);

    const Index first_place = worker.place[source.rows[begin]];
    const bool rows_adjoin = worker.place[source.rows[end - 1]] - first_place == end - 1 - begin;
    if (rows_adjoin && columns[scaled.rows - 1] - columns[0] == scaled.rows - 1) {
      subtract_outer(L.row_range(begin, end), scaled,
                     target.part(first_place, columns[0] - panel.first_column, end - begin, scaled.rows));
      return;
    }
    for (; begin < end; begin += strip_rows) {
      const Index count = std::min(strip_rows, end - begin);
      const Block product{.data = worker.product.data(), .rows = count, .cols = scaled.rows, .stride = count};
      subtract_outer(L.row_range(begin, begin + count), scaled, product, true);
      ColumnIndex* targets = worker.targets.data();
      for (Index i = 0; i < count; ++i) targets[i] = worker.place[source.rows[begin + i]];
      for (Index j = 0; j < product.cols; ++j) {
        double* to = target.column(columns[j] - panel.first_column);
        const double* from = product.column(j);
        for (Index i = std::max<Index>(update.begin + j - begin, 0); i < count; ++i) to[targets[i]] += from[i];
      }
    }
  }

  [[nodiscard]] bool searches() const { return rule_.mode == PivotRule::Mode::searching; }

  void factorize_diagonal_block(const Panel& panel, Worker& worker) {
    const Block top = block_of(panel).row_range(0, panel.width);
    double* scratch = worker.scaled.data();
    worker.replaced +=
        searches() ? factorize_with_search(top, pivots_of(panel), &swaps_[panel.first_column], rule_.floor, scratch)
                   : factorize_in_order(top, pivots_of(panel), rule_, panel.first_column, scratch);
  }

  void finish_rows(const Panel& panel, Index begin, Index end) {
    const Block rows = block_of(panel).row_range(begin, end);
    for (Index j = 0; searches() && j < panel.width; ++j) {
      const Index other = std::abs(swaps_[panel.first_column + j]) - 1;
      if (other != j) std::swap_ranges(rows.column(j), rows.column(j) + rows.rows, rows.column(other));
    }
    eliminate_below(block_of(panel).row_range(0, panel.width), pivots_of(panel), rows);
  }

  Csr upper_;
  PanelLayout layout_;
  Schedule schedule_;
  std::vector<Worker> workers_;
  Vector entries_;
  BasicVector<int> swaps_;

  // Of the factorization in progress.
  ConstVectorView values_;
  PivotRule rule_;
};

}  // namespace

std::unique_ptr<Numeric> make_supernodal(const SparseMatrix& A, Triangle triangle, const Graph& graph,
                                         const Elimination& elimination) {
  return std::make_unique<SupernodalNumeric>(A, triangle, graph, elimination);
}

}  // namespace orthant::ldlt
