// The C functions of the distributed library. Arguments are converted inside Ranks::together, so that a bad one on one
// rank is an error on all.
#include "distributed/calls.hpp"
#include "linear/tables.hpp"
#include "model.hpp"
#include "options.hpp"
#include "orthant_distributed.h"

using namespace orthant;
using namespace orthant::capi;
using distributed::Ranks;

namespace {

void on_ranks_of(int32_t communicator, FunctionRef<void(Ranks&)> body) {
  distributed::start_mpi();
  Ranks ranks(communicator == ORTHANT_WORLD ? MPI_COMM_WORLD : MPI_Comm_f2c(communicator));
  ranks.together([&] { body(ranks); });
}

int32_t create_on_ranks(int32_t communicator, orthant_result** result, FunctionRef<orthant_result(Ranks&)> find) {
  if (result != nullptr) *result = nullptr;
  return guarded([&] {
    std::unique_ptr<orthant_result> made;
    on_ranks_of(communicator, [&](Ranks& ranks) {
      required(result, "the place for the new handle");
      made = std::make_unique<orthant_result>(find(ranks));
    });
    required(result, "result") = made.release();
  });
}

}  // namespace

int32_t orthant_distributed_share(int32_t communicator, int64_t rows, int32_t base, int64_t* first, int64_t* count) {
  return guarded([&] {
    on_ranks_of(communicator, [&](const Ranks& ranks) {
      const distributed::Share own = distributed::share_of(ranks, rows);
      required(first, "first") = own.first + offset_of(base);
      required(count, "count") = own.count;
    });
  });
}

int32_t orthant_distributed_solve(int32_t communicator, const orthant_matrix* a, const double* b, int64_t rows,
                                  int64_t cols, int64_t leading_dimension, const orthant_options* options,
                                  const char* petsc_options, orthant_result** result) {
  return create_on_ranks(communicator, result, [&](Ranks& ranks) {
    const SparseMatrix converted = is_sparse(a) ? SparseMatrix() : sparse_copy(a);
    return result_with_x(distributed::solve(ranks, is_sparse(a) ? sparse_of(a) : converted,
                                            {b, rows, cols, leading_dimension}, options_from<SolveOptions>(options),
                                            petsc_options != nullptr ? petsc_options : ""));
  });
}

int32_t orthant_distributed_least_squares(int32_t communicator, const orthant_matrix* a, const double* b, int64_t rows,
                                          int64_t cols, int64_t leading_dimension, const orthant_options* options,
                                          orthant_result** result) {
  return create_on_ranks(communicator, result, [&](Ranks& ranks) {
    return result_with_x(distributed::least_squares(ranks, features_of(a), {b, rows, cols, leading_dimension},
                                                    options_from<LeastSquaresOptions>(options)));
  });
}

int32_t orthant_distributed_fit(int32_t communicator, const char* kind, const orthant_matrix* x, const double* y,
                                int64_t length, const orthant_options* options, orthant_model** model,
                                orthant_result** result) {
  const auto find = [&](Ranks& ranks, AnyModel& place) {
    const AnyModel empty = models::model_of_kind(std::string(text(kind, "kind")));
    if (const auto* supervised = std::get_if<Model>(&empty)) {
      return split_up(distributed::fit(ranks, supervised->kind, features_of(x), array(y, length, "y"),
                                       options_from<FitOptions>(options)),
                      place);
    }
    if (!std::holds_alternative<KmeansModel>(empty))
      fail(ErrorCode::unsupported, "{} cannot be fitted across ranks", kind);
    if (length != 0) fail(ErrorCode::invalid_argument, "{} takes no y, so its length must be 0", kind);
    return split_up(distributed::fit_kmeans(ranks, features_of(x), options_from<KmeansOptions>(options)), place);
  };
  return create_with_model(model, [&](const auto& new_place) {
    return create_on_ranks(communicator, result, [&](Ranks& ranks) { return find(ranks, new_place()); });
  });
}
