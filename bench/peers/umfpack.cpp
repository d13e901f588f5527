// UMFPACK, by its 64-bit interface, because the other runs out of addresses at 2 GB. The variant is "amd" or "metis".
#include <umfpack.h>

#include <array>
#include <vector>

#include "factor.hpp"

using orthant::bench::Factor;

namespace {

class Umfpack final : public Factor {
 public:
  Umfpack(std::int64_t n, const int* offsets, const int* rows, const double* values, std::string_view variant)
      : offsets_(offsets, offsets + n + 1), rows_(rows, rows + offsets[n]), values_(values) {
    umfpack_dl_defaults(control_.data());
    control_[UMFPACK_ORDERING] = variant == "amd" ? UMFPACK_ORDERING_AMD : UMFPACK_ORDERING_METIS;
    control_[UMFPACK_IRSTEP] = 0;
    umfpack_dl_symbolic(n, n, offsets_.data(), rows_.data(), values_, &symbolic_, control_.data(), nullptr);
    refactor();
  }
  ~Umfpack() override {
    umfpack_dl_free_numeric(&numeric_);
    umfpack_dl_free_symbolic(&symbolic_);
  }

  void refactor() override {
    umfpack_dl_free_numeric(&numeric_);
    umfpack_dl_numeric(offsets_.data(), rows_.data(), values_, symbolic_, &numeric_, control_.data(), nullptr);
  }

  void solve(double* b, int count) override {
    const std::size_t n = offsets_.size() - 1;
    for (double* x = b; count-- > 0; x += n) {
      const std::vector<double> given(x, x + n);
      umfpack_dl_solve(UMFPACK_A, offsets_.data(), rows_.data(), values_, x, given.data(), numeric_, control_.data(),
                       nullptr);
    }
  }

 private:
  std::vector<std::int64_t> offsets_;
  std::vector<std::int64_t> rows_;
  const double* values_;
  std::array<double, UMFPACK_CONTROL> control_{};
  void* symbolic_ = nullptr;
  void* numeric_ = nullptr;
};

}  // namespace

const char* peer_version() {
  return ORTHANT_VERSION_TEXT(UMFPACK_MAIN_VERSION, UMFPACK_SUB_VERSION, UMFPACK_SUBSUB_VERSION);
}

Factor* peer_factorize(std::int64_t n, int* offsets, int* rows, double* values, const char* /*kind*/,
                       const char* variant) {
  return new Umfpack(n, offsets, rows, values, variant);
}
