// The operator's handle, the user's own operators, and what Moreau derives from any of them.
#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/proximal_model.hpp"

namespace orthant {

double detail::ProximalModel::step_to(ConstVectorView v, double step, VectorView x) const {
  if (apply_with_value) return apply_with_value(v, step, x);
  apply(v, step, x);
  return is_set ? 0 : value(x);
}

void detail::ProximalModel::require_size(const char* name, Index given) const {
  if (size) require_match(name, given, "entries", "the proximal operator", *size, "variables");
}

namespace nonsmooth {

ProximalOperator share(Model model) { return ProximalOperator(std::make_shared<const Model>(std::move(model))); }

void require_weight(const char* name, double weight) {
  if (!(weight >= 0 && weight < infinity))
    fail(ErrorCode::invalid_argument, "{} is {}, but must be finite and at least 0", name, weight);
}

void require_weights(const char* name, ConstVectorView weights) {
  for (Index j = 0; j < weights.size(); ++j) {
    if (!(weights[j] >= 0 && weights[j] < infinity)) require_weight(fmt::format("{}[{}]", name, j).c_str(), weights[j]);
  }
}

void require_positive(const char* name, double value) {
  if (!(value > 0 && value < infinity))
    fail(ErrorCode::invalid_argument, "{} is {}, but must be finite and above 0", name, value);
}

Model set_model(std::optional<Index> size, std::function<void(ConstVectorView, VectorView)> project,
                std::function<double(ConstVectorView)> support) {
  const auto value = [project](ConstVectorView x) {
    auto moved = Vector::uninitialized(x.size());
    project(x, moved);
    kernels::axpy(-1, x, moved);
    return indicator(kernels::norm_inf(moved) <= domain_slack * kernels::norm_inf(x));
  };
  return {.size = size,
          .value = value,
          .apply = [project = std::move(project)](ConstVectorView v, double /*step*/, VectorView x) { project(v, x); },
          .conjugate_value = std::move(support),
          .is_set = true};
}

bool move_off_edge(const Model& set, VectorView x) {
  Vector inside(x.size(), 0.5);
  set.apply(inside, 1, inside);
  kernels::axpby(0.01, inside, 0.99, x);
  if (find_non_finite(x) < 0) set.apply(x, 1, x);
  return find_non_finite(x) < 0;
}

namespace {

void require_function(bool is_given) {
  if (!is_given) fail(ErrorCode::invalid_argument, "a function of the proximal operator is empty");
}

Model model_of(ProximalOperator::Value value, ProximalOperator::Apply apply) {
  require_function(value && apply);
  return {.value = [value = std::move(value)](ConstVectorView x) { return call_user(value, x); },
          .apply =
              [apply = std::move(apply)](ConstVectorView v, double step, VectorView x) {
                v.data() == x.data() ? call_user(apply, Vector(v), step, x) : call_user(apply, v, step, x);
              }};
}

}  // namespace
}  // namespace nonsmooth

using namespace nonsmooth;

ProximalOperator::ProximalOperator(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

ProximalOperator::ProximalOperator(Value value, Apply apply)
    : ProximalOperator(share(model_of(std::move(value), std::move(apply)))) {}

ProximalOperator ProximalOperator::set(std::function<void(ConstVectorView, VectorView)> project) {
  require_function(static_cast<bool>(project));
  const auto apart = [project = std::move(project)](ConstVectorView v, VectorView x) {
    v.data() == x.data() ? call_user(project, Vector(v), x) : call_user(project, v, x);
  };
  return share(set_model({}, apart, {}));
}

ProximalOperator ProximalOperator::separable(std::function<double(Index, double)> value,
                                             std::function<double(Index, double, double)> apply) {
  require_function(value && apply);
  const auto on_block = [apply = std::move(apply)](Index first, ConstVectorView v, double step, VectorView x) {
    const CallbackScope outside;
    for (Index k = 0; k < v.size(); ++k) x[k] = apply(first + k, v[k], step);
  };
  const auto sum = [value = std::move(value)](ConstVectorView x) {
    const CallbackScope outside;
    double total = 0;
    for (Index j = 0; j < x.size(); ++j) total += value(j, x[j]);
    return total;
  };
  return share({.value = sum, .apply = std::bind_front(on_block, 0), .apply_to_block = on_block});
}

double ProximalOperator::value(ConstVectorView x) const {
  model_->require_size("x", x.size());
  require_finite("x", x);
  return model_->value(x);
}

Vector ProximalOperator::operator()(ConstVectorView v, double step) const {
  require_finite("v", v);
  auto x = Vector::uninitialized(v.size());
  apply(v, step, x);
  return x;
}

void ProximalOperator::apply(ConstVectorView v, double step, VectorView x) const {
  model_->require_size("v", v.size());
  require_match("x", x.size(), "entries", "v", v.size(), "entries");
  require_positive("step", step);
  model_->apply(v, step, x);
}

// With p the operator of g at v / step for the step 1 / step, the result is y = v - step p. It is a subgradient of g
// at p, so g*(y) = y^T p - g(p).
ProximalOperator prox::conjugate(const ProximalOperator& g) {
  const auto decompose = [g](ConstVectorView v, double step, VectorView y, bool needs_value) {
    auto p = Vector::uninitialized(v.size());
    kernels::axpby(1 / step, v, 0, p);
    const double value = needs_value ? g.model().step_to(p, 1 / step, p) : (g.model().apply(p, 1 / step, p), 0);
    for (Index j = 0; j < v.size(); ++j) y[j] = step * (v[j] * (1 / step) - p[j]);
    return needs_value ? kernels::dot(y, p) - value : 0;
  };
  const Model& model = g.model();
  Model dual{.size = model.size,
             .value = model.conjugate_value,
             .apply = [decompose](ConstVectorView v, double step, VectorView y) { decompose(v, step, y, false); },
             .apply_with_value = [decompose](auto v, double step, auto y) { return decompose(v, step, y, true); },
             .conjugate_value = model.value,
             .group_offsets = model.group_offsets};
  if (!dual.value) {
    dual.value = [](ConstVectorView /*y*/) -> double {
      fail(ErrorCode::unsupported, "the value of this conjugate is not known, only its operator");
    };
  }
  if (model.apply_to_block) {
    dual.apply_to_block = [g](Index first, ConstVectorView v, double step, VectorView y) {
      Vector p(v);
      for (double& entry : p) entry /= step;
      g.model().apply_to_block(first, p, 1 / step, p);
      for (Index k = 0; k < v.size(); ++k) y[k] = step * (v[k] / step - p[k]);
    };
  }
  return share(std::move(dual));
}

Objective moreau_envelope(const ProximalOperator& g, double width) {
  require_positive("width", width);
  return {.value_and_gradient = [g, width](ConstVectorView x, VectorView gradient) {
    g.model().require_size("x", x.size());
    const double value = g.model().step_to(x, width, gradient);
    kernels::subtract(x, gradient, gradient);
    kernels::scale(1 / width, gradient);
    return value + width * kernels::dot(gradient, gradient) / 2;
  }};
}

}  // namespace orthant
