// The operators that treat each variable on its own.
#include "core/checks.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "nonsmooth/ramp.hpp"
#include "smooth/box.hpp"

namespace orthant::prox {
namespace {

using namespace nonsmooth;

/// The sum of term(j, x[j]).
auto summed(const auto& term) {
  return [term](ConstVectorView x) {
    return parallel_reduce(x.size(), 1, [&](Index begin, Index end) {
      double sum = 0;
      for (Index j = begin; j < end; ++j) sum += term(j, x[j]);
      return sum;
    });
  };
}

/// `value` and `conjugate` give one variable's term. `ramp` takes the step, and before it j unless all are alike.
Model elementwise(const auto& value, const auto& ramp, const auto& conjugate, std::optional<Index> size = {}) {
  const auto on_block = [ramp](Index first, ConstVectorView v, double step, VectorView x) {
    if constexpr (std::is_invocable_v<decltype(ramp), double>) {
      ramp(step).apply(v, x);
    } else {
      for (Index k = 0; k < v.size(); ++k) x[k] = ramp(first + k, step)(v[k]);
    }
  };
  const auto on_all = [on_block](ConstVectorView v, double step, VectorView x) {
    parallel_for(v.size(), 1, [&](Index begin, Index end) {
      on_block(begin, {v.data() + begin, end - begin}, step, {x.data() + begin, end - begin});
    });
  };
  return {.size = size,
          .value = summed(value),
          .apply = on_all,
          .conjugate_value = summed(conjugate),
          .apply_to_block = on_block};
}

Ramp clamp_to(double lower, double upper) { return {.low = lower, .high = upper, .inner_slope = 1, .outer_slope = 0}; }
Ramp shrink_by(double level) { return {.low = -level, .high = level}; }

ProximalOperator between(const auto& lower, const auto& upper, const auto& ramp, std::optional<Index> size = {}) {
  Model model =
      elementwise([=](Index j, double x) { return indicator(is_at_most(x, upper(j)) && is_at_most(-x, -lower(j))); },
                  ramp, [=](Index j, double y) { return y == 0 ? 0 : y * (y > 0 ? upper(j) : lower(j)); }, size);
  model.is_set = true;
  return share(std::move(model));
}

ProximalOperator interval(double lower, double upper) {
  return between([=](Index /*j*/) { return lower; }, [=](Index /*j*/) { return upper; },
                 [=](double /*step*/) { return clamp_to(lower, upper); });
}

/// It keeps the vector alive, and is cheap to copy.
auto entries_of(Vector values) {
  auto kept = std::make_shared<const Vector>(std::move(values));
  return [data = kept->data(), kept](Index j) { return data[j]; };
}

}  // namespace

ProximalOperator zero() { return interval(-infinity, infinity); }

ProximalOperator l1(double weight) {
  require_weight("weight", weight);
  return elastic_net(weight, 0);
}

ProximalOperator weighted_l1(Vector weights) {
  require_weights("weights", weights);
  const Index size = weights.size();
  const auto weight = entries_of(std::move(weights));
  return share(elementwise([=](Index j, double x) { return weight(j) * std::abs(x); },
                           [=](Index j, double step) { return shrink_by(step * weight(j)); },
                           [=](Index j, double y) { return indicator(is_at_most(std::abs(y), weight(j))); }, size));
}

ProximalOperator squared_l2(double weight) {
  require_weight("weight", weight);
  return elastic_net(0, weight);
}

ProximalOperator elastic_net(double l1_weight, double l2_weight) {
  require_weight("l1_weight", l1_weight);
  require_weight("l2_weight", l2_weight);
  return share(elementwise(
      [=](Index /*j*/, double x) { return l1_weight * std::abs(x) + l2_weight * x * x / 2; },
      [=](double step) {
        return Ramp{.low = -step * l1_weight, .high = step * l1_weight, .outer_slope = 1 / (1 + step * l2_weight)};
      },
      [=](Index /*j*/, double y) {
        return is_at_most(std::abs(y), l1_weight) ? 0 : std::pow(std::abs(y) - l1_weight, 2) / (2 * l2_weight);
      }));
}

ProximalOperator huber(double width, double weight) {
  require_weight("width", width);
  require_weight("weight", weight);
  return share(elementwise(
      [=](Index /*j*/, double x) {
        const double inside = std::clamp(x, -width, width);
        return weight * inside * (x - inside / 2);
      },
      [=](double step) {
        const double stretch = 1 + step * weight;
        return Ramp{.low = -width * stretch, .high = width * stretch, .inner_slope = 1 / stretch};
      },
      [=](Index /*j*/, double y) {
        return y == 0 ? 0 : (is_at_most(std::abs(y), weight * width) ? y * y / (2 * weight) : infinity);
      }));
}

ProximalOperator hinge(double weight) {
  require_weight("weight", weight);
  return share(
      elementwise([=](Index /*j*/, double x) { return weight * std::max(1 - x, 0.0); },
                  [=](double step) { return Ramp{.low = 1 - step * weight, .high = 1, .offset = 1}; },
                  [=](Index /*j*/, double y) { return y + indicator(is_at_most(std::abs(2 * y + weight), weight)); }));
}

ProximalOperator box(Vector lower, Vector upper) {
  if (lower.empty() && upper.empty()) return zero();
  if (lower.empty()) lower = Vector(upper.size(), -infinity);
  if (upper.empty()) upper = Vector(lower.size(), infinity);
  const Index size = lower.size();
  require_match("upper", upper.size(), "entries", "lower", size, "entries");
  const smooth::Box checked(lower, upper, size);
  const auto low = entries_of(std::move(lower));
  const auto high = entries_of(std::move(upper));
  return between(low, high, [=](Index j, double /*step*/) { return clamp_to(low(j), high(j)); }, size);
}

ProximalOperator nonnegative() { return interval(0, infinity); }

ProximalOperator l_infinity_ball(double radius) {
  require_weight("radius", radius);
  return interval(-radius, radius);
}

}  // namespace orthant::prox
