// The operators built on the 2-norm.
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/proximal_model.hpp"

namespace orthant::prox {
namespace {

using namespace nonsmooth;

void shorten(ConstVectorView v, double amount, VectorView x) {
  const double length = kernels::norm2(v);
  kernels::axpby(length <= amount ? 0 : 1 - amount / length, v, 0, x);
}

struct Groups {
  IndexVector offsets;
  Vector weights;

  [[nodiscard]] Index count() const { return weights.size(); }
  [[nodiscard]] Index size(Index group) const { return offsets[group + 1] - offsets[group]; }

  [[nodiscard]] double sum(ConstVectorView x, const auto& term) const {
    return parallel_reduce(count(), x.size() / (count() + 1) + 8, [&](Index begin, Index end) {
      double total = 0;
      for (Index k = begin; k < end; ++k) total += term(weights[k], kernels::norm2(x.segment(offsets[k], size(k))));
      return total;
    });
  }

  void apply(Index first, ConstVectorView v, double step, VectorView x) const {
    const Index first_group = std::lower_bound(offsets.begin(), offsets.end(), first) - offsets.begin();
    for (Index k = first_group; k < count() && offsets[k] < first + v.size(); ++k)
      shorten(v.segment(offsets[k] - first, size(k)), step * weights[k], x.segment(offsets[k] - first, size(k)));
  }
};

}  // namespace

ProximalOperator l2(double weight) {
  require_weight("weight", weight);
  return share(
      {.value = [weight](ConstVectorView x) { return weight * kernels::norm2(x); },
       .apply = [weight](ConstVectorView v, double step, VectorView x) { shorten(v, step * weight, x); },
       .conjugate_value = [weight](ConstVectorView y) { return indicator(is_at_most(kernels::norm2(y), weight)); }});
}

ProximalOperator group_l2(const IndexVector& sizes, double weight, Vector weights) {
  require_weight("weight", weight);
  if (weights.empty()) weights = Vector(sizes.size(), 1);
  require_match("weights", weights.size(), "entries", "sizes", sizes.size(), "entries");
  require_weights("weights", weights);
  kernels::scale(weight, weights);
  IndexVector offsets(sizes.size() + 1);
  for (Index k = 0; k < sizes.size(); ++k) {
    if (sizes[k] < 1 || sizes[k] > max_sparse_dimension)
      fail(ErrorCode::invalid_argument, "group {} has the size {}, but needs from 1 to 2^31 - 1", k, sizes[k]);
    offsets[k + 1] = offsets[k] + sizes[k];
  }
  const auto groups = std::make_shared<const Groups>(Groups{offsets, std::move(weights)});
  const auto apply = [groups](ConstVectorView v, double step, VectorView x) {
    parallel_for(groups->count(), v.size() / (groups->count() + 1) + 8, [&](Index begin, Index end) {
      const Index first = groups->offsets[begin];
      const Index size = groups->offsets[end] - first;
      groups->apply(first, v.segment(first, size), step, x.segment(first, size));
    });
  };
  const auto within = [](double limit, double length) { return indicator(is_at_most(length, limit)); };
  return share({.size = offsets[sizes.size()],
                .value = [groups](ConstVectorView x) { return groups->sum(x, std::multiplies<>()); },
                .apply = apply,
                .conjugate_value = [groups, within](ConstVectorView y) { return groups->sum(y, within); },
                .apply_to_block = std::bind_front(&Groups::apply, groups),
                .group_offsets = offsets});
}

ProximalOperator l2_ball(double radius) {
  require_weight("radius", radius);
  const auto project = [radius](ConstVectorView v, VectorView x) {
    const double length = kernels::norm2(v);
    kernels::axpby(length <= radius ? 1 : radius / length, v, 0, x);
  };
  return share(set_model({}, project, [radius](ConstVectorView y) { return radius * kernels::norm2(y); }));
}

ProximalOperator second_order_cone() {
  const auto tail = [](auto x) { return x.segment(1, x.size() - 1); };
  const auto project = [tail](ConstVectorView v, VectorView x) {
    if (v.empty()) return;
    const double length = kernels::norm2(tail(v));
    const double height = length <= v[0] ? v[0] : std::max(v[0] / 2 + length / 2, 0.0);
    kernels::axpby(length <= height ? 1 : height / length, tail(v), 0, tail(x));
    x[0] = height;
  };
  const auto support = [tail](ConstVectorView y) {
    return indicator(y.empty() || is_at_most(kernels::norm2(tail(y)), -y[0]));
  };
  return share(set_model({}, project, support));
}

}  // namespace orthant::prox
