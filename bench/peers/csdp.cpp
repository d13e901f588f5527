// CSDP. It takes its settings from a file in the current folder, and swaps the words primal and dual.
#include <unistd.h>

#include <fstream>

#include "collections.hpp"
#include "io/text_source.hpp"

extern "C" {
#include <csdp/declarations.h>
}

namespace orthant::bench {
namespace {

void solve(benchmark::State& state, const Instance& instance) {
  std::string plain = input_file("program.dat-s");
  {
    std::ofstream copy(plain);
    TextSource source(instance.path);
    for (std::string_view text = source.next_block(); !text.empty(); text = source.next_block()) copy << text;
  }
  if (chdir(input_file("").c_str()) != 0) return;
  std::ofstream("param.csdp") << "axtol=1e-7\natytol=1e-7\nobjtol=1e-7\nprintlevel=0\n";
  int n = 0;
  int m = 0;
  blockmatrix C{};
  blockmatrix X{};
  blockmatrix Z{};
  double* a = nullptr;
  double* y = nullptr;
  constraintmatrix* constraints = nullptr;
  if (read_prob(plain.data(), &n, &m, &C, &a, &constraints, 0) != 0) return;
  double other_objective = 0;
  double objective = 0;
  const auto work = [&] {
    initsoln(n, m, C, a, constraints, &X, &y, &Z);
    return easy_sdp(n, m, C, a, constraints, 0, &X, &y, &Z, &other_objective, &objective);
  };
  measure(state, work, [&](int code) {
    return semidefinite_error(
        instance, code == 1 ? Status::dual_infeasible : (code == 2 ? Status::primal_infeasible : Status::converged),
        objective);
  });
  free_prob(n, m, C, a, constraints, X, y, Z);
}

const bool is_registered = register_collection("sdp", solve);

}  // namespace
}  // namespace orthant::bench
