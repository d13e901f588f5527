// Unsymmetric eigenproblems whose spectrum is known, and linear systems with penalty rows.
#include "orthant/orthant.hpp"
#include "robustness/properties.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using Spectrum = std::vector<std::complex<double>>;

struct KnownSpectrum {
  Matrix A;
  Spectrum values;

  /// Blocks of order 2, each with a conjugate pair.
  static KnownSpectrum of_pairs(const Spectrum& upper_half) {
    const Index n = 2 * std::ssize(upper_half);
    KnownSpectrum made{Matrix(n, n), {}};
    for (const std::complex<double> value : upper_half) {
      const Index k = std::ssize(made.values);
      made.A(k, k) = made.A(k + 1, k + 1) = value.real();
      made.A(k + 1, k) = -(made.A(k, k + 1) = value.imag());
      made.values.insert(made.values.end(), {value, std::conj(value)});
    }
    return made;
  }

  /// Adds `factor` times row j to row i, and undoes that in the columns.
  void shear(Index i, Index j, double factor) {
    for (Index k = 0; k < A.rows() && i != j; ++k) A(i, k) += factor * A(j, k);
    for (Index k = 0; k < A.rows() && i != j; ++k) A(k, j) -= factor * A(k, i);
  }

  void rotate(Index i, Index j, double angle) {
    shear(i, j, -std::tan(angle / 2));
    shear(j, i, std::sin(angle));
    shear(i, j, -std::tan(angle / 2));
  }

  void change_units(Draw& draw, double digits) {
    for (Index i = 0; i < A.rows(); ++i) {
      const double unit = std::pow(10.0, draw.uniform(0, digits));
      for (Index k = 0; k < A.rows(); ++k) {
        A(i, k) *= unit;
        A(k, i) /= unit;
      }
    }
  }
};

/// A chain with a drift, or scattered pairs, seen through shears, rotations or other units.
KnownSpectrum transformed_spectrum(Draw& draw) {
  const Index n = 2 * (30 + draw.below(20));
  KnownSpectrum made{Matrix(n, n), {}};
  const bool is_chain = draw.chance(0.5);
  if (is_chain) {
    const double drift = draw.uniform(0, 0.8);
    for (Index i = 0; i < n; ++i) {
      made.A(i, i) = 2;
      if (i > 0) made.A(i, i - 1) = -1 - drift;
      if (i > 0) made.A(i - 1, i) = -1 + drift;
      const double angle = std::numbers::pi * static_cast<double>(i + 1) / static_cast<double>(n + 1);
      made.values.emplace_back(2 - 2 * std::sqrt(1 - drift * drift) * std::cos(angle));
    }
  } else {
    Spectrum half;
    for (Index k = 0; k < n / 2; ++k) half.emplace_back(draw.uniform(1, 5), draw.uniform(0, 1));
    made = KnownSpectrum::of_pairs(half);
  }
  const Index view = draw.below(4);
  for (Index k = 0; k < n && view == 1; ++k) made.shear(draw.below(n), draw.below(n), draw.uniform(-2, 2));
  for (Index k = 0; k < n && view >= 2; ++k) made.rotate(draw.below(n), draw.below(n), draw.uniform(-1, 1));
  if (view == 3) made.change_units(draw, 8);
  draw.story += std::string(is_chain ? "chain" : "pairs") + " in view " + std::to_string(view) + "; ";
  return made;
}

KnownSpectrum spirals_and_one_unstable_mode(Draw& draw) {
  Spectrum half{{0.02, draw.uniform(5, 45)}};
  for (Index k = 30 + draw.below(30); k > 0; --k) half.emplace_back(-draw.uniform(0.05, 1.5), draw.uniform(1, 50));
  KnownSpectrum made = KnownSpectrum::of_pairs(half);
  const Index n = made.A.rows();
  for (Index k = draw.among({Index{0}, n}); k > 0; --k) made.rotate(draw.below(n), draw.below(n), draw.uniform(-1, 1));
  return made;
}

/// Each value has to be within its bound of the true one of its rank, so a missed value shows too.
Trial judged(const KnownSpectrum& known, const Eigenpairs& pairs, Which which) {
  const auto score = [&](std::complex<double> value) {
    return which == Which::magnitude ? std::abs(value) : (which == Which::largest ? value.real() : -value.real());
  };
  Spectrum wanted = known.values;
  std::ranges::sort(wanted, std::greater(), score);
  double error = pairs.values.empty() ? inf : 0;
  for (Index k = 0; k < pairs.values.size(); ++k) {
    const std::complex<double> truth = wanted[static_cast<std::size_t>(k)];
    const double miss =
        std::hypot(pairs.values[k] - truth.real(), std::abs(pairs.imaginary_parts[k]) - std::abs(truth.imag()));
    const double bound = pairs.report.converged() ? pairs.report.error_bounds[k] : 0;
    error = std::max(error, miss / (1e-6 * std::abs(truth) + bound));
  }
  return {pairs.report, error};
}

enum class Form { automatic, krylov_schur, without_transpose };

void judge_eigs(const std::string& family, KnownSpectrum (*make)(Draw&), std::array<double, 3> least_shares) {
  for (const auto& [form, name] : {std::pair(Form::automatic, "auto"), std::pair(Form::krylov_schur, "krylov_schur"),
                                   std::pair(Form::without_transpose, "operator")}) {
    judge_method(family + ", " + name,
                 {.least_share = least_shares[static_cast<std::size_t>(form)],
                  .most_disowned = form == Form::krylov_schur ? 0.2 : 0.02,
                  .usual_count = 8},
                 [&, form = form](Draw& draw) {
                   const KnownSpectrum known = make(draw);
                   const SparseMatrix A = SparseMatrix::from_dense(known.A);
                   const EigsOptions options{
                       .count = 1 + draw.below(3),
                       .which = make == transformed_spectrum ? static_cast<Which>(draw.below(3)) : Which::largest,
                       .method = form == Form::krylov_schur ? EigenMethod::krylov_schur : EigenMethod::automatic,
                       .max_iterations = form == Form::krylov_schur ? std::optional<Index>(300) : std::nullopt};
                   const LinearOperator action(A.rows(), A.cols(),
                                               [&](ConstVectorView x, VectorView y) { A.apply(x, y); });
                   return judged(known, form == Form::without_transpose ? eigs(action, options) : eigs(A, options),
                                 options.which);
                 });
  }
}

}  // namespace

TEST_CASE("property: similarity transforms of a known spectrum") {
  judge_eigs("similarity", transformed_spectrum, {0.6, 0.6, 0.5});
}

TEST_CASE("property: lightly damped spirals beside one unstable mode") {
  judge_eigs("spirals", spirals_and_one_unstable_mode, {1, 0.25, 1});
}

TEST_CASE("property: penalty rows") {
  using enum SolveMethod;
  for (const auto& [method, name] : {std::pair(cg, "cg"), std::pair(minres, "minres"), std::pair(gmres, "gmres"),
                                     std::pair(fgmres, "fgmres"), std::pair(bicgstab, "bicgstab")}) {
    judge_method(std::string("penalty rows, ") + name, {0.99}, [&, method = method](Draw& draw) {
      const SparseMatrix plain =
          draw.chance(0.5) ? gallery::poisson2d(5 + draw.below(12)) : gallery::poisson3d(3 + draw.below(5));
      const Index n = plain.rows();
      const double penalty = std::pow(10.0, draw.uniform(6, 30));
      Vector diagonal(n);
      for (Index k = 1 + draw.below(n / 4); k > 0; --k) diagonal[draw.below(n)] = penalty;
      const SparseMatrix A = plain + SparseMatrix::from_diagonal(diagonal);
      const Vector planted = draw.uniform_vector(n);
      const Preconditioner preconditioner =
          draw.among({Preconditioner::automatic, Preconditioner::jacobi, Preconditioner::amg, Preconditioner::ic});
      draw.story += "preconditioner " + std::to_string(static_cast<int>(preconditioner)) + "; ";
      const auto [x, report] = solve(A, times(A, planted), {.method = method, .preconditioner = preconditioner});
      return Trial{report, distance(x, planted) / 1e-5};
    });
  }
}
