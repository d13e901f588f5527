// The global minimum of a Lipschitz function (Piyavskii; Shubert). Between two samples the function lies above a V with
// slopes of the Lipschitz constant. The piece with the lowest V is split at its tip, and that tip bounds the minimum.
#include <queue>

#include "core/fail.hpp"
#include "smooth/scalar/search.hpp"

namespace orthant::smooth {
namespace {

struct Piece {
  Sample left;
  Sample right;
  double floor;

  friend bool operator<(const Piece& a, const Piece& b) { return a.floor > b.floor; }
};

Piece between(Sample left, Sample right, double lipschitz) {
  const double reach = lipschitz * (right.x - left.x);
  const double rounding = 1e-12 * (std::abs(left.value) + std::abs(right.value) + lipschitz * std::abs(left.x));
  if (std::abs(right.value - left.value) > reach * (1 + 1e-9) + rounding) {
    fail(ErrorCode::invalid_argument, "lipschitz is {}, but the function has a slope of {:.6g} between {} and {}",
         lipschitz, (right.value - left.value) / (right.x - left.x), left.x, right.x);
  }
  return {.left = left, .right = right, .floor = (left.value + right.value - reach) / 2};
}

}  // namespace

Ending branch_and_bound(ScalarSearch& search, Interval interval, double lipschitz) {
  const Sample first = search.sample(interval.lower);
  const Sample last = search.sample(interval.upper);
  Sample best = first.value <= last.value ? first : last;
  search.set_answer(best);
  if (!std::isfinite(first.value + last.value)) return not_finite_here;
  const double scale = lipschitz * (interval.upper - interval.lower);
  std::priority_queue<Piece> pieces;
  pieces.push(between(first, last, lipschitz));
  while (true) {
    const Piece piece = pieces.top();
    const double gap = std::max(best.value - piece.floor, 0.0);
    search.report().gap = gap;
    if (gap <= search.tolerance() * scale) return {Status::converged};
    if (const auto limit = search.limit()) return *limit;

    const double tip = (piece.left.x + piece.right.x) / 2 + (piece.left.value - piece.right.value) / (2 * lipschitz);
    if (!(tip > piece.left.x && tip < piece.right.x))
      return {Status::stalled, "the gap is at rounding level; loosen tolerance"};
    const Sample sample = search.sample(tip);
    if (!std::isfinite(sample.value)) return not_finite_here;
    if (sample.value < best.value) best = sample;
    pieces.pop();
    pieces.push(between(piece.left, sample, lipschitz));
    pieces.push(between(sample, piece.right, lipschitz));
    search.advance(best, gap / scale);
  }
}

}  // namespace orthant::smooth
