// MPI's profiling interface: a program may define MPI_Name itself, and reaches the real one as PMPI_Name.
#include "distributed/message_counter.hpp"

#include <mpi.h>

namespace {

// Neither is ever destroyed, because MPI is still in use while the program exits.
orthant::testing::Messages& counted() {
  static auto& messages = *new orthant::testing::Messages;
  return messages;
}

/// The bytes of each persistent send, which counts whenever it is started.
std::map<MPI_Request, long>& prepared_sends() {
  static auto& sends = *new std::map<MPI_Request, long>;
  return sends;
}

long bytes_of(int count, MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  return long{count} * size;
}

void note(const char* kind, long bytes = 0) { ++counted()[{kind, bytes}]; }

void note_start(MPI_Request request) {
  if (const auto send = prepared_sends().find(request); send != prepared_sends().end()) note("send", send->second);
}

}  // namespace

orthant::testing::Messages orthant::testing::take_messages() { return std::exchange(counted(), {}); }

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): MPI's own names
int MPI_Allreduce(const void* own, void* all, int count, MPI_Datatype type, MPI_Op how, MPI_Comm ranks) {
  note("reduce", bytes_of(count, type));
  return PMPI_Allreduce(own, all, count, type, how, ranks);
}

int MPI_Iallreduce(const void* own, void* all, int count, MPI_Datatype type, MPI_Op how, MPI_Comm ranks,
                   MPI_Request* request) {
  note("reduce", bytes_of(count, type));
  return PMPI_Iallreduce(own, all, count, type, how, ranks, request);
}

int MPI_Bcast(void* data, int count, MPI_Datatype type, int root, MPI_Comm ranks) {
  note("broadcast", bytes_of(count, type));
  return PMPI_Bcast(data, count, type, root, ranks);
}

int MPI_Send(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks) {
  note("send", bytes_of(count, type));
  return PMPI_Send(data, count, type, to, tag, ranks);
}

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks, MPI_Request* request) {
  note("send", bytes_of(count, type));
  return PMPI_Isend(data, count, type, to, tag, ranks, request);
}

int MPI_Issend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks, MPI_Request* request) {
  note("send", bytes_of(count, type));
  return PMPI_Issend(data, count, type, to, tag, ranks, request);
}

int MPI_Send_init(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks,
                  MPI_Request* request) {
  const int code = PMPI_Send_init(data, count, type, to, tag, ranks, request);
  prepared_sends()[*request] = bytes_of(count, type);
  return code;
}

int MPI_Start(MPI_Request* request) {
  note_start(*request);
  return PMPI_Start(request);
}

int MPI_Startall(int count, MPI_Request* requests) {
  for (int k = 0; k < count; ++k) note_start(requests[k]);
  return PMPI_Startall(count, requests);
}

int MPI_Request_free(MPI_Request* request) {
  prepared_sends().erase(*request);
  return PMPI_Request_free(request);
}

int MPI_Barrier(MPI_Comm ranks) {
  note("other");
  return PMPI_Barrier(ranks);
}

int MPI_Scan(const void* own, void* so_far, int count, MPI_Datatype type, MPI_Op how, MPI_Comm ranks) {
  note("other");
  return PMPI_Scan(own, so_far, count, type, how, ranks);
}

int MPI_Allgather(const void* own, int count, MPI_Datatype type, void* all, int each, MPI_Datatype type_of_all,
                  MPI_Comm ranks) {
  note("other");
  return PMPI_Allgather(own, count, type, all, each, type_of_all, ranks);
}

int MPI_Allgatherv(const void* own, int count, MPI_Datatype type, void* all, const int* counts, const int* starts,
                   MPI_Datatype type_of_all, MPI_Comm ranks) {
  note("other");
  return PMPI_Allgatherv(own, count, type, all, counts, starts, type_of_all, ranks);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
