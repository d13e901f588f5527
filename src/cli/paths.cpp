#include "cli/paths.hpp"

#include <sys/stat.h>

#include <filesystem>

#include "cli/signals.hpp"
#include "core/fail.hpp"
#include "io/output_file.hpp"
#include "io/text_source.hpp"

namespace orthant::cli {
namespace {

/// Through links of either kind. A terminal or /dev/null keeps nothing that could be lost.
bool is_same_file(const std::string& first, const std::string& second) {
  struct stat one{};
  struct stat other{};
  if (stat(first.c_str(), &one) == 0 && stat(second.c_str(), &other) == 0)
    return one.st_dev == other.st_dev && one.st_ino == other.st_ino && !S_ISCHR(one.st_mode);
  const auto resolved = [](const std::string& path) {
    std::error_code failure;
    const std::filesystem::path whole = std::filesystem::weakly_canonical(std::filesystem::absolute(path), failure);
    return failure ? std::filesystem::path(path) : whole;
  };
  return resolved(first) == resolved(second);
}

/// Opening a pipe would wait for its reader, and closing it would end the reader's input.
void require_writable(const std::string& path) {
  struct stat existing{};
  if (stat(path.c_str(), &existing) == 0 && S_ISFIFO(existing.st_mode)) return;
  const OutputFile trial(path);
  if (!trial.temporary().empty()) remove_on_signal(trial.temporary());
}

}  // namespace

void require_one_use_of_standard_input(const std::vector<NamedPath>& inputs) {
  const NamedPath* first = nullptr;
  for (const NamedPath& input : inputs) {
    if (input.path != standard_input) continue;
    if (first != nullptr)
      fail(ErrorCode::invalid_argument, "{} and {} are both '-', but standard input holds only one file", first->name,
           input.name);
    first = &input;
  }
}

void check_outputs(const std::vector<NamedPath>& outputs, const std::vector<NamedPath>& inputs) {
  std::vector<NamedPath> taken = inputs;
  for (NamedPath& input : taken) {
    if (input.path == standard_input) input.path = "/dev/stdin";  // which a shell may have opened on a file
  }
  for (const NamedPath& output : outputs) {
    if (output.path.empty()) continue;
    for (const NamedPath& other : taken) {
      const bool resumes = output.name == "--output" && other.name == "--start";
      if (other.path.empty() || resumes || !is_same_file(output.path, other.path)) continue;
      fail(ErrorCode::invalid_argument, "{} {} would overwrite {}, which is the file of {}; choose another name",
           output.name, output.path, other.path, other.name);
    }
    require_writable(output.path);
    taken.push_back(output);
  }
}

}  // namespace orthant::cli
