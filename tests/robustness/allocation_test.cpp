#include <SuiteSparse_config.h>
#include <malloc.h>
#include <orthant.h>

#ifdef ORTHANT_SANITIZED
#include <sanitizer/lsan_interface.h>
#endif

#include <cstring>
#include <memory>
#include <new>
#include <optional>

#include "orthant/core/threads.hpp"
#include "support/allocations.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// While it lives, SuiteSparse allocates through operator new, and so is counted and failed too.
class SuiteSparseOnTheHeap {
 public:
  SuiteSparseOnTheHeap() {
    install(take, take_zeros, resize, [](void* memory) { ::operator delete(memory); });
  }
  SuiteSparseOnTheHeap(const SuiteSparseOnTheHeap&) = delete;
  SuiteSparseOnTheHeap& operator=(const SuiteSparseOnTheHeap&) = delete;
  ~SuiteSparseOnTheHeap() { install(std::malloc, std::calloc, std::realloc, std::free); }

 private:
  static void* take(std::size_t bytes) { return ::operator new(bytes, std::nothrow); }
  static void* take_zeros(std::size_t count, std::size_t size) {
    void* memory = take(count * size);
    return memory != nullptr ? std::memset(memory, 0, count * size) : nullptr;
  }
  static void* resize(void* old, std::size_t bytes) {
    void* memory = take(bytes);
    if (memory == nullptr || old == nullptr) return memory;
    std::memcpy(memory, old, std::min(bytes, malloc_usable_size(old)));
    ::operator delete(old);
    return memory;
  }

  static void install(void* (*allocate)(std::size_t), void* (*clear)(std::size_t, std::size_t),
                      void* (*reallocate)(void*, std::size_t), void (*release)(void*)) {
#if SUITESPARSE_MAIN_VERSION >= 7
    SuiteSparse_config_malloc_func_set(allocate);
    SuiteSparse_config_calloc_func_set(clear);
    SuiteSparse_config_realloc_func_set(reallocate);
    SuiteSparse_config_free_func_set(release);
#else
    SuiteSparse_config.malloc_func = allocate;
    SuiteSparse_config.calloc_func = clear;
    SuiteSparse_config.realloc_func = reallocate;
    SuiteSparse_config.free_func = release;
#endif
  }
};

/// What a call may make, destroyed after it.
struct Handles {
  orthant_matrix* matrix = nullptr;
  orthant_options* options = nullptr;
  orthant_program* program = nullptr;
  orthant_objective* objective = nullptr;
  orthant_dataset* dataset = nullptr;
  orthant_model* model = nullptr;
  orthant_result* result = nullptr;

  Handles() = default;
  Handles(const Handles&) = delete;
  Handles& operator=(const Handles&) = delete;
  ~Handles() {
    orthant_result_destroy(result);
    orthant_model_destroy(model);
    orthant_dataset_destroy(dataset);
    orthant_objective_destroy(objective);
    orthant_program_destroy(program);
    orthant_options_destroy(options);
    orthant_matrix_destroy(matrix);
  }
};

using Step = std::function<int32_t(Handles&)>;

/// Each run must end as out of memory, or else find another way to its answer; and must keep no memory.
void fail_each_allocation(const std::string& name, const std::vector<Step>& steps, long most_leaks = 0) {
  const ScopedThreads one(1);
  const SuiteSparseOnTheHeap counted;
#ifdef ORTHANT_SANITIZED
  std::optional<__lsan::ScopedDisabler> counted_here_instead;
  if (most_leaks > 0) counted_here_instead.emplace();
#endif
  int32_t code = ORTHANT_OK;
  int64_t status = ORTHANT_STATUS_CONVERGED;
  const std::function<void()> run = [&] {
    Handles handles;
    code = ORTHANT_OK;
    for (const Step& step : steps) code = code == ORTHANT_OK ? step(handles) : code;
    if (handles.result != nullptr) code = orthant_result_get_integer(handles.result, "status", &status);
  };
  run();  // builds the tables, which stay
  REQUIRE_MESSAGE(code == ORTHANT_OK, name, ": ", std::string(orthant_last_error()));
  const long count = measure_heap(run).allocations;
  long refusals = 0;
  long leaks = 0;
  for (long failing = 1; failing <= count; ++failing) {
    const HeapUse use = measure_heap(run, failing);
    INFO(name, ", allocation ", failing, ": ", std::string(orthant_last_error()));
    CHECK((code == ORTHANT_ERROR_OUT_OF_MEMORY || (code == ORTHANT_OK && status == ORTHANT_STATUS_CONVERGED)));
    if (use.kept_bytes != 0) CHECK(++leaks <= most_leaks);
    refusals += code == ORTHANT_ERROR_OUT_OF_MEMORY ? 1 : 0;
  }
  CHECK(refusals > count / 4);
}

}  // namespace

TEST_CASE("a failed allocation in a call from C is an error code, and leaks nothing") {
  const Vector b = random_vector(36, 1);
  const Matrix X = random_matrix(36, 4, 2);
  const std::string examples = sample_path("../../examples/data/");
  const std::string table = examples + "baking.csv";
  const std::string lp = examples + "factory.mps";
  const std::string sdp = examples + "eigenvalue.dat-s";
  const std::string saved = sample_path("model/recommender.json");
  const Step options = [](Handles& own) { return orthant_options_create(&own.options); };
  const Step poisson = [](Handles& own) { return orthant_matrix_generate("poisson2d", 6, nullptr, &own.matrix); };
  const Step dense = [&](Handles& own) { return orthant_matrix_create_dense(X.data(), 36, 4, 36, &own.matrix); };
  const Step solve = [&](Handles& own) {
    return orthant_solve(own.matrix, b.data(), 36, 1, 36, own.options, &own.result);
  };
  const Step fit = [&](Handles& own) {
    return orthant_least_squares(own.matrix, b.data(), 36, 1, 36, nullptr, &own.result);
  };
  const Step optimize = [](Handles& own) { return orthant_optimize(own.program, nullptr, &own.result); };
  const auto set = [](const char* name, const char* value) -> Step {
    return [=](Handles& own) { return orthant_options_set_text(own.options, name, value); };
  };

  for (const char* method : {"cholesky", "ldlt", "lu", "gmres"})
    fail_each_allocation(method, {poisson, options, set("method", method), solve});
  // The last allocations inside SuiteSparseQR can only be escaped from; see sparse/spqr.cpp.
  fail_each_allocation("qr", {poisson, options, set("method", "qr"), solve}, 16);
  fail_each_allocation("multigrid", {poisson, options, set("preconditioner", "amg"), solve});
  fail_each_allocation("sparse least squares", {poisson, fit}, 16);
  fail_each_allocation("dense least squares", {dense, fit});
  fail_each_allocation("eigs", {poisson, [](Handles& own) { return orthant_eigs(own.matrix, nullptr, &own.result); }});
  fail_each_allocation(
      "LP", {[&](Handles& own) { return orthant_program_read_mps(lp.c_str(), nullptr, &own.program); }, optimize});
  fail_each_allocation(
      "SDP", {[&](Handles& own) { return orthant_program_read_sdpa(sdp.c_str(), nullptr, &own.program); }, optimize});
  fail_each_allocation(
      "minimize",
      {dense,
       [&](Handles& own) { return orthant_objective_create_least_squares(own.matrix, b.data(), 36, &own.objective); },
       [&](Handles& own) { return orthant_minimize(own.objective, b.data(), 4, nullptr, &own.result); }});
  fail_each_allocation("lasso", {dense, [&](Handles& own) {
                                   return orthant_fit("lasso", own.matrix, b.data(), 36, nullptr, &own.model,
                                                      &own.result);
                                 }});
  fail_each_allocation("k-means", {dense, options, set("clusters", "3"), set("starts", "2"), [](Handles& own) {
                                     return orthant_fit("kmeans", own.matrix, nullptr, 0, own.options, &own.model,
                                                        &own.result);
                                   }});
  fail_each_allocation(
      "CSV", {[&](Handles& own) { return orthant_dataset_read(table.c_str(), nullptr, nullptr, &own.dataset); }});
  fail_each_allocation("model file", {[&](Handles& own) { return orthant_model_read(saved.c_str(), &own.model); }});
}
