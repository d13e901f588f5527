#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <string_view>

namespace orthant::cli {
namespace {

/// Several times the longest wait for a checkpoint, and well inside the 30 s after which Slurm kills a job.
constexpr unsigned patience_seconds = 5;

enum class Phase { unattended, working, delivering };

struct UnfinishedFile {
  std::string path;
  const UnfinishedFile* next;
};

// A handler may run on any thread.
std::atomic<Phase> phase = Phase::unattended;
std::atomic<bool> is_interrupted = false;
std::atomic<bool> is_terminated = false;
std::atomic<const UnfinishedFile*> unfinished_files = nullptr;

void say(std::string_view notice) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, notice.data(), notice.size());
}

void end_by(int signal) {
  for (const UnfinishedFile* file = unfinished_files; file != nullptr; file = file->next) unlink(file->path.c_str());
  std::signal(signal, SIG_DFL);
  kill(getpid(), signal);
}

// A launcher and the scheduler may each send SIGTERM, so a second one means no more than the first.
void on_signal(int signal) {
  if (signal == SIGALRM) return end_by(is_terminated ? SIGTERM : SIGALRM);
  if (phase == Phase::unattended || (signal == SIGINT && is_interrupted.exchange(true))) return end_by(signal);
  if (signal == SIGINT) return say("\northant: stopping after this step; Ctrl-C again quits at once\n");
  if (is_terminated.exchange(true) || phase != Phase::working) return;
  say("\northant: stopping after this step, as SIGTERM asks\n");
  alarm(patience_seconds);
}

void handle(int signal) {
  struct sigaction action{};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

bool is_ignored(int signal) {
  struct sigaction action{};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

void remove_on_signal(std::string path) {
  unfinished_files = new UnfinishedFile{.path = std::move(path), .next = unfinished_files};
  for (const int signal : {SIGINT, SIGTERM}) {
    if (!is_ignored(signal)) handle(signal);
  }
}

StopRequests::StopRequests() {
  phase = Phase::working;
  for (const int signal : {SIGINT, SIGTERM, SIGALRM}) handle(signal);
}

StopRequests::~StopRequests() {
  stop_waiting();
  // After a request the program is about to end by itself, and a repeated signal must not cut its report short.
  if (!is_interrupted && !is_terminated) phase = Phase::unattended;
}

bool StopRequests::answer() {
  if (!is_interrupted && !is_terminated) return false;
  if (is_terminated && !has_answered_) alarm(patience_seconds);
  return has_answered_ = true;
}

void StopRequests::stop_waiting() {
  phase = Phase::delivering;
  if (is_terminated) alarm(0);
}

}  // namespace orthant::cli
