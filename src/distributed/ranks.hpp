// The ranks of a communicator as a Team, in which a failure of one becomes the same error on all.
//
// Every exchange opens with one small sum of a fixed size, the roll call. A rank that has failed answers its next roll
// call from the handler in `together`, whatever the others meant to exchange, so none is left waiting.
#pragma once

#include <mpi.h>

#include <exception>

#include "core/team.hpp"

namespace orthant::distributed {

/// Starts MPI unless the program has.
void start_mpi();

class Ranks final : private Team::Channel {
 public:
  /// It works on a copy of the communicator, so that no message of the caller's is disturbed.
  explicit Ranks(MPI_Comm communicator);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  [[nodiscard]] Team team() const { return team_; }
  [[nodiscard]] MPI_Comm communicator() const { return communicator_; }
  /// The threads that each rank can run without taking another's processor.
  [[nodiscard]] int fair_threads() const { return fair_threads_; }

  /// If `body` throws on any rank, this throws on all. Objects whose destruction is collective must live outside it.
  void together(FunctionRef<void()> body);
  /// Inside `together`, this comes before each use of the communicator that does not go through the team.
  void roll_call() { roll_call(Purpose::presence, 0); }

 private:
  enum class Purpose { presence, sum, maximum, fold, count };
  static constexpr Index most_carried = 5;

  void combine(VectorView values, Team::Combination how) override;
  void fold(VectorView values, Team::Merge merge) override;
  /// It adds up the `carried` values on the way.
  void roll_call(Purpose purpose, Index length, VectorView carried = {});
  [[noreturn]] void share_failure(const std::exception_ptr& own);

  MPI_Comm communicator_ = MPI_COMM_NULL;
  Team team_;
  int fair_threads_ = 1;
  bool is_failure_shared_ = false;
};

/// Throws unless an MPI function has succeeded.
void check_mpi(int code);

}  // namespace orthant::distributed
