// The cases of orthant-bench. Each makes its own input, at any size, and checks its answer in plain loops.
#pragma once

#include <cmath>
#include <functional>

#include "core/stopwatch.hpp"
#include "core/team.hpp"
#include "orthant/linear/least_squares.hpp"
#include "orthant/linear/solve.hpp"
#include "orthant/models/fit.hpp"
#include "orthant/models/kmeans.hpp"

namespace orthant::bench {

/// The library of one machine, or that for clusters.
struct Solvers {
  std::function<Solution(const SparseMatrix&, ConstVectorView, const SolveOptions&)> solve;
  std::function<LeastSquaresSolution(ConstMatrixView, ConstVectorView)> least_squares;
  std::function<Fit(ModelKind, ConstMatrixView, ConstVectorView, const FitOptions&)> fit;
  std::function<KmeansFit(ConstMatrixView, const KmeansOptions&)> fit_kmeans;
};

struct Measurement {
  Index dimension = 0;
  Vector times;
  Index iterations = 0;
  double error = 0;
};

struct Setting {
  const Solvers& solvers;
  Team team;
  double size = 1;  ///< A multiple of the standard work.
  Index repeats = 1;

  /// For work that grows like the dimension to this power.
  [[nodiscard]] Index dimension(double standard, double power = 1) const {
    return std::max<Index>(std::llround(standard * std::pow(size, 1 / power)), 8);
  }

  /// The time of work() on the slowest rank, and error_of(its last answer).
  [[nodiscard]] Measurement time(Index dimension, const auto& work, const auto& error_of) const {
    Measurement found{.dimension = dimension, .times = Vector(repeats)};
    for (Index k = 0; k < repeats; ++k) {
      static_cast<void>(team.sum(0));  // a common start
      const Stopwatch clock;
      const auto answer = work();
      found.times[k] = team.max(clock.seconds());
      if (k + 1 < repeats) continue;
      found.error = error_of(answer);
      if constexpr (requires { answer.report; }) found.iterations = answer.report.iterations;
    }
    return found;
  }
};

struct Case {
  std::string_view name;
  std::string_view work;  ///< At size 1.
  double largest_error;
  Measurement (*run)(const Setting&);
};

/// Those that run on ranks too.
[[nodiscard]] std::vector<Case> partitioned_cases();
[[nodiscard]] std::vector<Case> one_machine_cases();

}  // namespace orthant::bench
