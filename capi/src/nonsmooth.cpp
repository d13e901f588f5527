// The C functions for proximal, splitting and subgradient methods, and for their smooth terms.
#include "core/checks.hpp"
#include "nonsmooth/tables.hpp"
#include "objective.hpp"
#include "options.hpp"
#include "orthant/nonsmooth/smooth_terms.hpp"
#include "program.hpp"
#include "proximal.hpp"
#include "result.hpp"
#include "smooth/evaluator.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

DenseOrSparse copy_of(const orthant_matrix* a) {
  return is_sparse(a) ? DenseOrSparse(sparse_copy(a)) : DenseOrSparse(dense_copy(a));
}

Term term_of(const orthant_objective* smooth, const orthant_proximal* nonsmooth) {
  return {.smooth = smooth != nullptr ? smooth->functions : Objective{},
          .nonsmooth = nonsmooth != nullptr ? std::optional(nonsmooth->function) : std::nullopt};
}

}  // namespace

int32_t orthant_objective_create_least_squares(const orthant_matrix* a, const double* b, int64_t length,
                                               orthant_objective** objective) {
  return create(objective, [&] { return least_squares_objective(copy_of(a), Vector(array(b, length, "b"))); });
}

int32_t orthant_objective_create_envelope(const orthant_proximal* g, double width, orthant_objective** objective) {
  return create(objective, [&] { return moreau_envelope(proximal_of(g), width); });
}

int32_t orthant_objective_create_smoothed(const orthant_matrix* a, const double* b, int64_t length,
                                          const orthant_proximal* set, double width, orthant_objective** objective) {
  return create(objective, [&] {
    Vector right_side(array(b, length, "b"));
    return set != nullptr ? smoothed_support(copy_of(a), std::move(right_side), set->function, width)
                          : smoothed_maximum(copy_of(a), std::move(right_side), width);
  });
}

int32_t orthant_objective_set_partials(orthant_objective* objective, orthant_partial_callback callback, int32_t base) {
  return guarded([&] {
    const auto derivative = [callback, user = required(objective, "objective").user, first = offset_of(base)](
                                ConstVectorView x, Index j) {
      double found = infinity;
      call_back(callback, user, x.data(), x.size(), j + first, &found);
      return found;
    };
    objective->functions.partials = nullptr;
    if (callback != nullptr) objective->functions.partials = [derivative](auto /*x*/) { return Partials{derivative}; };
  });
}

int32_t orthant_objective_evaluate(const orthant_objective* objective, const double* x, int64_t length, double* value,
                                   double* gradient) {
  return guarded([&] {
    MinimizeReport counts;
    smooth::Evaluator f(objective_of(objective), array(x, length, "x"), {}, counts);
    required(value, "value") = f.value({x, length});
    if (gradient != nullptr) f.gradient_at({x, length}, {gradient, length});
  });
}

int32_t orthant_minimize_composite(const orthant_objective* f, const orthant_proximal* g, const double* x0,
                                   int64_t length, const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    return result_with_x(minimize_composite(objective_of(f), proximal_of(g), array(x0, length, "x0"),
                                            options_from<CompositeOptions>(options)));
  });
}

int32_t orthant_minimize_split(const orthant_objective* f_smooth, const orthant_proximal* f_nonsmooth,
                               const orthant_objective* g_smooth, const orthant_proximal* g_nonsmooth,
                               const orthant_matrix* a, const orthant_matrix* b, const double* c, int64_t length,
                               const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    const SplitProblem problem{.f = term_of(f_smooth, f_nonsmooth),
                               .g = term_of(g_smooth, g_nonsmooth),
                               .A = a != nullptr ? sparse_copy(a) : SparseMatrix(),
                               .B = b != nullptr ? sparse_copy(b) : SparseMatrix(),
                               .c = Vector(array(c, length, "c"))};
    SplitSolution answer = minimize_split(problem, options_from<SplitOptions>(options));
    return result_of(answer.report).with("y", std::move(answer.y)).with("z", std::move(answer.z));
  });
}

int32_t orthant_minimize_consensus(const orthant_objective* const* smooth, const orthant_proximal* const* nonsmooth,
                                   int64_t count, const orthant_proximal* g, const double* x0, int64_t length,
                                   const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    std::vector<Term> terms;
    terms.reserve(static_cast<std::size_t>(std::max<Index>(count, 0)));
    for (Index k = 0; k < count; ++k)
      terms.push_back(term_of(smooth != nullptr ? smooth[k] : nullptr, nonsmooth != nullptr ? nonsmooth[k] : nullptr));
    return result_with_x(minimize_consensus(terms, g != nullptr ? g->function : prox::zero(), array(x0, length, "x0"),
                                            options_from<SplitOptions>(options)));
  });
}

int32_t orthant_minimize_convex(const orthant_objective* f, const double* x0, int64_t length,
                                const orthant_program* constraints, const orthant_options* options,
                                orthant_result** result) {
  return create(result, [&] {
    return result_with_x(minimize_convex(objective_of(f), array(x0, length, "x0"), polyhedron_of(constraints),
                                         options_from<ConvexOptions>(options)));
  });
}
