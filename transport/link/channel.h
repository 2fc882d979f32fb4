#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <unordered_map>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// The chance part of the link model, for all that one receiver is sent: loss, bursts, latency,
/// jitter, reordering and duplication. The same seed and offers give the same fates.
class Channel {
 public:
  /// Seconds until a message arrives, and until its repeat does. Either may not.
  struct Fate {
    std::optional<double> delay;
    std::optional<double> repeat_delay;
  };

  /// Keeps a reference to the mission.
  Channel(const v1::Mission& mission, std::uint32_t receiver, std::uint32_t incarnation);

  [[nodiscard]] Fate fate(std::uint32_t sender, double now) {
    return certain_delay_ ? Fate{certain_delay_} : draw_fate(sender, now);
  }

 private:
  struct Weather {
    double seen_at;
    bool bad;
  };

  [[nodiscard]] Fate draw_fate(std::uint32_t sender, double now);
  [[nodiscard]] bool in_burst(std::uint32_t sender, double now);
  [[nodiscard]] double draw_delay();
  [[nodiscard]] double uniform();
  [[nodiscard]] bool happens(double chance) { return chance > 0 && uniform() < chance; }

  /// Only on a link that leaves nothing to chance.
  std::optional<double> certain_delay_;
  const v1::Comms& comms_;
  std::mt19937_64 random_;
  std::unordered_map<std::uint32_t, Weather> weather_;
};

}  // namespace ergoswarm
