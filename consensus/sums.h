#pragma once

#include <cstddef>

// The inner loops of a forecast, which runs them for each teammate. They are compiled for several
// instruction sets and chosen at run time, and all round alike. Each array has `size` numbers.
namespace ergoswarm::sums {

/// sum += x
void add(std::size_t size, const float* x, double* sum);

/// sum += a·x + b·y
void add_blend(std::size_t size, float a, const float* x, float b, const float* y, float* sum);

}  // namespace ergoswarm::sums
