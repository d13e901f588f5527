// KLU, whose refactor keeps the pivots.
#include <klu.h>

#include "factor.hpp"

using orthant::bench::Factor;

namespace {

class Klu final : public Factor {
 public:
  Klu(int n, int* offsets, int* rows, double* values) : offsets_(offsets), rows_(rows), values_(values) {
    klu_defaults(&common_);
    symbolic_ = klu_analyze(n, offsets, rows, &common_);
    numeric_ = klu_factor(offsets, rows, values, symbolic_, &common_);
  }
  ~Klu() override {
    klu_free_numeric(&numeric_, &common_);
    klu_free_symbolic(&symbolic_, &common_);
  }

  void refactor() override { klu_refactor(offsets_, rows_, values_, symbolic_, numeric_, &common_); }
  void solve(double* b, int count) override { klu_solve(symbolic_, numeric_, symbolic_->n, count, b, &common_); }

 private:
  int* offsets_;
  int* rows_;
  double* values_;
  klu_common common_{};
  klu_symbolic* symbolic_ = nullptr;
  klu_numeric* numeric_ = nullptr;
};

}  // namespace

const char* peer_version() { return ORTHANT_VERSION_TEXT(KLU_MAIN_VERSION, KLU_SUB_VERSION, KLU_SUBSUB_VERSION); }

Factor* peer_factorize(std::int64_t n, int* offsets, int* rows, double* values, const char* /*kind*/,
                       const char* /*variant*/) {
  return new Klu(static_cast<int>(n), offsets, rows, values);
}
