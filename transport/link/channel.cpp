#include "ergoswarm/transport/link/channel.h"

#include <cmath>

namespace ergoswarm {

Channel::Channel(const v1::Mission& mission, std::uint32_t receiver, std::uint32_t incarnation)
    : comms_(mission.comms()) {
  std::seed_seq seed{static_cast<std::uint32_t>(mission.seed()),
                     static_cast<std::uint32_t>(mission.seed() >> 32), receiver, incarnation};
  random_.seed(seed);
  const bool has_chance = comms_.loss() > 0 || comms_.has_burst() || comms_.jitter_s() > 0 ||
                          comms_.reorder() > 0 || comms_.duplicate() > 0;
  if (!has_chance) certain_delay_ = comms_.latency_s();
}

Channel::Fate Channel::draw_fate(std::uint32_t sender, double now) {
  if (happens(in_burst(sender, now) ? comms_.burst().loss() : comms_.loss())) return {};
  Fate fate{draw_delay()};
  if (happens(comms_.duplicate())) fate.repeat_delay = draw_delay() + uniform() * comms_.period_s();
  return fate;
}

// The two-state chain runs in continuous time, so bursts last as long whatever the period is. Its
// state is drawn only when a message needs it, from what it was the last time.
bool Channel::in_burst(std::uint32_t sender, double now) {
  if (!comms_.has_burst()) return false;
  const double good_s = comms_.burst().mean_good_s();
  const double bad_s = comms_.burst().mean_bad_s();
  double chance = bad_s / (good_s + bad_s);
  if (const auto last = weather_.find(sender); last != weather_.end()) {
    const double memory = std::exp(-(now - last->second.seen_at) * (1 / good_s + 1 / bad_s));
    chance = std::lerp(chance, last->second.bad ? 1.0 : 0.0, memory);
  }
  const bool bad = happens(chance);
  weather_[sender] = {now, bad};
  return bad;
}

double Channel::draw_delay() {
  double delay = comms_.latency_s() + uniform() * comms_.jitter_s();
  if (happens(comms_.reorder())) delay += comms_.jitter_s() + (1.2 + uniform()) * comms_.period_s();
  return delay;
}

// Not std::uniform_real_distribution, whose values differ between standard libraries.
double Channel::uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }

}  // namespace ergoswarm
