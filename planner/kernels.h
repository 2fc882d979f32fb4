#pragma once

// The inner loops of the cosine basis, compiled for several instruction sets and chosen at run
// time. They take plain pointers, as Eigen objects must not cross between differently compiled
// code.
//
// `modes` has three entries. `waves` holds, for each axis in turn, that axis's factor of each mode
// and then each factor's derivative, each run padded(). Coefficient vectors are x fastest.
namespace ergoswarm::kernels {

inline constexpr int kWidestVector = 8;

/// Room for that many numbers in whole vectors.
constexpr int padded(int modes) { return (modes + kWidestVector - 1) & -kWidestVector; }

/// Fills `waves` for the point at `offset` from the box's lower corner.
void sample(const int* modes, const double* offset, const double* inverse_size, double* waves);

/// sum += weight · (f − baseline), where a null `baseline` is 0.
void deposit(const int* modes, const double* waves, double weight, const double* baseline,
             double* sum);

/// slope = Σₖ weightsₖ · fieldₖ · ∇fₖ
void gradient(const int* modes, const double* waves, const double* weights, const double* field,
              double* slope);

}  // namespace ergoswarm::kernels
