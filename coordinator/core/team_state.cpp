#include "ergoswarm/coordinator/core/team_state.h"

#include <algorithm>

#include "ergoswarm/mission/model/orders/advice.h"

namespace ergoswarm {
namespace {

Duty duty_in(const v1::Telemetry& row, Duty before) {
  switch (row.mode()) {
    case v1::MODE_COVER:
      return Duty::kCovering;
    case v1::MODE_RECOVER:
      if (row.has_station()) return Duty::kInbound;
      return before == Duty::kIdle || before == Duty::kOutbound ? before : Duty::kCovering;
    case v1::MODE_PAUSE:
    case v1::MODE_RETURN:
    case v1::MODE_HOME:
    case v1::MODE_TAKEOFF:
    case v1::MODE_HOLD:
      return Duty::kIdle;
    case v1::MODE_INBOUND:
      return row.has_station() ? Duty::kInbound : Duty::kGone;
    case v1::MODE_WAIT:
      return row.has_station() ? Duty::kWaiting : Duty::kGone;
    case v1::MODE_CHARGE:
      return row.has_station() ? Duty::kCharging : Duty::kGone;
    case v1::MODE_OUTBOUND:
      return Duty::kOutbound;
    default:
      return Duty::kGone;
  }
}

}  // namespace

TeamState::TeamState(const Scenario& scenario)
    : scenario_(scenario),
      notice_s_(notice_s(scenario.mission())),
      entries_(scenario.team_size()) {}

bool TeamState::is_sound(const v1::Telemetry& row) const {
  const int stations = scenario_.mission().stations_size();
  const auto fits = [&](const google::protobuf::RepeatedField<float>& times) {
    return times.size() == stations && std::ranges::all_of(times, [](float s) { return s >= 0; });
  };
  return row.agent() < entries_.size() && row.time_s() >= 0 &&
         row.time_s() <= scenario_.mission().duration_s() && row.battery() >= 0 &&
         row.battery() <= 1 &&
         (!row.has_station() || row.station() < scenario_.stations().size()) &&
         (!row.has_trips() || (fits(row.trips().expected_s()) && fits(row.trips().budget_s())));
}

void TeamState::hear(const v1::Telemetry& row) {
  if (!is_sound(row)) return;
  Entry& entry = entries_[row.agent()];
  if (row.time_s() < entry.heard_at_s) return;
  first_s_ = std::min(first_s_, row.time_s());
  time_s_ = std::max(time_s_, row.time_s());

  if (const Duty duty = duty_in(row, entry.duty); duty != entry.duty) {
    entry.duty = duty;
    entry.since_s = row.time_s();
  }
  entry.heard_at_s = row.time_s();
  entry.charge = row.battery();
  entry.station = row.station();
  entry.advice_version = row.advice_version();
  if (row.has_trips()) note_trips(row, entry);
}

void TeamState::note_trips(const v1::Telemetry& row, Entry& entry) const {
  // The longest fades while it covers, as the target may have moved.
  const double memory_s = 4 * scenario_.member(row.agent()).battery().endurance_s();
  const double fading = entry.duty == Duty::kCovering && memory_s > 0
                            ? std::exp((entry.trips_at_s - row.time_s()) / memory_s)
                            : 1;
  entry.trips_at_s = row.time_s();
  entry.trips.resize(scenario_.stations().size());
  entry.longest_trips.resize(scenario_.stations().size());
  for (int station = 0; station < row.trips().expected_s_size(); ++station) {
    const Trip trip{row.trips().expected_s(station), row.trips().budget_s(station)};
    Trip& longest = entry.longest_trips[station];
    if (!std::isfinite(longest.budget_s) || trip.expected_s > fading * longest.expected_s) {
      longest = trip;
    } else {
      longest.budget_s -= (1 - fading) * longest.expected_s;
      longest.expected_s *= fading;
    }
    entry.trips[station] = trip;
  }
}

bool TeamState::is_complete() const {
  const auto is_heard = [](const Entry& entry) { return entry.heard_at_s >= 0; };
  return time_s_ >= first_s_ + notice_s_ || std::ranges::all_of(entries_, is_heard);
}

bool TeamState::is_alive(std::uint32_t agent) const {
  return time_s_ - entries_.at(agent).heard_at_s <= 2 * notice_s_;
}

std::vector<Duty> TeamState::duties() const {
  std::vector<Duty> duties;
  duties.reserve(entries_.size());
  for (std::uint32_t agent = 0; agent < entries_.size(); ++agent) duties.push_back(duty(agent));
  return duties;
}

}  // namespace ergoswarm
