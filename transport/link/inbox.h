#pragma once

#include <cstdint>
#include <deque>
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
      if (delay) post(now + *delay, message);
    }
    return fate.delay.has_value();
  }

  /// The next message that has arrived by now, if any has.
  [[nodiscard]] std::optional<Message> take(double now) {
    // Rounding must not push a delay of whole time steps into the next step.
    constexpr double kRounding = 1e-7;
    const double by = now + kRounding;
    if (!overtaking_.empty() && overtaking_.begin()->first < in_order_.front().first) {
      if (overtaking_.begin()->first > by) return std::nullopt;
      return std::move(overtaking_.extract(overtaking_.begin()).mapped());
    }
    if (in_order_.empty() || in_order_.front().first > by) return std::nullopt;
    std::optional<Message> message = std::move(in_order_.front().second);
    in_order_.pop_front();
    return message;
  }

  [[nodiscard]] std::uint64_t lost() const { return lost_; }

 private:
  void post(double arrives_at, const Message& message) {
    if (in_order_.empty() || arrives_at >= in_order_.back().first) {
      in_order_.emplace_back(arrives_at, message);
    } else {
      overtaking_.emplace(arrives_at, message);
    }
  }

  Channel channel_;
  /// Both are by time of arrival. Without jitter all messages are in the first, which costs far
  /// less. Those in the second arrive before the last of the first.
  std::deque<std::pair<double, Message>> in_order_;
  std::multimap<double, Message> overtaking_;
  std::uint64_t lost_ = 0;
};

}  // namespace ergoswarm
