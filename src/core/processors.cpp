#include "core/processors.hpp"

#include <omp.h>

#include <vector>

namespace orthant {

bool are_threads_pinned() { return omp_get_proc_bind() != omp_proc_bind_false && omp_get_num_places() > 0; }

cpu_set_t granted_processors() {
  cpu_set_t granted{};
  sched_getaffinity(0, sizeof granted, &granted);
  for (int place = 0; are_threads_pinned() && place < omp_get_num_places(); ++place) {
    std::vector<int> processors(static_cast<std::size_t>(omp_get_place_num_procs(place)));
    omp_get_place_proc_ids(place, processors.data());
    for (const int processor : processors) CPU_SET(static_cast<std::size_t>(processor), &granted);
  }
  return granted;
}

ThreadAffinity::ThreadAffinity(const cpu_set_t& processors)
    : has_taken_effect_(sched_getaffinity(0, sizeof previous_, &previous_) == 0 &&
                        sched_setaffinity(0, sizeof processors, &processors) == 0) {}

ThreadAffinity::~ThreadAffinity() {
  if (has_taken_effect_) sched_setaffinity(0, sizeof previous_, &previous_);
}

}  // namespace orthant
