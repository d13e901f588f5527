// Two equal values say nothing of the side on which a minimum lies, so a method that narrows an interval can close in
// on any point of a flat stretch. Such a stretch is searched for a lower point.
#include <algorithm>

#include "smooth/line_search.hpp"
#include "smooth/scalar/search.hpp"

namespace orthant::smooth {
namespace {

/// Rounding levels a smooth minimum over about 1e-6 of its interval, and a quartic one over 1e-3.
constexpr double flat_share = 1e-2;
/// The stretch is cut into at most this many parts. A well that is narrower than one can be missed.
constexpr int finest_cut = 512;
/// Each return to a well narrows it to two of this many parts.
constexpr int rim_cut = 16;

/// What the samples so far show around the answer.
struct Surroundings {
  Interval level;       ///< Spans the samples that are as high as the answer, with no higher one between.
  Interval unexplored;  ///< Reaches to the next higher sample, or to the end, on either side.
  Sample lowest;
  std::optional<Interval> well;  ///< Around a lower sample.
};

Surroundings survey(ScalarSearch& search, Interval interval) {
  const Sample answer = search.answer();
  const double noise = noise_in(answer.value);
  std::vector<Sample>& samples = search.heights();
  std::erase_if(samples, [&](Sample sample) { return sample.x < interval.lower || sample.x > interval.upper; });
  Surroundings found{.level = {answer.x, answer.x}, .unexplored = interval, .lowest = answer, .well = {}};
  Sample& lowest = found.lowest;
  for (const Sample sample : samples) {
    if (sample.value < lowest.value) lowest = sample;
    if (!(sample.value > answer.value + noise)) continue;
    if (sample.x < answer.x) found.unexplored.lower = std::max(found.unexplored.lower, sample.x);
    if (sample.x > answer.x) found.unexplored.upper = std::min(found.unexplored.upper, sample.x);
  }
  Interval around_lowest = interval;
  for (const Sample sample : samples) {
    if (sample.x < lowest.x) around_lowest.lower = std::max(around_lowest.lower, sample.x);
    if (sample.x > lowest.x) around_lowest.upper = std::min(around_lowest.upper, sample.x);
    if (sample.x < found.unexplored.lower || sample.x > found.unexplored.upper) continue;
    if (std::abs(sample.value - answer.value) <= noise)
      found.level = {std::min(found.level.lower, sample.x), std::max(found.level.upper, sample.x)};
  }
  if (lowest.value < answer.value - noise) found.well = around_lowest;
  return found;
}

/// Ever finer, until a lower point turns up.
void scan(ScalarSearch& search, Interval stretch) {
  const double height = search.answer().value - noise_in(search.answer().value);
  const auto is_lower = [&](double x) { return search.sample_height(x).value < height; };
  if (is_lower(stretch.lower) || is_lower(stretch.upper)) return;
  for (int parts = 2; parts <= finest_cut; parts *= 2) {
    for (int k = 1; k < parts; k += 2) {
      if (is_lower(stretch.lower + (stretch.upper - stretch.lower) * k / parts)) return;
    }
  }
}

}  // namespace

Ending past_flat_stretches(ScalarSearch& search, Interval interval, FunctionRef<Ending(Interval)> method) {
  while (true) {
    const Ending ending = method(interval);
    if (ending.status != Status::converged) return ending;
    const double width = interval.upper - interval.lower;
    Surroundings around = survey(search, interval);
    // A side on which nothing higher has been seen nearby may be level too.
    for (const double side : {-1.0, 1.0}) {
      const double beyond = search.answer().x + side * 2 * flat_share * width;
      if (around.unexplored.lower < beyond && beyond < around.unexplored.upper)
        static_cast<void>(search.sample_height(beyond));
    }
    around = survey(search, interval);
    const bool is_flat = around.level.upper - around.level.lower > flat_share * width;
    const bool is_beaten = around.well && std::abs(around.lowest.x - search.answer().x) > flat_share * width;
    // A loose tolerance leaves level samples far apart.
    if (!(is_flat || is_beaten) || search.report().error_bound > flat_share * width) return ending;
    if (!around.well) {
      scan(search, around.unexplored);
      around = survey(search, interval);
    }
    if (!around.well || !(around.well->upper - around.well->lower < width)) {
      const double x = search.answer().x;
      search.report().error_bound = std::max(x - around.level.lower, around.level.upper - x);
      return {
          Status::converged,
          "the function is level around x, and no lower point was found; narrow the interval if it has a thin well"};
    }
    // The rim of a well is too level for a slope to show, so samples go first.
    const Interval rim = *around.well;
    for (int k = 1; k < rim_cut; ++k)
      static_cast<void>(search.sample_height(rim.lower + (rim.upper - rim.lower) * k / rim_cut));
    interval = survey(search, rim).well.value_or(rim);
  }
}

}  // namespace orthant::smooth
