#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>

#include "ergoswarm/transport/link/channel.h"

namespace ergoswarm {

/// Messages on their way to one receiver over a modelled link. The simulator and live agents both
/// receive through one of these, so a bad link is the same in both.
template <typename Message>
class Inbox {
 public:
  Inbox(const v1::Mission& mission, std::uint32_t receiver, std::uint32_t incarnation)
      : channel_(mission, receiver, incarnation) {}

  /// False if it is lost.
  bool offer(double now, std::uint32_t sender, const Message& message) {
    const Channel::Fate fate = channel_.fate(sender, now);
    if (!fate.delay) ++lost_;
    for (const std::optional<double>& delay : {fate.delay, fate.repeat_delay}) {
      if (delay) on_the_way_.emplace(now + *delay, message);
    }
    return fate.delay.has_value();
  }

  /// The next message that has arrived by now, if any has.
  [[nodiscard]] std::optional<Message> take(double now) {
    // Rounding must not push a delay of whole time steps into the next step.
    constexpr double kRounding = 1e-7;
    if (on_the_way_.empty() || on_the_way_.begin()->first > now + kRounding) return std::nullopt;
    return std::move(on_the_way_.extract(on_the_way_.begin()).mapped());
  }

  [[nodiscard]] std::uint64_t lost() const { return lost_; }

 private:
  Channel channel_;
  std::multimap<double, Message> on_the_way_;
  std::uint64_t lost_ = 0;
};

}  // namespace ergoswarm
