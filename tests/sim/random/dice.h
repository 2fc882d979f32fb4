#pragma once

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <random>
#include <string>
#include <vector>

#include "ergoswarm/planner/draw.h"

namespace ergoswarm {

inline int missions_to_fly(int usually) {
  const char* asked = std::getenv("ERGOSWARM_RANDOM_MISSIONS");
  return asked == nullptr ? usually : std::stoi(asked);
}

/// The same draws with every standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}

  double between(double low, double high) { return std::lerp(low, high, draw_share(random_)); }
  int whole(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  bool chance(double share) { return between(0, 1) < share; }

  std::string one_of(const std::vector<std::string>& choices) {
    return choices.at(random_() % choices.size());
  }

 private:
  std::mt19937_64 random_;
};

}  // namespace ergoswarm
