// The CPU and memory limits of a container, which OpenMP and malloc both ignore.
#pragma once

#include <optional>
#include <string>

namespace orthant {

struct ContainerLimits {
  std::optional<int> cpus;  ///< The quota in processors, rounded up.
  std::optional<double> memory_bytes;
};

/// The tightest limits on a process and its parent groups, for cgroup versions 1 and 2.
/// `membership` is a file like /proc/self/cgroup, and `mount` a tree like /sys/fs/cgroup.
[[nodiscard]] ContainerLimits read_container_limits(const std::string& membership, const std::string& mount);

/// This process's limits, read once.
[[nodiscard]] const ContainerLimits& container_limits();

}  // namespace orthant
