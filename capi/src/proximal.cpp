// The C functions that make and apply proximal operators.
#include "proximal.hpp"

#include "core/checks.hpp"
#include "core/scalar.hpp"
#include "objective.hpp"
#include "options.hpp"
#include "program.hpp"

using namespace orthant;
using namespace orthant::capi;

template <>
const Table<ProximalParameters>& orthant::table_of() {
  using Self = ProximalParameters;
  static const Table<Self> table(
      "proximal operator parameters",
      {
          field<&Self::weight>("weight", "of a function; of the l1 part of elastic_net", at_least(0)),
          field<&Self::weights>("weights", "of each variable in weighted_l1, or each group in group_l2"),
          field<&Self::l2_weight>("l2_weight", "of the squared part of elastic_net", at_least(0)),
          field<&Self::width>("width", "of the quadratic part of huber", at_least(0)),
          field<&Self::radius>("radius", "of a ball", at_least(0)),
          field<&Self::total>("total", "the sum of a simplex", at_least(0)),
          field<&Self::lower>("lower", "of a box"),
          field<&Self::upper>("upper", "of a box"),
          field<&Self::normal>("normal", "of a hyperplane or half_space"),
          field<&Self::offset>("offset", "the right side of its equation"),
          field<&Self::group_sizes>("group_sizes", "for group_l2; set them with base 0"),
          field<&Self::rows>("rows", "of the matrix of nuclear_norm or semidefinite_cone", at_least(0)),
          field<&Self::cols>("cols", "of the matrix of nuclear_norm", at_least(0)),
      });
  return table;
}

namespace {

using Given = const ProximalParameters&;

constexpr std::array<BuiltIn<ProximalOperator>, 21> built_ins{{
    {"zero", {}, [](Given /*unused*/) { return prox::zero(); }},
    {"l1", {"weight"}, [](Given p) { return prox::l1(p.weight); }},
    {"weighted_l1", {"weights"}, [](Given p) { return prox::weighted_l1(Vector(p.weights)); }},
    {"l2", {"weight"}, [](Given p) { return prox::l2(p.weight); }},
    {"squared_l2", {"weight"}, [](Given p) { return prox::squared_l2(p.weight); }},
    {"elastic_net", {"weight", "l2_weight"}, [](Given p) { return prox::elastic_net(p.weight, p.l2_weight); }},
    {"group_l2",
     {"group_sizes", "weight", "weights"},
     [](Given p) { return prox::group_l2(IndexVector(p.group_sizes), p.weight, Vector(p.weights)); }},
    {"l_infinity", {"weight"}, [](Given p) { return prox::l_infinity(p.weight); }},
    {"huber", {"width", "weight"}, [](Given p) { return prox::huber(p.width, p.weight); }},
    {"hinge", {"weight"}, [](Given p) { return prox::hinge(p.weight); }},
    {"nuclear_norm", {"rows", "cols", "weight"}, [](Given p) { return prox::nuclear_norm(p.rows, p.cols, p.weight); }},
    {"box", {"lower", "upper"}, [](Given p) { return prox::box(Vector(p.lower), Vector(p.upper)); }},
    {"nonnegative", {}, [](Given /*unused*/) { return prox::nonnegative(); }},
    {"simplex", {"total"}, [](Given p) { return prox::simplex(p.total); }},
    {"l1_ball", {"radius"}, [](Given p) { return prox::l1_ball(p.radius); }},
    {"l2_ball", {"radius"}, [](Given p) { return prox::l2_ball(p.radius); }},
    {"l_infinity_ball", {"radius"}, [](Given p) { return prox::l_infinity_ball(p.radius); }},
    {"hyperplane", {"normal", "offset"}, [](Given p) { return prox::hyperplane(Vector(p.normal), p.offset); }},
    {"half_space", {"normal", "offset"}, [](Given p) { return prox::half_space(Vector(p.normal), p.offset); }},
    {"second_order_cone", {}, [](Given /*unused*/) { return prox::second_order_cone(); }},
    {"semidefinite_cone", {"rows"}, [](Given p) { return prox::semidefinite_cone(p.rows); }},
}};

}  // namespace

int32_t orthant_proximal_create(const char* name, const orthant_options* parameters, orthant_proximal** proximal) {
  return create(proximal, [&] { return make_built_in(built_ins, name, parameters); });
}

int32_t orthant_proximal_create_affine_set(const orthant_matrix* a, const double* b, int64_t length,
                                           orthant_proximal** proximal) {
  return create(proximal, [&] { return prox::affine_set(sparse_copy(a), array(b, length, "b")); });
}

int32_t orthant_proximal_create_polyhedron(const orthant_program* constraints, orthant_proximal** proximal) {
  return create(proximal, [&] { return prox::polyhedron(polyhedron_of(&required(constraints, "constraints"))); });
}

int32_t orthant_proximal_create_custom(orthant_objective_callback value, orthant_proximal_callback apply, void* user,
                                       orthant_proximal** proximal) {
  return create(proximal, [&] {
    required(apply, "apply");
    const auto step_to = [=](ConstVectorView v, double step, VectorView x) {
      call_back(apply, user, v.data(), v.size(), step, x.data());
    };
    if (value == nullptr) return ProximalOperator::set([=](ConstVectorView v, VectorView x) { step_to(v, 1, x); });
    const auto value_at = [=](ConstVectorView x) {
      double found = infinity;
      call_back(value, user, x.data(), x.size(), &found, nullptr);
      return found;
    };
    return ProximalOperator(value_at, step_to);
  });
}

int32_t orthant_proximal_create_separable(orthant_separable_callback callback, int32_t base, void* user,
                                          orthant_proximal** proximal) {
  return create(proximal, [&] {
    required(callback, "callback");
    const auto call = [=, first = offset_of(base)](Index j, double v, double step) {
      double found = infinity;
      call_back(callback, user, j + first, v, step, &found);
      return found;
    };
    return ProximalOperator::separable([call](Index j, double x) { return call(j, x, 0); }, call);
  });
}

int32_t orthant_proximal_create_conjugate(const orthant_proximal* g, orthant_proximal** proximal) {
  return create(proximal, [&] { return prox::conjugate(proximal_of(g)); });
}

int32_t orthant_proximal_destroy(orthant_proximal* proximal) { return destroy(proximal); }

int32_t orthant_proximal_value(const orthant_proximal* proximal, const double* x, int64_t length, double* value) {
  return guarded([&] { required(value, "value") = proximal_of(proximal).value(array(x, length, "x")); });
}

int32_t orthant_proximal_apply(const orthant_proximal* proximal, const double* v, int64_t length, double step,
                               double* x) {
  return guarded([&] {
    require_finite("v", array(v, length, "v"));
    proximal_of(proximal).apply({v, length}, step, array(x, length, "x"));
  });
}
