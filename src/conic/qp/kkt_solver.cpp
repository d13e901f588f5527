#include "conic/qp/kkt_solver.hpp"

#include "core/kernels.hpp"
#include "sparse/matrix_vector.hpp"
#include "sparse/properties.hpp"

namespace orthant::qp {
namespace {

/// Eliminating a column of length k fills k^2 / 2 places, and keeping it adds a row to the factor. This finds the
/// length at which the sum of both is least.
Index longest_sparse_column(const CsrView& columns, Index m) {
  IndexVector count(m + 1);
  for (Index j = 0; j < columns.rows; ++j) ++count[columns.length(j)];
  Vector fill(m + 1);
  for (Index k = 1; k <= m; ++k) fill[k] = fill[k - 1] + static_cast<double>(count[k] * k) * static_cast<double>(k) / 2;
  const auto rows = static_cast<double>(m);
  Index best = m;
  double least = infinity;
  double kept = 0;
  for (Index k = m; k >= std::min<Index>(m, 12); --k) {
    const double entries = std::min(fill[k], rows * rows / 2) + kept * rows / 2;
    if (entries < least) {
      least = entries;
      best = k;
    }
    kept += static_cast<double>(count[k]);
  }
  return best;
}

/// Dense kernels take over in long columns, so flops beyond a few dozen for each entry of L come cheaper.
double factorization_work(const FactorCost& cost) { return std::min(cost.flops, 30 * cost.nonzeros + cost.flops / 12); }

/// Calls finish(i, row i of A times x), in parallel.
void for_products(const CsrView& A, const double* x, const auto& finish) {
  parallel_rows(A, [&](Index begin, Index end) { for_row_products(A, x, begin, end, finish); });
}

}  // namespace

void KktSolver::load(const Program& program) {
  program_ = &program;
  SparseMatrix columns = transpose(program.A);
  const bool is_known = matrix_ && same_pattern(columns, columns_) && same_pattern(program.Q, last_q_);
  columns_ = std::move(columns);
  if (is_known) return;
  matrix_.reset();
  last_q_ = program.Q;
  analyze();
  ++analyses_;
}

// An iteration factorizes once and solves about three times.
double KktSolver::Form::work() const {
  return matrix.work() + factorization_work(symbolic.cost) + 24 * symbolic.cost.nonzeros;
}

// The normal equations come first. The whole matrix is analysed too only if that is cheap beside the factorizations.
void KktSolver::analyze() {
  const Program& program = *program_;
  constexpr double uses = 4;
  constexpr double supernodal_from = 25;  // below the usual 40 flops per entry, as setting up pays back many times
  const auto form_with = [&](Index longest_column) {
    CondensedMatrix matrix(program, columns_, longest_column);
    Graph graph(matrix.lower(), Triangle::lower);
    Elimination symbolic = analyze_symmetric(matrix.lower(), graph, {.triangle = Triangle::lower}, uses);
    return Form{.matrix = std::move(matrix), .graph = std::move(graph), .symbolic = std::move(symbolic)};
  };
  Form form = form_with(kind_ == Kind::convex ? longest_sparse_column(columns_, program.m()) : -1);
  const Index size = program.n() + program.m();
  const Index lower_entries = program.A.nonzeros() + program.Q.nonzeros() / 2 + size;
  const auto entries = static_cast<double>(lower_entries);
  if (form.matrix.staying().size() < program.n() && form.work() > 400 * entries) {
    Form whole = form_with(-1);
    if (whole.work() < 0.7 * form.work()) form = std::move(whole);
  }
  factor_ = ldlt::prepare(form.matrix.lower(), Triangle::lower, form.graph, std::move(form.symbolic), supernodal_from);

  const ConstIndexView staying = form.matrix.staying();
  unknowns_ = factor_.order;
  for (Index& k : unknowns_) k = k < staying.size() ? staying[k] : program.n() + k - staying.size();
  for (Vector* vector : {&diagonal_, &regularized_, &residual_}) *vector = Vector(size);
  for (Vector* vector : {&replacements_, &thresholds_, &permuted_}) *vector = Vector(unknowns_.size());
  corrections_.clear();
  images_.clear();
  matrix_ = std::make_unique<CondensedMatrix>(std::move(form.matrix));
}

double KktSolver::factorization_cost() const {
  const FactorCost& cost = factor_.cost;
  const double factorization = matrix_->work() + factorization_work(cost);
  return factorization / (4 * (cost.nonzeros + static_cast<double>(columns_.nonzeros() + 8 * diagonal_.size())));
}

bool KktSolver::factorize(ConstVectorView diagonal, Regularization regularization) {
  const Index n = program_->n();
  kernels::copy(diagonal, diagonal_);
  for (Index k = 0; k < diagonal.size(); ++k)
    regularized_[k] = diagonal[k] + (k < n ? regularization.primal : regularization.dual);
  matrix_->assemble(*program_, columns_, regularized_);
  const CsrView lower(matrix_->lower());
  for (Index k = 0; k < unknowns_.size(); ++k) {
    const double size = std::abs(lower.values[lower.offsets[factor_.order[k] + 1] - 1]);
    // A pivot that cancellation has destroyed is lifted to just above its rounding error. Refinement makes up for it.
    thresholds_[k] = epsilon * size;
    replacements_[k] = (unknowns_[k] < n ? 1e-13 : -1e-13) * size;
  }
  using Mode = ldlt::PivotRule::Mode;
  factor_.numeric->factorize(matrix_->lower().values(),
                             {.mode = kind_ == Kind::nonconvex ? Mode::any_sign : Mode::known_signs,
                              .replacements = replacements_,
                              .thresholds = thresholds_});
  return factor_.numeric->is_finite();
}

Index KktSolver::negative_pivots() const {
  Index count = 0;
  for (Index k = 0; k < unknowns_.size(); ++k) count += factor_.numeric->diagonal()(k) < 0 ? 1 : 0;
  return count;
}

void KktSolver::solve(ConstVectorView b, VectorView x) {
  const Index n = program_->n();
  const ConstVectorView weights = matrix_->weights();
  const bool is_condensed = matrix_->staying().size() < n;
  if (is_condensed) {
    kernels::multiply(weights, b.segment(0, n), x.segment(0, n));
    for_products(program_->A, x.data(), [&](Index i, double product) { x[n + i] = b[n + i] - product; });
    for (const Index j : matrix_->staying()) x[j] = b[j];
  }
  const double* condensed = is_condensed ? x.data() : b.data();
  parallel_for(unknowns_.size(), 2, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) permuted_[k] = condensed[unknowns_[k]];
  });
  factor_.numeric->solve(as_column(permuted_));
  for (Index k = 0; k < unknowns_.size(); ++k) x[unknowns_[k]] = permuted_[k];
  if (!is_condensed) return;
  for_products(columns_, x.data() + n, [&](Index j, double product) {
    if (weights[j] != 0) x[j] = weights[j] * (b[j] - product);
  });
}

void KktSolver::multiply(ConstVectorView x, VectorView product) {
  const Index n = program_->n();
  for_products(columns_, x.data() + n, [&](Index j, double sum) { product[j] = sum + diagonal_[j] * x[j]; });
  if (!program_->is_linear()) for_products(program_->Q, x.data(), [&](Index j, double sum) { product[j] += sum; });
  for_products(program_->A, x.data(), [&](Index i, double sum) { product[n + i] = sum - diagonal_[n + i] * x[n + i]; });
}

// The generalised conjugate residual method (Eisenstat, Elman and Schultz). Unlike plain refinement it never gets
// worse, and it removes the few slow components that regularisation and replaced pivots leave.
KktSolver::Refinement KktSolver::refine(ConstVectorView b, VectorView x, ConstVectorView allowed, int max_steps) {
  multiply(x, residual_);
  for (Index k = 0; k < b.size(); ++k) residual_[k] = (b[k] - residual_[k]) / allowed[k];
  Refinement done{.error = kernels::norm_inf(residual_)};
  for (int idle_steps = 0; done.error > 1 && done.steps < max_steps && idle_steps < 2; ++done.steps) {
    const auto step = static_cast<std::size_t>(done.steps);
    if (step == images_.size()) {
      corrections_.push_back(Vector::uninitialized(b.size()));
      images_.push_back(Vector::uninitialized(b.size()));
    }
    Vector& correction = corrections_[step];
    Vector& image = images_[step];
    kernels::multiply(allowed, residual_, image);
    solve(image, correction);
    multiply(correction, image);
    for (Index k = 0; k < b.size(); ++k) image[k] /= allowed[k];
    const double full_length = kernels::norm2(image);
    for (std::size_t earlier = 0; earlier < step; ++earlier) {
      const double overlap = kernels::dot(images_[earlier], image);
      kernels::axpy(-overlap, images_[earlier], image);
      kernels::axpy(-overlap, corrections_[earlier], correction);
    }
    const double length = kernels::norm2(image);
    const double before = kernels::norm2(residual_);
    if (!(length > 1e-8 * std::max(full_length, before)) || !std::isfinite(length)) break;
    kernels::scale(1 / length, image);
    kernels::scale(1 / length, correction);
    const double share = kernels::dot(image, residual_);
    kernels::axpy(share, correction, x);
    kernels::axpy(-share, image, residual_);
    done.error = kernels::norm_inf(residual_);
    idle_steps += kernels::norm2(residual_) > 0.8 * before ? 1 : 0;
  }
  return done;
}

}  // namespace orthant::qp
