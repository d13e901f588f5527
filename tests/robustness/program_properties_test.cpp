// LPs and QPs with a planted optimum, whose variables have wide ranges and thin margins.
#include "orthant/orthant.hpp"
#include "robustness/properties.hpp"
#include "support/programs.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// Trades, each of which buys and sells the same amount for a margin of 2^-k, beside a small program with whole
/// numbers. All data are exact, and so is the optimum.
struct Market {
  QuadraticProgram program;
  double optimum;

  static Market from(Draw& draw, bool is_linear) {
    const Index n = 1 + draw.below(8);
    const Index m = draw.below(6);
    const PlantedProgram small = planted_program(draw, n, m, is_linear ? 0 : n / 2);
    const Index trades = 1 + draw.below(3);
    Market made{{}, testing::objective_at(small.program, small.x)};
    const auto extended = [](const Vector& given, Index size, double filler) {
      Vector all(size, filler);
      std::ranges::copy(given, all.begin());
      return all;
    };
    const Index size = n + 2 * trades;
    Matrix A(m + 2 * trades, size);
    Matrix Q(size, size);
    const Matrix small_a = small.program.A.to_dense();
    const Matrix small_q = small.program.Q.to_dense();
    for (Index j = 0; j < n; ++j) {
      for (Index i = 0; i < small_a.rows(); ++i) A(i, j) = small_a(i, j);
      for (Index i = 0; i < small_q.rows(); ++i) Q(i, j) = small_q(i, j);
    }
    QuadraticProgram& all = made.program;
    all = {.c = extended(small.program.c, size, 0),
           .constant = small.program.constant,
           .row_lower = extended(small.program.row_lower, A.rows(), -inf),
           .row_upper = extended(small.program.row_upper, A.rows(), inf),
           .lower = extended(small.program.lower, size, 0),
           .upper = extended(small.program.upper, size, inf)};
    for (Index k = 0; k < trades; ++k) {
      const Index buy = n + 2 * k;
      const Index sell = buy + 1;
      const int digits = 10 + static_cast<int>(draw.below(22));
      const double margin = std::ldexp(draw.among({1.0, 1.0, -1.0}), -digits);
      const double range = std::ldexp(1.0, digits + static_cast<int>(draw.below(6)));
      all.c[buy] = 1;
      all.c[sell] = -1 - margin;
      A(m + 2 * k, sell) = -(A(m + 2 * k, buy) = 1);
      all.row_lower[m + 2 * k] = 0;
      // The limit is a bound on either variable, or a row.
      const Index place = draw.below(3);
      A(m + 2 * k + 1, sell) = 1;
      (place == 2 ? all.row_upper[m + 2 * k + 1] : all.upper[buy + place]) = range;
      made.optimum -= std::max(margin, 0.0) * range;
      draw.story += "margin 2^-" + std::to_string(digits) + " in place " + std::to_string(place) + "; ";
    }
    all.A = A;
    all.Q = Q;
    return made;
  }
};

}  // namespace

TEST_CASE("property: thin margins across wide ranges") {
  using enum QpMethod;
  for (const auto& [method, name] : {std::pair(automatic, "auto"), std::pair(interior_point, "interior_point"),
                                     std::pair(active_set, "active_set")}) {
    for (const bool is_linear : {true, false}) {
      judge_method(
          std::string(is_linear ? "LP, " : "QP, ") + name,
          {.least_share = method == active_set ? 0.7 : 0.98, .usual_count = 100}, [&, method = method](Draw& draw) {
            const Market market = Market::from(draw, is_linear);
            const auto [x, report] = optimize(market.program, {.method = method});
            // The tolerance leaves room for the rounding of terms as large as the ranges.
            const double allowed = 1e-6 * (1 + std::abs(market.optimum)) + 1e-13 * two_norm(x);
            return Trial{report, std::abs(testing::objective_at(market.program, x) - market.optimum) / allowed};
          });
    }
  }
}
