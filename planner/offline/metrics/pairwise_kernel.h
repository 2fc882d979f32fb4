#pragma once

#include <cstddef>

namespace ergoswarm::kernels {

/// gaussian_sums() in plain pointers, as Eigen objects must not cross between differently compiled
/// code. Tables lie column after column.
struct Pairs {
  std::ptrdiff_t axes;
  std::ptrdiff_t columns;
  std::ptrdiff_t point_count;
  std::ptrdiff_t source_count;
  const double* points;
  const double* sources;
  const double* log_weights;
  const double* values;
  double sharpness;
  double* logs;
  double* means;
};

/// With the instruction set in use at the time of the call.
void sum_pairs(const Pairs& pairs);

}  // namespace ergoswarm::kernels
