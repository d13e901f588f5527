// CHOLMOD. The variant "amd" or "metis" spares it the trial of both orderings.
#include <cholmod.h>

#include <algorithm>

#include "factor.hpp"

using orthant::bench::Factor;

namespace {

class Cholmod final : public Factor {
 public:
  Cholmod(std::size_t n, int* offsets, int* rows, double* values, std::string_view variant) {
    cholmod_start(&common_);
    common_.nmethods = 1;
    common_.method[0].ordering = variant == "amd" ? CHOLMOD_AMD : CHOLMOD_METIS;
    a_.nrow = a_.ncol = n;
    a_.nzmax = static_cast<std::size_t>(offsets[n]);
    a_.p = offsets;
    a_.i = rows;
    a_.x = values;
    a_.stype = -1;
    a_.xtype = CHOLMOD_REAL;
    a_.sorted = a_.packed = 1;
    factor_ = cholmod_analyze(&a_, &common_);
    refactor();
  }
  ~Cholmod() override {
    for (cholmod_dense** dense : {&x_, &y_, &e_}) cholmod_free_dense(dense, &common_);
    cholmod_free_factor(&factor_, &common_);
    cholmod_finish(&common_);
  }

  void refactor() override { cholmod_factorize(&a_, factor_, &common_); }

  void solve(double* b, int count) override {
    cholmod_dense given{};
    given.nrow = given.d = a_.nrow;
    given.ncol = static_cast<std::size_t>(count);
    given.nzmax = given.nrow * given.ncol;
    given.x = b;
    given.xtype = CHOLMOD_REAL;
    if (cholmod_solve2(CHOLMOD_A, factor_, &given, nullptr, &x_, nullptr, &y_, &e_, &common_) != 0)
      std::copy_n(static_cast<double*>(x_->x), given.nzmax, b);
  }

 private:
  cholmod_common common_{};
  cholmod_sparse a_{};
  cholmod_factor* factor_ = nullptr;
  // The solution and the workspaces, which later solves use again.
  cholmod_dense* x_ = nullptr;
  cholmod_dense* y_ = nullptr;
  cholmod_dense* e_ = nullptr;
};

}  // namespace

const char* peer_version() {
  return ORTHANT_VERSION_TEXT(CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION, CHOLMOD_SUBSUB_VERSION);
}

Factor* peer_factorize(std::int64_t n, int* offsets, int* rows, double* values, const char* /*kind*/,
                       const char* variant) {
  return new Cholmod(static_cast<std::size_t>(n), offsets, rows, values, variant);
}
