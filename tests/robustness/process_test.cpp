// What happens to the whole process: fork, and signals.
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

#include "orthant/orthant.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

bool solves_dense_and_sparse() {
  const Matrix D = random_positive_definite(300, 1);
  const SparseMatrix A = gallery::poisson3d(16);
  const Vector d(D.rows(), 1);
  const Vector b(A.rows(), 1);
  return backward_error(D, solve(D, d).x, d) < 1e-14 &&
         relative_residual(A, solve(A, b, {.preconditioner = Preconditioner::amg}).x, b) < 1e-6 &&
         backward_error(A, solve(A, b, {.method = SolveMethod::cholesky, .ordering = Ordering::nested_dissection}).x,
                        b) < 1e-14;
}

/// The wait status of a child that runs `body`, and is ended by an alarm if it hangs.
int status_of_child(const std::function<bool()>& body) {
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGTERM, SIG_DFL);  // doctest has handlers of its own
    std::signal(SIGABRT, SIG_DFL);
    alarm(200);
    _exit(body() ? 0 : 1);
  }
  int status = -1;
  REQUIRE(waitpid(child, &status, 0) == child);
  return status;
}

std::atomic<int> signals_handled = 0;

}  // namespace

TEST_CASE("the child of a fork solves, whatever threads it asks for [threads]") {
  const ScopedThreads two(2);
  REQUIRE(solves_dense_and_sparse());
  CHECK(status_of_child([] {
          const ScopedThreads three(3);
          return solves_dense_and_sparse() && status_of_child(solves_dense_and_sparse) == 0;
        }) == 0);
  CHECK(solves_dense_and_sparse());
}

// The sanitizer's own allocator has locks that a fork does not wait for.
#ifndef ORTHANT_SANITIZED
TEST_CASE("a fork while another thread solves harms neither") {
  std::atomic<bool> is_right = true;
  std::jthread worker([&](const std::stop_token& token) {
    while (!token.stop_requested()) is_right = solves_dense_and_sparse() && is_right;
  });
  REQUIRE(solves_dense_and_sparse());
  for (int k = 0; k < 8; ++k) CHECK(status_of_child(solves_dense_and_sparse) == 0);
  worker.request_stop();
  worker.join();
  CHECK(is_right);
}
#endif

TEST_CASE("SIGTERM during nested dissection reaches the program's handler, and the order is unharmed") {
  const SparseMatrix A = gallery::poisson3d(24);
  const IndexVector undisturbed = compute_ordering(A, Ordering::nested_dissection);
  struct sigaction counting{};
  struct sigaction before{};
  counting.sa_handler = [](int) { ++signals_handled; };
  sigaction(SIGTERM, &counting, &before);
  int sent = 0;
  {
    const std::jthread scheduler([&](const std::stop_token& token) {
      while (!token.stop_requested()) {
        kill(getpid(), SIGTERM);
        ++sent;
        do {
          std::this_thread::sleep_for(std::chrono::milliseconds(1));
        } while (signals_handled < sent && !token.stop_requested());
      }
    });
    do {
      CHECK(compute_ordering(A, Ordering::nested_dissection) == undisturbed);
      CHECK(backward_error(
                A,
                solve(A, Vector(A.rows(), 1), {.method = SolveMethod::lu, .ordering = Ordering::nested_dissection}).x,
                Vector(A.rows(), 1)) < 1e-14);
    } while (signals_handled == 0);
  }
  while (signals_handled < sent) std::this_thread::yield();
  sigaction(SIGTERM, &before, nullptr);
  CHECK(signals_handled == sent);
}
