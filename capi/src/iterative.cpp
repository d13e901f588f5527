// The C functions for preconditioners and partial spectra.
#include "iterative/tables.hpp"
#include "linear/preconditioning.hpp"
#include "options.hpp"
#include "orthant/iterative/arnoldi.hpp"
#include "orthant/iterative/estimates.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

template <class Handle>
auto& multigrid_of(Handle* handle) {
  auto& multigrid = required(handle, "approximate_inverse").multigrid;
  if (!multigrid) fail(ErrorCode::invalid_argument, "this function takes an amg preconditioner");
  return *multigrid;
}

}  // namespace

int32_t orthant_preconditioner_create(const orthant_matrix* a, const char* method, const orthant_options* options,
                                      orthant_matrix** approximate_inverse) {
  return create(approximate_inverse, [&]() -> orthant_matrix {
    const auto name = static_cast<Preconditioner>(choice_of(method, "method", preconditioner_names));
    const auto settings = options_from<PreconditionerOptions>(options);
    if (name == Preconditioner::amg) {
      const Multigrid multigrid(sparse_of(a), settings);
      return {.content = as_operator(multigrid), .multigrid = multigrid};
    }
    return {is_sparse(a) ? build_preconditioner(sparse_of(a), name, settings)
                         : build_preconditioner(sparse_copy(a), name, settings)};
  });
}

int32_t orthant_preconditioner_refactor(orthant_matrix* approximate_inverse, const orthant_matrix* a) {
  return guarded([&] { multigrid_of(approximate_inverse).refactor(sparse_of(a)); });
}

int32_t orthant_preconditioner_describe(const orthant_matrix* approximate_inverse, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    const Multigrid& multigrid = multigrid_of(approximate_inverse);
    const IndexVector sizes = multigrid.level_sizes();
    Vector as_numbers(sizes.size());
    std::transform(sizes.begin(), sizes.end(), as_numbers.begin(),
                   [](Index size) { return static_cast<double>(size); });
    return orthant_result{}.with("level_sizes", as_numbers).with("bytes", multigrid.bytes());
  });
}

int32_t orthant_eigs(const orthant_matrix* a, const orthant_options* options, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    Eigenpairs pairs = with_matrix(a, [&](const auto& A) { return eigs(A, options_from<EigsOptions>(options)); });
    return result_of(pairs.report)
        .with("values", pairs.values)
        .with("imaginary_parts", pairs.imaginary_parts)
        .with("residuals", pairs.residuals)
        .with("vectors", std::move(pairs.vectors))
        .with("imaginary_vectors", std::move(pairs.imaginary_vectors));
  });
}

int32_t orthant_truncated_svd(const orthant_matrix* a, const orthant_options* options, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    SingularTriplets triplets =
        with_matrix(a, [&](const auto& A) { return truncated_svd(A, options_from<TruncatedSvdOptions>(options)); });
    return result_of(triplets.report)
        .with("values", triplets.values)
        .with("residuals", triplets.residuals)
        .with("u", std::move(triplets.U))
        .with("v", std::move(triplets.V));
  });
}

int32_t orthant_arnoldi(const orthant_matrix* a, const double* start, int64_t length, int64_t steps,
                        orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    auto [V, H] = arnoldi(operator_of(a), array(start, length, "start"), steps);
    return orthant_result{}.with("v", std::move(V)).with("h", std::move(H));
  });
}

int32_t orthant_lanczos(const orthant_matrix* a, const double* start, int64_t length, int64_t steps,
                        orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    auto [V, diagonal, subdiagonal] = lanczos(operator_of(a), array(start, length, "start"), steps);
    return orthant_result{}.with("v", std::move(V)).with("diagonal", diagonal).with("subdiagonal", subdiagonal);
  });
}

int32_t orthant_estimate_norm(const orthant_matrix* a, double tolerance, double* norm) {
  return guarded([&] { required(norm, "norm") = estimate_norm(operator_of(a), tolerance); });
}

int32_t orthant_estimate_condition(const orthant_matrix* a, const orthant_matrix* inverse, double tolerance,
                                   double* condition) {
  return guarded(
      [&] { required(condition, "condition") = estimate_condition(operator_of(a), operator_of(inverse), tolerance); });
}
