// The conditional gradient method of Frank and Wolfe. Its away and pairwise steps keep x as a mixture of vertices and
// take weight off the worst, which makes it converge linearly on a polytope (Lacoste-Julien and Jaggi).
#include "constrained/run.hpp"
#include "constrained/set_methods.hpp"
#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "smooth/line_search.hpp"

namespace orthant::constrained {
namespace {

/// x as a convex combination of points of the set. Only their nonzero entries are stored.
class Mixture {
 public:
  struct Atom {
    std::vector<std::pair<Index, double>> entries;
    double weight = 0;
  };

  void restart(ConstVectorView x) {
    atoms_.clear();
    stored_ = 0;
    add(x, 1);
  }
  /// Dense vertices would pile up without end.
  [[nodiscard]] bool is_too_large(Index size) const { return stored_ > std::max<Index>(50 * size, 1'000'000); }

  void add(ConstVectorView vertex, double weight) {
    Atom fresh{.entries = {}, .weight = weight};
    for (Index j = 0; j < vertex.size(); ++j) {
      if (vertex[j] != 0) fresh.entries.emplace_back(j, vertex[j]);
    }
    const auto known =
        std::find_if(atoms_.begin(), atoms_.end(), [&](const Atom& atom) { return atom.entries == fresh.entries; });
    if (known != atoms_.end()) {
      known->weight += weight;
      return;
    }
    stored_ += std::ssize(fresh.entries);
    atoms_.push_back(std::move(fresh));
  }

  void scale(double factor) {
    for (Atom& atom : atoms_) atom.weight *= factor;
  }

  void drop_empty() {
    std::erase_if(atoms_, [&](const Atom& atom) {
      if (atom.weight <= 0) stored_ -= std::ssize(atom.entries);
      return atom.weight <= 0;
    });
  }

  /// The atom with the highest cost, which it writes to `vertex`.
  Atom& worst(ConstVectorView cost, VectorView vertex) {
    Atom* found = &atoms_.front();
    double highest = -infinity;
    for (Atom& atom : atoms_) {
      double sum = 0;
      for (const auto& [j, entry] : atom.entries) sum += cost[j] * entry;
      if (sum > std::exchange(highest, std::max(highest, sum))) found = &atom;
    }
    kernels::fill(vertex, 0);
    for (const auto& [j, entry] : found->entries) vertex[j] = entry;
    return *found;
  }

 private:
  std::vector<Atom> atoms_;
  Index stored_ = 0;
};

class FrankWolfe {
 public:
  FrankWolfe(smooth::Evaluator& f, const LinearOracle& set, FrankWolfeStep kind)
      : f_(f),
        set_(set),
        kind_(kind),
        at_(f.size()),
        next_(f.size()),
        best_(f.size()),
        worst_(f.size()),
        direction_(f.size()) {}

  Ending run(ConstVectorView x0, SetJudge judge) {
    kernels::copy(x0, at_.x);
    if (set_.contains && !call_user(set_.contains, x0)) {
      kernels::axpby(-1, x0, 0, direction_);
      call_user(set_.minimize, direction_, at_.x);
    }
    f_.evaluate(at_);
    if (!std::isfinite(at_.value)) return no_finite_start;
    mixture_.restart(at_.x);
    double first_gap = 0;
    for (bool is_start = true;; is_start = false) {
      if (find_non_finite(at_.gradient) >= 0)
        return {Status::non_finite, "the gradient is not finite; keep the set inside the domain"};
      call_user(set_.minimize, at_.gradient, best_);
      kernels::subtract(best_, at_.x, direction_);
      const double gap = std::max(-kernels::dot(at_.gradient, direction_), 0.0);
      if (!std::isfinite(gap))
        return {Status::non_finite, "the oracle gave no finite vertex; the set has to be bounded"};
      if (is_start) first_gap = gap;
      // Neither a constant in f nor tiny units make the test easier.
      const double span = kernels::norm2(at_.gradient) * kernels::norm2(direction_);
      const double reach = std::max(first_gap, span);
      const double scale = std::min(std::abs(at_.value), reach) + std::min(1.0, reach);
      if (const auto ending = judge({at_, gap == 0 ? 0 : gap / scale, gap, is_start})) return *ending;
      if (!step(gap)) return no_progress;
    }
  }

 private:
  /// Moves along the direction, and returns how far.
  double search(double longest) {
    const double slope = kernels::dot(at_.gradient, direction_);
    const double squared = kernels::dot(direction_, direction_);
    if (!(slope < 0)) return 0;
    const double guess = curvature_ > 0 ? -slope / (curvature_ * squared) : longest;
    const smooth::SearchRequest request{.rule = LineSearch::strong_wolfe,
                                        .first_step = std::min(guess, longest),
                                        .curvature = 0.1,
                                        .longest_step = longest};
    const double length = smooth::search_line(f_, at_, direction_, slope, request, next_);
    if (length == 0) return 0;
    curvature_ = (kernels::dot(next_.gradient, direction_) - slope) / (length * squared);
    std::swap(at_, next_);
    return length;
  }

  bool step(double gap) {
    if (kind_ == FrankWolfeStep::plain) return search(1) > 0;
    if (kind_ == FrankWolfeStep::trust_region) return step_within_radius();
    if (mixture_.is_too_large(f_.size())) mixture_.restart(at_.x);
    Mixture::Atom& worst = mixture_.worst(at_.gradient, worst_);
    const double away_gap = kernels::dot(at_.gradient, worst_) - kernels::dot(at_.gradient, at_.x);
    const bool is_pairwise = kind_ == FrankWolfeStep::pairwise;
    if (is_pairwise || (away_gap > gap && worst.weight < 1)) {
      kernels::subtract(is_pairwise ? best_ : at_.x, worst_, direction_);
      const double longest = is_pairwise ? worst.weight : worst.weight / (1 - worst.weight);
      const double length = search(longest);
      if (length > 0) {
        if (!is_pairwise) mixture_.scale(1 + length);
        worst.weight = length < longest ? worst.weight - length : 0;
        if (is_pairwise) mixture_.add(best_, length);
      } else if (longest < 1e-12) {
        worst.weight = 0;
      }
      const bool has_changed = length > 0 || longest < 1e-12;
      mixture_.drop_empty();
      if (has_changed) return true;
      kernels::subtract(best_, at_.x, direction_);
    }
    const double length = search(1);
    mixture_.scale(1 - length);
    mixture_.add(best_, length);
    mixture_.drop_empty();
    return length > 0;
  }

  /// The radius becomes twice the last step, so the oracle's point stays where the linear model holds.
  bool step_within_radius() {
    if (radius_ < infinity) {
      call_user(set_.minimize_near, at_.gradient, at_.x, radius_, worst_);
      kernels::subtract(worst_, at_.x, direction_);
    }
    double length = search(1);
    if (length == 0 && radius_ < infinity) {
      kernels::subtract(best_, at_.x, direction_);
      length = search(1);
    }
    radius_ = 2 * length * kernels::norm_inf(direction_);
    return length > 0;
  }

  smooth::Evaluator& f_;
  const LinearOracle& set_;
  FrankWolfeStep kind_;
  smooth::Iterate at_;
  smooth::Iterate next_;
  Vector best_;
  Vector worst_;
  Vector direction_;
  Mixture mixture_;
  double curvature_ = 0;
  double radius_ = infinity;
};

}  // namespace

Ending frank_wolfe(smooth::Evaluator& f, const LinearOracle& set, ConstVectorView x0, FrankWolfeStep kind,
                   SetJudge judge) {
  if (!set.minimize) fail(ErrorCode::invalid_argument, "the oracle needs its minimize");
  if (kind == FrankWolfeStep::trust_region && !set.minimize_near)
    fail(ErrorCode::invalid_argument, "step trust_region needs an oracle with minimize_near");
  return FrankWolfe(f, set, kind).run(x0, judge);
}

}  // namespace orthant::constrained
