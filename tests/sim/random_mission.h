#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/planner/space/plane.h"

namespace ergoswarm {

inline int missions_to_fly(int usually) {
  const char* asked = std::getenv("ERGOSWARM_RANDOM_MISSIONS");
  return asked == nullptr ? usually : std::stoi(asked);
}

/// Draws a mission with obstacles and 2 to 20 agents of any models, as YAML.
class RandomMission {
 public:
  explicit RandomMission(std::uint64_t seed) : random_(seed), seed_(seed) {}

  std::string yaml() {
    size_ = {between(140, 260), between(140, 260)};
    is_volume_ = chance(0.06);
    std::string text = fmt::format("seed: {}\nduration: 150\ntime_step: 0.1\n", seed_);
    text += area();
    text += target();
    text += agents();
    const double separation = between(1, kMostSeparation);
    text += fmt::format("safety: {{separation: {:.1f}, clearance: {:.1f}}}\n", separation,
                        chance(0.5) ? between(0, 2) : 0);
    if (chance(0.1)) text += "planner: {method: smc}\n";
    if (chance(0.2)) {
      const std::array wind{between(-1.5, 1.5), between(-1.5, 1.5), between(0, 0.5)};
      text += fmt::format("wind: {{velocity: [{:.1f}, {:.1f}], gust: {:.1f}}}\n", wind[0], wind[1],
                          wind[2]);
    }
    return text + comms();
  }

 private:
  static constexpr double kMostSeparation = 6;

  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random_() >> 11) * 0x1p-53);
  }
  int whole(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  bool chance(double share) { return between(0, 1) < share; }
  Spot spot() { return {between(0.1, 0.9) * size_.x(), between(0.1, 0.9) * size_.y()}; }

  std::string point() {
    const Spot where = spot();
    return fmt::format("[{:.1f}, {:.1f}{}]", where.x(), where.y(), is_volume_ ? ", 20" : "");
  }

  // Turned and moved at random.
  std::string polygon(const Ring& corners) {
    const Spot centre = spot();
    const double angle = between(0, 2 * std::numbers::pi);
    std::vector<std::string> placed;
    for (const Spot& corner : corners) {
      const Spot at = centre + std::cos(angle) * corner + std::sin(angle) * left_of(corner);
      placed.push_back(fmt::format("[{:.2f}, {:.2f}]", at.x(), at.y()));
    }
    return fmt::format("{{polygon: [{}]}}", fmt::join(placed, ", "));
  }

  std::string obstacle() {
    const double a = between(12, 35);
    const double b = between(12, 30);
    const double thin = between(0.05, 2);
    switch (whole(0, 4)) {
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

  std::string area() {
    std::string text = fmt::format("area:\n  size: [{:.0f}, {:.0f}{}]\n  keep_out:\n", size_.x(),
                                   size_.y(), is_volume_ ? ", 40" : "");
    for (int left = whole(1, 6); left > 0; --left) text += "    - " + obstacle() + '\n';
    return text;
  }

  std::string target() {
    std::string text = "target:\n  - {uniform: {}}\n";
    for (int left = whole(0, 3); left > 0; --left) {
      const std::string mean = point();
      text += fmt::format("  - {{gaussian: {{mean: {}, sigma: {:.0f}}}}}\n", mean, between(15, 40));
    }
    return text;
  }

  // Each fixed wing claims its circle and the separation. Circles that claim much more than an
  // eighth of the area lock each other in place.
  double turning_radius(int team) {
    const double widest = (std::sqrt(size_.prod() / 8 / team) - kMostSeparation) / 2;
    return std::min(between(3, 9), widest);
  }

  std::string vehicle(int team) {
    const double speed = between(4, 12);
    switch (whole(0, is_volume_ ? 1 : 3)) {
      case 0:
        return fmt::format("max_speed: {:.1f}", speed);
      case 1:
        return fmt::format(
            "dynamics: double_integrator, max_speed: {:.1f}, max_accel: {}", speed,
            chance(0.2) && !is_volume_ ? "[2, 5]" : fmt::format("{:.1f}", between(1.5, 8)));
      case 2:
        return fmt::format("dynamics: unicycle, max_speed: {:.1f}, max_turn_rate: {:.2f}", speed,
                           between(0.4, 3));
      default:
        return fmt::format("dynamics: dubins, max_speed: {:.1f}, max_turn_rate: {:.2f}", speed,
                           speed / turning_radius(team));
    }
  }

  std::string agents() {
    std::string text = "agents:\n";
    const int team = whole(2, 20);
    for (int left = team, group = 1; left > 0; ++group) {
      const int count = group == 4 ? left : whole(1, left);
      left -= count;
      text += fmt::format("  - {{name: group{}, count: {}, {}", group, count, vehicle(team));
      // All on one spot, which may be in a keep-out.
      if (chance(0.06)) text += ", start: " + point();
      if (chance(0.1)) text += fmt::format(", position_noise: {:.2f}", between(0, 0.3));
      text += "}\n";
    }
    return text;
  }

  std::string comms() {
    constexpr std::array kNames = {"all_to_all", "all_to_all", "range_limited", "stigmergic",
                                   "none"};
    const char* scheme = kNames[whole(0, 4)];
    const double loss = chance(0.3) ? between(0, 0.7) : 0;
    return fmt::format("comms: {{scheme: {}, range: 50, loss: {:.2f}, latency: {:.2f}}}\n", scheme,
                       loss, chance(0.2) ? between(0, 0.4) : 0);
  }

  std::mt19937_64 random_;
  std::uint64_t seed_;
  Spot size_;
  bool is_volume_ = false;
};

}  // namespace ergoswarm
