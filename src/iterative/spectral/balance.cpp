// Osborne's problem (J. ACM 7, 1960): minimise the Frobenius norm of D^-1 A D, which minimises the departure from
// normality, since the eigenvalues stay. It is convex in l = log D, and its Hessian is a graph Laplacian.
//
// Osborne's own sweeps pass an imbalance on by one row at a time, so they leave a long chain with a drift as it is.
// Here a spanning tree gives the answer at once if A can be made symmetric, and Newton's method does the rest.
#include "iterative/spectral/balance.hpp"

#include <numeric>

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/scalar.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "sparse/components.hpp"
#include "sparse/csr.hpp"
#include "sparse/fill_forecast.hpp"

namespace orthant::spectral {
namespace {

/// A scaling within this logarithm changes no condition number by as much as a digit.
constexpr double negligible_spread = 2;

/// The entries off the diagonal that lie on a cycle, in magnitude and relative to the largest. The others can be made
/// as small as one likes, and have no best size.
SparseMatrix cyclic_part(const SparseMatrix& A, ConstIndexView component) {
  const double unit = unit_scale(kernels::norm_inf(A.values()));
  return SparseMatrix(build_by_rows(A.rows(), A.cols(), mean_row_length(A), [&](Index i, const auto& emit) {
    CsrView(A).for_row(i, [&](Index j, double entry) {
      if (j != i && entry != 0 && component[j] == component[i]) emit(j, unit * std::abs(entry));
    });
  }));
}

/// Gives the two entries of each edge of a spanning forest one magnitude.
Vector along_spanning_forest(const SparseMatrix& C) {
  const CsrView rows(C);
  Vector logarithms(C.rows());
  std::vector<bool> is_reached(static_cast<std::size_t>(C.rows()));
  std::vector<Index> queue;
  const auto reach = [&](Index node) {
    is_reached[static_cast<std::size_t>(node)] = true;
    queue.push_back(node);
  };
  std::size_t next = 0;
  for (Index root = 0; root < C.rows(); ++root) {
    if (!is_reached[static_cast<std::size_t>(root)]) reach(root);
    for (; next < queue.size(); ++next) {
      const Index i = queue[next];
      rows.for_row(i, [&](Index j, double entry) {
        const double mirrored = is_reached[static_cast<std::size_t>(j)] ? 0 : rows.at(j, i);
        if (mirrored == 0) return;
        logarithms[j] = logarithms[i] + (std::log(mirrored) - std::log(entry)) / 2;
        reach(j);
      });
    }
  }
  return logarithms;
}

double norm_after(const SparseMatrix& C, ConstVectorView logarithms) {
  return kernels::norm2(balanced(C, logarithms).values());
}

/// With W the squares of the entries, it solves Laplacian(W + W^T) step = (W 1 - W^T 1) / 2. Where that takes too long,
/// the diagonal stands for the Laplacian, which is Osborne's step for all rows at once.
Vector balancing_step(SparseMatrix W, bool may_factorize) {
  constexpr double grounding = 1e-13;  // removes the constant vector from the null space, and no more
  const Index n = W.rows();
  kernels::scale(unit_scale(kernels::norm_inf(W.values())), W.values());
  kernels::multiply(W.values(), W.values(), W.values());
  const SparseMatrix mirrored = transpose(W);
  const Vector ones(n, 1);
  const Vector outgoing = W * ones;
  const Vector incoming = mirrored * ones;
  Vector degrees(n);
  Vector step(n);
  for (Index i = 0; i < n; ++i) {
    degrees[i] = (outgoing[i] + incoming[i]) * (1 + grounding) + std::numeric_limits<double>::min();
    step[i] = may_factorize ? (outgoing[i] - incoming[i]) / 2 : (outgoing[i] - incoming[i]) / degrees[i] / 2;
  }
  if (!may_factorize) return step;
  const SparseMatrix laplacian = SparseMatrix::from_diagonal(degrees) - (W + mirrored);
  SparseLdlt(laplacian, {.triangle = Triangle::lower,
                         .kind = SymmetricKind::quasi_definite,
                         .regularization = grounding,
                         .max_refinements = 0,
                         .lu_fallback = false})
      .solve_in_place(step);
  return step;
}

/// Far from the minimum a step shrinks the largest entries by only a factor of e, so it is doubled while that helps.
void minimize_norm(const SparseMatrix& C, Vector& logarithms) {
  constexpr int most_steps = 40;
  constexpr int most_changes_of_length = 10;
  constexpr double settled = 0.05;  // a logarithm; the scaling need not be accurate
  constexpr double affordable_flops_per_entry = 1e4;
  const SparseMatrix pattern = C + transpose(C) + SparseMatrix::identity(C.rows());
  const bool may_factorize =
      !exceeds_flops(pattern, affordable_flops_per_entry * static_cast<double>(pattern.nonzeros()));
  double norm = norm_after(C, logarithms);
  for (int done = 0; done < most_steps; ++done) {
    checkpoint();
    const Vector step = balancing_step(balanced(C, logarithms), may_factorize);
    const auto [lowest, highest] = std::minmax_element(step.begin(), step.end());
    if (find_non_finite(step) >= 0 || *highest - *lowest < settled) return;
    const Vector from = logarithms;
    const auto improves = [&](double length) {
      Vector trial = from;
      kernels::axpy(length, step, trial);
      const double trial_norm = norm_after(C, trial);
      if (!(trial_norm < norm)) return false;
      norm = trial_norm;
      logarithms = std::move(trial);
      return true;
    };
    int power = 0;
    while (power < most_changes_of_length && improves(std::ldexp(1.0, power))) ++power;
    for (bool has_improved = power > 0; !has_improved; has_improved = improves(std::ldexp(1.0, power))) {
      if (--power < -most_changes_of_length) return;
    }
  }
}

/// Shifts each component by as little as keeps its entries in the columns of earlier ones from outgrowing the rest.
void join_components(const SparseMatrix& A, ConstIndexView component, Vector& logarithms) {
  const Index n = A.rows();
  const auto logarithm_of = [&](Index i, Index j, double entry) {
    return std::log(std::abs(entry)) + logarithms[j] - logarithms[i];
  };
  double ceiling = -infinity;
  for (Index i = 0; i < n; ++i) {
    CsrView(A).for_row(i, [&](Index j, double entry) {
      if (component[j] == component[i]) ceiling = std::max(ceiling, logarithm_of(i, j, entry));
    });
  }
  if (ceiling == -infinity) return;
  std::vector<Index> rows(static_cast<std::size_t>(n));
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::stable_sort(rows, {}, [&](Index i) { return component[i]; });
  for (auto first = rows.begin(); first != rows.end();) {
    const auto last = std::find_if(first, rows.end(), [&](Index i) { return component[i] != component[*first]; });
    double excess = 0;
    std::for_each(first, last, [&](Index i) {
      CsrView(A).for_row(
          i, [&](Index j, double entry) { excess = std::max(excess, logarithm_of(i, j, entry) - ceiling); });
    });
    std::for_each(first, last, [&](Index i) { logarithms[i] += excess; });
    first = last;
  }
}

}  // namespace

Balance find_balance(const SparseMatrix& A) {
  const Index n = A.rows();
  const IndexVector component = strong_components(A);
  const SparseMatrix C = cyclic_part(A, component);
  Balance balance;
  for (Index i = 0; i < n; ++i) {
    if (CsrView(C).length(i) == 0) balance.isolated_values.push_back(CsrView(A).at(i, i));
  }
  Vector logarithms = along_spanning_forest(C);
  if (!(norm_after(C, logarithms) <= kernels::norm2(C.values()))) kernels::fill(logarithms, 0);
  if (C.nonzeros() > 0) minimize_norm(C, logarithms);
  join_components(A, component, logarithms);
  const auto [lowest, highest] = std::minmax_element(logarithms.begin(), logarithms.end());
  if (n > 0 && *highest - *lowest > negligible_spread) balance.logarithms = std::move(logarithms);
  return balance;
}

SparseMatrix balanced(SparseMatrix A, ConstVectorView logarithms) {
  const CsrView rows(A);
  const VectorView values = A.values();
  parallel_rows(rows, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      for (Index k = rows.offsets[i]; k < rows.offsets[i + 1]; ++k) {
        // In two halves, since the whole factor may overflow where the product does not.
        const double half = std::exp((logarithms[rows.columns[k]] - logarithms[i]) / 2);
        if (values[k] != 0) values[k] = values[k] * half * half;
      }
    }
  });
  return A;
}

void apply_scaling(ConstVectorView logarithms, double power, VectorView real, VectorView imaginary) {
  const auto magnitude = [&](Index i) { return std::hypot(real[i], imaginary.empty() ? 0 : imaginary[i]); };
  double highest = -infinity;
  for (Index i = 0; i < real.size(); ++i) highest = std::max(highest, power * logarithms[i] + std::log(magnitude(i)));
  if (!std::isfinite(highest)) return;
  for (Index i = 0; i < real.size(); ++i) {
    const double size = magnitude(i);
    if (size == 0) continue;
    const double scaled = std::exp(power * logarithms[i] + std::log(size) - highest);
    real[i] = real[i] / size * scaled;
    if (!imaginary.empty()) imaginary[i] = imaginary[i] / size * scaled;
  }
  const double length = std::hypot(kernels::norm2(real), kernels::norm2(imaginary));
  kernels::scale(1 / length, real);
  kernels::scale(1 / length, imaginary);
}

}  // namespace orthant::spectral
