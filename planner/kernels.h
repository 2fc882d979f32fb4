#pragma once

// The inner loops of the cosine basis, compiled for several instruction sets and chosen at run
// time. They take plain pointers, as Eigen objects must not cross between differently compiled
// code.
//
// `modes` has three entries. `waves` holds, for each axis in turn, that axis's factor of each mode
// and then each factor's derivative, each run padded(). Coefficient vectors are x fastest.
namespace ergoswarm::kernels {

inline constexpr int kWidestVector = 8;

/// Quick kernels are at their best when the x modes come in whole strips, which are then aligned.
inline constexpr int kFloatsInStrip = 4;

/// Room for that many numbers in whole vectors.
constexpr int padded(int modes) { return (modes + kWidestVector - 1) & -kWidestVector; }

constexpr int size_of_waves(const int* modes) {
  return 2 * (padded(modes[0]) + padded(modes[1]) + padded(modes[2]));
}

template <typename Real>
struct Common {
  /// Fills `waves` for the point at `offset` from the box's lower corner.
  void (*sample)(const int* modes, const double* offset, const double* inverse_size, Real* waves);

  /// sum += weight · f
  void (*deposit)(const int* modes, const Real* waves, Real weight, Real* sum);
};

struct Precise : Common<double> {
  /// slope = Σₖ weightsₖ · fieldₖ · ∇fₖ
  void (*gradient)(const int* modes, const double* waves, const double* weights,
                   const double* field, double* slope);
};

struct Quick : Common<float> {
  /// slope = Σₖ fieldₖ · ∇fₖ
  void (*gradient)(const int* modes, const float* waves, const float* field, double* slope);

  /// fieldₖ += weightsₖ · (fₖ − targetₖ)
  void (*deposit_surplus)(const int* modes, const float* waves, const float* weights,
                          const float* target, float* field);
};

/// For the instruction set in use at the time of the call.
[[nodiscard]] const Precise& precise();
[[nodiscard]] const Quick& quick();

}  // namespace ergoswarm::kernels
