// MUMPS without MPI. The variant is its ordering: "amf" or "metis".
#include <dmumps_c.h>

#include <vector>

#include "factor.hpp"

using orthant::bench::Factor;

namespace {

enum class Job { start = -1, end = -2, analyse = 1, factorize = 2, solve = 3 };
// Positions in ICNTL, and the values that the manual gives.
enum class Control { errors = 1, diagnostics = 2, statistics = 3, ordering = 7, spare_percent = 14, over_tree = 48 };
constexpr int whole_world = -987654;
constexpr int amf = 2;
constexpr int metis = 5;
constexpr int room_for_delayed_pivots = 100;  // percent; pages that it does not touch cost nothing
constexpr int most_room = 100'000;
constexpr int too_few_integers = -8;
constexpr int too_few_reals = -9;

class Mumps final : public Factor {
 public:
  Mumps(int n, const int* offsets, const int* rows, double* values, std::string_view kind, std::string_view variant) {
    rows_.reserve(static_cast<std::size_t>(offsets[n]));
    columns_.reserve(rows_.capacity());
    for (int j = 0; j < n; ++j) {
      for (int k = offsets[j]; k < offsets[j + 1]; ++k) {
        rows_.push_back(rows[k] + 1);
        columns_.push_back(j + 1);
      }
    }
    state_.par = 1;
    state_.sym = kind == "lu" ? 0 : (kind == "cholesky" ? 1 : 2);
    state_.comm_fortran = whole_world;
    run(Job::start);
    for (const Control stream : {Control::errors, Control::diagnostics, Control::statistics}) set(stream, -1);
    set(Control::ordering, variant == "amf" ? amf : metis);
    set(Control::spare_percent, spare_percent_);
    set(Control::over_tree, 1);
    state_.n = state_.lrhs = n;
    state_.nnz = offsets[n];
    state_.irn = rows_.data();
    state_.jcn = columns_.data();
    state_.a = values;
    run(Job::analyse);
    refactor();
  }
  ~Mumps() override { run(Job::end); }

  /// Delayed pivots can outgrow the room, and the manual's remedy is to ask for more.
  void refactor() override {
    for (run(Job::factorize); lacks_room(); run(Job::factorize)) set(Control::spare_percent, spare_percent_ *= 4);
  }

  void solve(double* b, int count) override {
    state_.rhs = b;
    state_.nrhs = count;
    run(Job::solve);
  }

 private:
  void set(Control control, int value) { state_.icntl[static_cast<int>(control) - 1] = value; }
  [[nodiscard]] bool lacks_room() const {
    return (state_.info[0] == too_few_integers || state_.info[0] == too_few_reals) && spare_percent_ < most_room;
  }
  void run(Job job) {
    state_.job = static_cast<int>(job);
    dmumps_c(&state_);
  }

  DMUMPS_STRUC_C state_{};
  int spare_percent_ = room_for_delayed_pivots;
  std::vector<int> rows_;
  std::vector<int> columns_;
};

}  // namespace

const char* peer_version() { return MUMPS_VERSION; }

Factor* peer_factorize(std::int64_t n, int* offsets, int* rows, double* values, const char* kind, const char* variant) {
  return new Mumps(static_cast<int>(n), offsets, rows, values, kind, variant);
}
