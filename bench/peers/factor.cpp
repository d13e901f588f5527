#include "factor.hpp"

using orthant::bench::Factor;

void peer_refactor(Factor* factor) { factor->refactor(); }
void peer_solve(Factor* factor, double* b, std::int64_t count) { factor->solve(b, static_cast<int>(count)); }
void peer_release(Factor* factor) { delete factor; }
