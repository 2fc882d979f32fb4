#include "ergoswarm/consensus/neighbours.h"

#include <algorithm>
#include <cmath>

namespace ergoswarm {
namespace {

constexpr int kEchoes = 4;

// Far more than quartz clocks drift apart, so the least offset can follow them.
constexpr double kClockDrift = 1e-3;

// Longer silences mean that the sender was away, and say nothing more about loss.
constexpr std::uint32_t kLongestLossRun = 20;

// A wait of more than this many times the usual one, or than a short one, is taken for a stall.
constexpr double kStall = 4;
constexpr double kShortWait = 0.5;

// How many bulletins the running averages remember.
constexpr int kMemory = 20;

}  // namespace

Neighbours::Arrival Neighbours::hear(double now, const v1::Bulletin& bulletin) {
  // The ground answers with the clock reading of the bulletin that asked.
  if (bulletin.sender() >= peers_.size()) {
    const double delay = std::max(0.0, now - bulletin.clock_s());
    note_wait(delay);
    return {delay, true};
  }

  Peer& peer = peers_[bulletin.sender()];
  const double offset = now - bulletin.clock_s();
  if (peer.incarnation != bulletin.incarnation()) {
    const auto before = replaced_.find(bulletin.sender());
    const bool is_back =
        before != replaced_.end() && before->second.incarnation == bulletin.incarnation();
    const Peer next =
        is_back ? before->second : Peer{bulletin.incarnation(), bulletin.serial() - 1, now, offset};
    if (std::isfinite(peer.heard_at)) replaced_[bulletin.sender()] = peer;
    peer = next;
  }
  peer.least_offset = std::min(offset, peer.least_offset + kClockDrift * (now - peer.heard_at));
  peer.heard_at = now;
  const double wait = offset - peer.least_offset;

  const auto advance = static_cast<std::int32_t>(bulletin.serial() - peer.serial);
  if (advance <= 0) return {quickest_trip_ + wait, false};
  peer.serial = bulletin.serial();
  sent_per_heard_ +=
      (std::min<std::uint32_t>(advance, kLongestLossRun) - sent_per_heard_) / kMemory;
  note_wait(wait);

  for (const v1::Bulletin::Echo& echo : bulletin.echoes()) {
    if (StreamId{echo.agent(), echo.incarnation()} != self_) continue;
    const double trip = std::max(0.0, (now - wait - echo.clock_s()) / 2);
    trips_measured_ = std::min(trips_measured_ + 1, kMemory);
    quickest_trip_ += (trip - quickest_trip_) / trips_measured_;
  }
  return {quickest_trip_ + wait, true};
}

// One stall says little about the next bulletin, but a link that stays slow is soon believed.
void Neighbours::note_wait(double wait) {
  const double believable_wait = kStall * std::max(usual_wait_, kShortWait);
  usual_wait_ += (std::min(wait, believable_wait) - usual_wait_) / kMemory;
}

void Neighbours::add_echoes(double now, double since, v1::Bulletin& bulletin) {
  std::uint32_t agent = last_echoed_;
  for (std::size_t tried = 0; tried < peers_.size() && bulletin.echoes_size() < kEchoes; ++tried) {
    if (++agent == peers_.size()) agent = 0;
    const Peer& peer = peers_[agent];
    if (peer.heard_at < since) continue;
    last_echoed_ = agent;
    v1::Bulletin::Echo& echo = *bulletin.add_echoes();
    echo.set_agent(agent);
    echo.set_incarnation(peer.incarnation);
    echo.set_clock_s(now - peer.least_offset);
  }
}

int Neighbours::heard_since(double time) const {
  return static_cast<int>(
      std::ranges::count_if(peers_, [&](const Peer& peer) { return peer.heard_at >= time; }));
}

}  // namespace ergoswarm
