// The C functions for minimising over a set.
#include "constrained/tables.hpp"
#include "objective.hpp"
#include "options.hpp"
#include "program.hpp"
#include "proximal.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

struct orthant_oracle {
  LinearOracle functions;
};

int32_t orthant_oracle_create(const char* name, const orthant_options* parameters, orthant_oracle** oracle) {
  using Given = const ProximalParameters&;
  static constexpr std::array<BuiltIn<LinearOracle>, 4> built_ins{{
      {"box", {"lower", "upper"}, [](Given p) { return oracle::box(Vector(p.lower), Vector(p.upper)); }},
      {"simplex", {"total"}, [](Given p) { return oracle::simplex(p.total); }},
      {"l1_ball", {"radius"}, [](Given p) { return oracle::l1_ball(p.radius); }},
      {"nuclear_ball",
       {"rows", "cols", "radius"},
       [](Given p) { return oracle::nuclear_ball(p.rows, p.cols, p.radius); }},
  }};
  return create(oracle, [&] { return make_built_in(built_ins, name, parameters); });
}

int32_t orthant_oracle_create_polytope(const orthant_program* constraints, orthant_oracle** oracle) {
  return create(oracle, [&] { return oracle::polytope(polyhedron_of(&required(constraints, "constraints"))); });
}

int32_t orthant_oracle_create_custom(orthant_apply_callback minimize, void* user, orthant_oracle** oracle) {
  return create(oracle, [&] {
    required(minimize, "minimize");
    return LinearOracle{.minimize = [=](ConstVectorView cost, VectorView vertex) {
      call_back(minimize, user, cost.data(), cost.size(), vertex.data(), vertex.size());
    }};
  });
}

int32_t orthant_oracle_destroy(orthant_oracle* oracle) { return destroy(oracle); }

int32_t orthant_minimize_by_projection(const orthant_objective* f, const orthant_proximal* set, const double* x0,
                                       int64_t length, const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(
        minimize_over(objective_of(f), proximal_of(set), array(x0, length, "x0"), options_from<SetOptions>(options)));
  });
}

int32_t orthant_minimize_by_oracle(const orthant_objective* f, const orthant_oracle* set, const double* x0,
                                   int64_t length, const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(minimize_over(objective_of(f), required(set, "set").functions, array(x0, length, "x0"),
                                       options_from<SetOptions>(options)));
  });
}
