#include "distributed/ranks.hpp"

#include <array>
#include <cstdlib>
#include <mutex>

#include "core/checks.hpp"
#include "core/processors.hpp"

namespace orthant::distributed {
namespace {

/// Of a fixed size, so that running out of memory can be shared too.
struct Failure {
  ErrorCode code = ErrorCode::callback;
  std::array<char, 1024> message{};
  bool is_foreign = false;  ///< An exception of the caller's own, which its rank rethrows.

  friend bool operator==(const Failure&, const Failure&) = default;
};

Failure describe(const std::exception_ptr& exception) {
  const auto failure = [](ErrorCode code, std::string_view message, bool is_foreign) {
    Failure made{.code = code, .is_foreign = is_foreign};
    std::copy_n(message.begin(), std::min(message.size(), made.message.size() - 1), made.message.begin());
    return made;
  };
  try {
    std::rethrow_exception(exception);
  } catch (const Error& error) {
    return failure(error.code(), error.what(), false);
  } catch (const std::bad_alloc&) {
    return failure(ErrorCode::out_of_memory, "out of memory", false);
  } catch (const std::exception& error) {
    return failure(ErrorCode::callback, error.what(), true);
  } catch (...) {
    return failure(ErrorCode::callback, "a callback threw an exception", true);
  }
}

/// The processors that the ranks of this node may use, over the number of those ranks.
int processors_per_rank(MPI_Comm communicator) {
  MPI_Comm node = MPI_COMM_NULL;
  check_mpi(MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
  cpu_set_t processors = granted_processors();
  int neighbours = 1;
  MPI_Comm_size(node, &neighbours);
  const int code = MPI_Allreduce(MPI_IN_PLACE, &processors, sizeof processors, MPI_BYTE, MPI_BOR, node);
  MPI_Comm_free(&node);
  check_mpi(code);
  return std::max(CPU_COUNT(&processors) / neighbours, 1);
}

/// MPICH reports a handle that is no communicator to a predefined one, whose handler would end the job.
bool is_intercommunicator(MPI_Comm communicator) {
  const std::array<MPI_Comm, 2> predefined{MPI_COMM_WORLD, MPI_COMM_SELF};
  std::array<MPI_Errhandler, 2> handlers{};
  for (std::size_t k = 0; k < predefined.size(); ++k) {
    MPI_Comm_get_errhandler(predefined[k], &handlers[k]);
    MPI_Comm_set_errhandler(predefined[k], MPI_ERRORS_RETURN);
  }
  int joins_two_groups = 0;
  const int code = MPI_Comm_test_inter(communicator, &joins_two_groups);
  for (std::size_t k = 0; k < predefined.size(); ++k) {
    MPI_Comm_set_errhandler(predefined[k], handlers[k]);
    MPI_Errhandler_free(&handlers[k]);
  }
  if (code != MPI_SUCCESS) fail(ErrorCode::invalid_argument, "MPI does not know the communicator");
  return joins_two_groups != 0;
}

bool has_mpi_ended() {
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  return has_ended != 0;
}

}  // namespace

void check_mpi(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  fail(ErrorCode::internal, "MPI failed: {}", text.data());
}

void start_mpi() {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  if (has_mpi_ended()) fail(ErrorCode::invalid_argument, "the program has already ended MPI, which cannot start again");
  int has_started = 0;
  MPI_Initialized(&has_started);
  if (has_started != 0) return;
  int granted = 0;
  check_mpi(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted));
  std::atexit([] {
    if (!has_mpi_ended()) MPI_Finalize();
  });
}

Ranks::Ranks(MPI_Comm communicator) {
  start_mpi();
  if (communicator == MPI_COMM_NULL || communicator == MPI_Comm{})
    fail(ErrorCode::invalid_argument, "the communicator is null");
  if (is_intercommunicator(communicator))
    fail(ErrorCode::invalid_argument, "the communicator is an intercommunicator; merge it");
  fair_threads_ = processors_per_rank(communicator);
  check_mpi(MPI_Comm_dup(communicator, &communicator_));
  MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_RETURN);
  int rank = 0;
  int size = 1;
  MPI_Comm_rank(communicator_, &rank);
  MPI_Comm_size(communicator_, &size);
  team_ = Team(*this, rank, size);
}

Ranks::~Ranks() { MPI_Comm_free(&communicator_); }

void Ranks::together(FunctionRef<void()> body) {
  is_failure_shared_ = false;
  try {
    body();
    roll_call();
  } catch (...) {
    if (is_failure_shared_) throw;
    std::array<double, 3 + most_carried> answer{1};
    MPI_Allreduce(MPI_IN_PLACE, answer.data(), answer.size(), MPI_DOUBLE, MPI_SUM, communicator_);
    share_failure(std::current_exception());
  }
}

// The sums of the tags and of their squares show whether all tags are equal.
void Ranks::roll_call(Purpose purpose, Index length, VectorView carried) {
  is_failure_shared_ = false;
  const auto tag =
      static_cast<double>((length * static_cast<Index>(Purpose::count) + static_cast<Index>(purpose)) % 4093);
  std::array<double, 3 + most_carried> answer{0, tag, tag * tag};
  std::copy(carried.begin(), carried.end(), answer.begin() + 3);
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, answer.data(), answer.size(), MPI_DOUBLE, MPI_SUM, communicator_));
  if (answer[0] > 0) share_failure(nullptr);
  if (answer[1] != tag * team_.size() || answer[2] != tag * answer[1]) {
    is_failure_shared_ = true;
    fail(ErrorCode::invalid_argument,
         "the ranks are out of step; all must make the same call, on the same kind of processor");
  }
  std::copy_n(answer.begin() + 3, carried.size(), carried.begin());
}

void Ranks::share_failure(const std::exception_ptr& own) {
  is_failure_shared_ = true;
  const Failure mine = own ? describe(own) : Failure();
  int first = own ? team_.rank() : team_.size();
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, communicator_);
  Failure shared = mine;
  MPI_Bcast(&shared, sizeof shared, MPI_BYTE, first, communicator_);
  int is_common = own && shared == mine ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &is_common, 1, MPI_INT, MPI_LAND, communicator_);
  if (mine.is_foreign) std::rethrow_exception(own);
  if (is_common != 0) fail(shared.code, "{}", shared.message.data());
  fail(shared.code, "rank {}: {}", first, shared.message.data());
}

void Ranks::combine(VectorView values, Team::Combination how) {
  const bool is_sum = how == Team::Combination::sum;
  const int length = blas_int(values.size());
  if (is_sum && length <= most_carried) return roll_call(Purpose::sum, length, values);
  roll_call(is_sum ? Purpose::sum : Purpose::maximum, length);
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, values.data(), length, MPI_DOUBLE, is_sum ? MPI_SUM : MPI_MAX, communicator_));
}

// Up a binary tree to rank 0, and from there to all. A merge that fails must not keep its rank from the later messages.
void Ranks::fold(VectorView values, Team::Merge merge) {
  const int length = blas_int(values.size());
  const int rank = team_.rank();
  auto later = Vector::uninitialized(length);
  roll_call(Purpose::fold, length);
  std::exception_ptr failure;
  for (int stride = 1; stride < team_.size(); stride *= 2) {
    if (rank % (2 * stride) != 0) {
      check_mpi(MPI_Send(values.data(), length, MPI_DOUBLE, rank - stride, 0, communicator_));
      break;
    }
    if (rank + stride >= team_.size()) continue;
    check_mpi(MPI_Recv(later.data(), length, MPI_DOUBLE, rank + stride, 0, communicator_, MPI_STATUS_IGNORE));
    try {
      merge(values, later);
    } catch (...) {
      failure = std::current_exception();
    }
  }
  check_mpi(MPI_Bcast(values.data(), length, MPI_DOUBLE, 0, communicator_));
  if (failure) std::rethrow_exception(failure);
  roll_call();
}

}  // namespace orthant::distributed
