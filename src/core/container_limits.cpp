#include "core/container_limits.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <locale>
#include <vector>

namespace orthant {
namespace {

/// The positive numbers that a file starts with. "max" and "-1" both mean no limit.
std::vector<double> read_numbers(const std::string& path) {
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  std::vector<double> numbers;
  for (double number = 0; file >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

template <class T>
void tighten(std::optional<T>& limit, T value) {
  limit = std::min(limit.value_or(value), value);
}

void read_group(const std::string& folder, ContainerLimits& limits) {
  std::vector<double> quota_and_period = read_numbers(folder + "/cpu.max");
  for (const char* name : {"/cpu.cfs_quota_us", "/cpu.cfs_period_us"}) {
    for (const double number : read_numbers(folder + name)) quota_and_period.push_back(number);
  }
  if (quota_and_period.size() == 2) {
    constexpr double beyond_any_machine = 1e6;
    const double cpus = std::min(std::ceil(quota_and_period[0] / quota_and_period[1]), beyond_any_machine);
    tighten(limits.cpus, static_cast<int>(cpus));
  }
  for (const char* name : {"/memory.max", "/memory.limit_in_bytes"}) {
    for (const double bytes : read_numbers(folder + name)) tighten(limits.memory_bytes, bytes);
  }
}

}  // namespace

ContainerLimits read_container_limits(const std::string& membership, const std::string& mount) {
  ContainerLimits limits;
  std::ifstream file(membership);
  // Each line is "id:controllers:/group"; version 2 leaves the controllers empty.
  for (std::string id, controllers, group;
       std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, group);) {
    if (!controllers.empty() && controllers != "memory" && !controllers.starts_with("cpu")) continue;
    std::string root = mount;
    root.append("/").append(controllers);
    for (; group.size() > 1 && group.front() == '/'; group.erase(group.rfind('/'))) read_group(root + group, limits);
    read_group(root, limits);
  }
  return limits;
}

const ContainerLimits& container_limits() {
  static const ContainerLimits limits = read_container_limits("/proc/self/cgroup", "/sys/fs/cgroup");
  return limits;
}

}  // namespace orthant
