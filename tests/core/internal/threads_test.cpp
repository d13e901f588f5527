#include "orthant/core/threads.hpp"

#include <omp.h>

#include <atomic>
#include <stdexcept>
#include <thread>

#include "core/blas_scope.hpp"
#include "core/container_limits.hpp"
#include "core/loaded_blas.hpp"
#include "core/parallel.hpp"
#include "support/check.hpp"
#include "support/files.hpp"

using namespace orthant;

namespace {

int team_when_asking_for_four() {
  std::atomic<int> members = 0;
#pragma omp parallel num_threads(4)
  ++members;
  return members;
}

}  // namespace

TEST_CASE("a container's quota is read from either cgroup version") {
  const testing::ScratchFolder tree;
  const auto limits = [&](const char* membership) {
    return read_container_limits(tree.write("membership", membership), tree.path("mount"));
  };
  tree.write("mount/cpu.max", "max 100000\n");
  CHECK_FALSE(limits("0::/\n").cpus.has_value());

  tree.write("mount/pod/cpu.max", "100000 100000\n");
  tree.write("mount/pod/job/cpu.max", "250000 100000\n");
  tree.write("mount/pod/job/memory.max", "1000000\n");
  CHECK(limits("0::/pod/job\n").cpus.value_or(0) == 1);
  CHECK(limits("0::/pod/job\n").memory_bytes.value_or(0) == 1e6);

  tree.write("mount/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  tree.write("mount/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(limits("3:cpu,cpuacct:/hidden\n").cpus.has_value());
  tree.write("mount/cpu,cpuacct/cpu.cfs_quota_us", "150000\n");
  CHECK(limits("3:cpu,cpuacct:/hidden\n").cpus.value_or(0) == 2);
}

TEST_CASE("thread settings nest, and stay with their thread [threads]") {
  const int limit = omp_get_thread_limit();
  set_thread_count(3);
  {
    const ScopedThreads one(1);
    CHECK(thread_count() == 1);
    std::thread([&] { CHECK(thread_count() == std::min(3, limit)); }).join();
  }
  CHECK(thread_count() == std::min(3, limit));
  parallel_parts(2, [](int /*part*/) { CHECK(thread_count() == 1); });
  set_thread_count(0);
  CHECK_ERROR(set_thread_count(-2), invalid_argument, "threads is -2");
}

TEST_CASE("a BLAS scope restores the caller's OpenMP settings [threads]") {
  const int threads_before = omp_get_max_threads();
  const int dynamic_before = omp_get_dynamic();
  for (const int threads : {1, 3}) {
    const ScopedThreads setting(threads);
    const BlasScope scope;
    CHECK(omp_get_max_threads() == std::min(thread_count(), loaded_blas().most_threads));
    CHECK(omp_get_dynamic() == 0);
  }
  CHECK(omp_get_max_threads() == threads_before);
  CHECK(omp_get_dynamic() == dynamic_before);
}

TEST_CASE("capped teams hold code that asks for four threads to the setting [threads]") {
  for (const int threads : {1, 2}) {
    const ScopedThreads setting(threads);
    int team = 0;
    with_capped_teams([&] { team = team_when_asking_for_four(); });
    CHECK(team == thread_count());
    CHECK_THROWS_AS(with_capped_teams([] { throw std::range_error("inside"); }), std::range_error);
  }
}

TEST_CASE("parallel loops cover their range once and pass exceptions on [threads]") {
  const ScopedThreads three(3);
  const auto sum_of_range = [](Index begin, Index end) { return (end - begin) * (begin + end - 1) / 2; };
  CHECK(parallel_reduce(1000001, 1, sum_of_range) == Index{1000001} * 1000000 / 2);
  std::atomic<Index> total = 0;
  parallel_tasks(100, 3, [&](Index task, int /*worker*/) { total += task; });
  CHECK(total == 4950);
  const auto throw_part = [](int part) {
    if (part > 0) throw std::range_error(std::to_string(part));
  };
  CHECK_THROWS_WITH(parallel_parts(3, throw_part), "1");
}
