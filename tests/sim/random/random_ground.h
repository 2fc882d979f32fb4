#pragma once

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/tests/sim/random/dice.h"

namespace ergoswarm {

/// Draws places and keep-outs, as YAML, on ground that is 140 to 260 m a side.
class RandomGround {
 public:
  /// Keeps a reference to the dice.
  explicit RandomGround(Dice& dice)
      : dice_(dice), size_{dice.between(140, 260), dice.between(140, 260)} {}

  [[nodiscard]] const Spot& size() const { return size_; }

  Spot spot() { return {dice_.between(0.1, 0.9) * size_.x(), dice_.between(0.1, 0.9) * size_.y()}; }

  std::string obstacle() {
    const double a = dice_.between(12, 35);
    const double b = dice_.between(12, 30);
    const double thin = dice_.between(0.05, 2);
    switch (dice_.whole(0, 4)) {
      case 0: {
        const Spot centre = spot();
        return fmt::format("{{circle: {{center: [{:.1f}, {:.1f}], radius: {:.1f}}}}}", centre.x(),
                           centre.y(), b - 9);
      }
      case 1:
        return polygon({{0, 0}, {a, 0}, {a, b}, {0, b}});
      case 2:  // A thin wall
        return polygon({{-1.5 * a, 0}, {1.5 * a, 0}, {1.5 * a, thin}, {-1.5 * a, thin}});
      case 3:  // An L
        return polygon(
            {{0, 0}, {2 * a, 0}, {2 * a, thin}, {thin, thin}, {thin, 2 * b}, {0, 2 * b}});
      default:  // A U
        return polygon({{-a, b},
                        {-a, -b},
                        {a, -b},
                        {a, b},
                        {a - thin, b},
                        {a - thin, thin - b},
                        {thin - a, thin - b},
                        {thin - a, b}});
    }
  }

 private:
  // Turned and moved at random.
  std::string polygon(const Ring& corners) {
    const Spot centre = spot();
    const double angle = dice_.between(0, 2 * std::numbers::pi);
    std::vector<std::string> placed;
    for (const Spot& corner : corners) {
      const Spot at = centre + std::cos(angle) * corner + std::sin(angle) * left_of(corner);
      placed.push_back(fmt::format("[{:.2f}, {:.2f}]", at.x(), at.y()));
    }
    return fmt::format("{{polygon: [{}]}}", fmt::join(placed, ", "));
  }

  Dice& dice_;
  Spot size_;
};

}  // namespace ergoswarm
