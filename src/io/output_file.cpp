#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "core/fail.hpp"

namespace orthant {

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  struct stat existing{};
  const bool exists = stat(path_.c_str(), &existing) == 0;
  if (path_ == "/dev/stdout") {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);  // even when redirected to a file, it must not be replaced
  } else if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    open_temporary(exists, existing.st_mode);
  }
  // zlib closes its own copy of the descriptor, and ours stays for fsync.
  if (descriptor_ >= 0)
    stream_ = gzdopen(fcntl(descriptor_, F_DUPFD_CLOEXEC, 0), path_.ends_with(".gz") ? "wb" : "wbT");
  if (stream_ == nullptr) fail_to_write();
}

OutputFile::~OutputFile() { discard(); }

void OutputFile::open_temporary(bool replaces, unsigned mode) {
  if (replaces) {
    std::array<char, PATH_MAX> resolved{};
    if (realpath(path_.c_str(), resolved.data()) == nullptr || access(resolved.data(), W_OK) != 0) return;
    target_ = resolved.data();
  }
  const std::string folder = target_.substr(0, target_.rfind('/') + 1);
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    std::string name = fmt::format("{}.orthant-{}-{}.tmp", folder, getpid(), attempt);
    descriptor_ = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) temporary_ = std::move(name);
    if (descriptor_ < 0 && errno != EEXIST) return;
  }
  if (replaces) fchmod(descriptor_, mode & 0777U);
}

void OutputFile::append(fmt::string_view format, fmt::format_args arguments) {
  constexpr std::size_t flush_size = 1U << 18U;
  pending_ += fmt::vformat(format, arguments);
  if (pending_.size() >= flush_size) flush();
}

void OutputFile::flush() {
  if (gzfwrite(pending_.data(), 1, pending_.size(), stream_) != pending_.size()) fail_to_write();
  pending_.clear();
}

void OutputFile::commit() {
  flush();
  if (gzclose(std::exchange(stream_, nullptr)) != Z_OK) fail_to_write();
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 || rename(temporary_.c_str(), target_.c_str()) != 0) fail_to_write();
  temporary_.clear();
}

void OutputFile::discard() noexcept {
  if (stream_ != nullptr) gzclose(std::exchange(stream_, nullptr));
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (!temporary_.empty()) unlink(temporary_.c_str());
  temporary_.clear();
}

void OutputFile::fail_to_write() {
  const std::string cause = std::generic_category().message(errno);
  discard();
  fail(ErrorCode::file_access, "{}: cannot write: {}", path_, cause);
}

}  // namespace orthant
