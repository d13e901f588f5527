// A sparse factorization of a peer. Its module defines peer_factorize, and factor.cpp the other calls.
#pragma once

#include <string>
#include <string_view>

#include "peer.hpp"

namespace orthant::bench {

class Factor {
 public:
  Factor() = default;
  Factor(const Factor&) = delete;
  Factor& operator=(const Factor&) = delete;
  virtual ~Factor() = default;

  virtual void refactor() = 0;
  virtual void solve(double* b, int count) = 0;
};

}  // namespace orthant::bench
