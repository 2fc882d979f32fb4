#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>

#include <fmt/format.h>

#include "ergoswarm/tests/sim/random/random_ground.h"

namespace ergoswarm {

/// Draws a mission with obstacles and 2 to 20 agents of any models, as YAML.
class CrowdedMission {
 public:
  explicit CrowdedMission(std::uint64_t seed) : dice_(seed), seed_(seed) {}

  std::string yaml() {
    is_volume_ = dice_.chance(0.06);
    std::string text = fmt::format("seed: {}\nduration: 150\ntime_step: 0.1\n", seed_);
    text += area();
    text += target();
    text += agents();
    const double separation = dice_.between(1, kMostSeparation);
    text += fmt::format("safety: {{separation: {:.1f}, clearance: {:.1f}}}\n", separation,
                        dice_.chance(0.5) ? dice_.between(0, 2) : 0);
    if (dice_.chance(0.1)) text += "planner: {method: smc}\n";
    if (dice_.chance(0.2)) {
      const std::array wind{dice_.between(-1.5, 1.5), dice_.between(-1.5, 1.5),
                            dice_.between(0, 0.5)};
      text += fmt::format("wind: {{velocity: [{:.1f}, {:.1f}], gust: {:.1f}}}\n", wind[0], wind[1],
                          wind[2]);
    }
    return text + comms();
  }

 private:
  static constexpr double kMostSeparation = 6;

  std::string point() {
    const Spot where = ground_.spot();
    return fmt::format("[{:.1f}, {:.1f}{}]", where.x(), where.y(), is_volume_ ? ", 20" : "");
  }

  std::string area() {
    std::string text =
        fmt::format("area:\n  size: [{:.0f}, {:.0f}{}]\n  keep_out:\n", ground_.size().x(),
                    ground_.size().y(), is_volume_ ? ", 40" : "");
    for (int left = dice_.whole(1, 6); left > 0; --left)
      text += "    - " + ground_.obstacle() + '\n';
    return text;
  }

  std::string target() {
    std::string text = "target:\n  - {uniform: {}}\n";
    for (int left = dice_.whole(0, 3); left > 0; --left) {
      const std::string mean = point();
      text += fmt::format("  - {{gaussian: {{mean: {}, sigma: {:.0f}}}}}\n", mean,
                          dice_.between(15, 40));
    }
    return text;
  }

  // Each fixed wing claims its circle and the separation. Circles that claim much more than an
  // eighth of the area lock each other in place.
  double turning_radius(int team) {
    const double widest = (std::sqrt(ground_.size().prod() / 8 / team) - kMostSeparation) / 2;
    return std::min(dice_.between(3, 9), widest);
  }

  std::string vehicle(int team) {
    const double speed = dice_.between(4, 12);
    switch (dice_.whole(0, is_volume_ ? 1 : 3)) {
      case 0:
        return fmt::format("max_speed: {:.1f}", speed);
      case 1:
        return fmt::format("dynamics: double_integrator, max_speed: {:.1f}, max_accel: {}", speed,
                           dice_.chance(0.2) && !is_volume_
                               ? "[2, 5]"
                               : fmt::format("{:.1f}", dice_.between(1.5, 8)));
      case 2:
        return fmt::format("dynamics: unicycle, max_speed: {:.1f}, max_turn_rate: {:.2f}", speed,
                           dice_.between(0.4, 3));
      default:
        return fmt::format("dynamics: dubins, max_speed: {:.1f}, max_turn_rate: {:.2f}", speed,
                           speed / turning_radius(team));
    }
  }

  std::string agents() {
    std::string text = "agents:\n";
    const int team = dice_.whole(2, 20);
    for (int left = team, group = 1; left > 0; ++group) {
      const int count = group == 4 ? left : dice_.whole(1, left);
      left -= count;
      text += fmt::format("  - {{name: group{}, count: {}, {}", group, count, vehicle(team));
      // All on one spot, which may be in a keep-out.
      if (dice_.chance(0.06)) text += ", start: " + point();
      if (dice_.chance(0.1)) text += fmt::format(", position_noise: {:.2f}", dice_.between(0, 0.3));
      text += "}\n";
    }
    return text;
  }

  std::string comms() {
    constexpr std::array kNames = {"all_to_all", "all_to_all", "range_limited", "stigmergic",
                                   "none"};
    const char* scheme = kNames[dice_.whole(0, 4)];
    const double loss = dice_.chance(0.3) ? dice_.between(0, 0.7) : 0;
    return fmt::format("comms: {{scheme: {}, range: 50, loss: {:.2f}, latency: {:.2f}}}\n", scheme,
                       loss, dice_.chance(0.2) ? dice_.between(0, 0.4) : 0);
  }

  Dice dice_;
  std::uint64_t seed_;
  RandomGround ground_{dice_};
  bool is_volume_ = false;
};

}  // namespace ergoswarm
