#include "ergoswarm/gateway/swarm/sightings.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/report/scoring/legs.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

constexpr double kPointsInTrail = 40;

std::optional<double> heading_between(const v1::Telemetry& before, const v1::Telemetry& row,
                                      const v1::Member& member) {
  constexpr double kLeastEffort = 0.02;
  const Point way = to_point(row.position()) - to_point(before.position());
  const double least_m = kLeastEffort * member.max_speed_mps() * (row.time_s() - before.time_s());
  return way.head<2>().norm() > least_m ? std::optional(std::atan2(way.y(), way.x()))
                                        : std::nullopt;
}

}  // namespace

Sightings::Sightings(const v1::Mission& mission, double speedup, const v1::GatewayState& state)
    : mission_(mission), speedup_(speedup), entries_(mission.agents_size()), finds_(mission) {
  const double fastest =
      std::ranges::max_element(mission.agents(), {}, &v1::Member::max_speed_mps)->max_speed_mps();
  trail_s_ = 0.3 * area_box(mission).size().maxCoeff() / fastest;
  for (const v1::Telemetry& row : state.rows()) {
    if (row.agent() >= entries_.size() || !is_sound(row, mission)) continue;
    finds_.add(row);
    // It tells of finds, and is no sighting.
    if (row.has_status()) continue;
    entries_[row.agent()].row = row;
    time_s_ = std::max(time_s_, row.time_s());
  }
}

double Sightings::hear(const v1::Telemetry& row, SteadyClock::time_point now) {
  finds_.add(row);
  Entry& entry = entries_.at(row.agent());
  const bool is_same_life = entry.row && entry.row->incarnation() == row.incarnation();
  const double gap_s = is_same_life ? row.time_s() - entry.row->time_s() : HUGE_VAL;
  if (gap_s <= 0) return 0;

  // As in the report, a longer gap is an outage, which counts as one step.
  const bool is_unbroken = gap_s <= (Legs::kMostSteps + 0.5) * mission_.time_step_s();
  entry.heading_rad.reset();
  if (row.has_heading_rad()) {
    entry.heading_rad = row.heading_rad();
  } else if (is_unbroken) {
    entry.heading_rad =
        heading_between(*entry.row, row, mission_.agents(static_cast<int>(row.agent())));
  }
  entry.row = row;
  entry.row->clear_status();
  entry.heard_at = now;
  time_s_ = std::max(time_s_, row.time_s());

  auto& trail = entry.trail;
  if (trail.empty() || row.time_s() - trail.back()[0] >= trail_s_ / kPointsInTrail) {
    const Point position = to_point(row.position());
    trail.push_back({row.time_s(), position.x(), position.y()});
  }
  if (!has_position(row)) trail.clear();
  while (!trail.empty() && trail.front()[0] < row.time_s() - trail_s_) trail.pop_front();
  return is_unbroken ? gap_s : mission_.time_step_s();
}

// Rows that come late from a backlog are no fresher for having just arrived.
std::optional<double> Sightings::age_s(std::uint32_t agent, SteadyClock::time_point now) const {
  const Entry& entry = entries_.at(agent);
  if (!entry.row) return std::nullopt;
  const std::chrono::duration<double> silence = now - entry.heard_at.value_or(now);
  return std::max(silence.count(), (time_s_ - entry.row->time_s()) / speedup_);
}

bool Sightings::is_stale(std::uint32_t agent, SteadyClock::time_point now) const {
  constexpr double kLeastPatienceS = 2;
  const double patience_s = std::max(kLeastPatienceS, 3 * mission_.time_step_s() / speedup_);
  return !entries_.at(agent).heard_at || age_s(agent, now) > patience_s;
}

bool Sightings::is_any_vehicle_up() const {
  return std::ranges::any_of(entries_, [](const Entry& entry) {
    return entry.row && !is_parked(entry.row->vehicle().stage());
  });
}

void Sightings::store(v1::GatewayState& state) const {
  state.clear_rows();
  for (const Entry& entry : entries_) {
    if (entry.row) *state.add_rows() = *entry.row;
  }
  if (finds_.finds().empty() && !finds_.estimate()) return;

  // The only agents that knew of a find may be dead by the next start.
  v1::Telemetry& row = *state.add_rows();
  *row.mutable_position() = mission_.area().lower();
  row.mutable_status()->mutable_finds()->Add(finds_.finds().begin(), finds_.finds().end());
  if (const std::optional<FindBook::Estimate>& estimate = finds_.estimate()) {
    row.set_agent(estimate->agent);
    row.set_time_s(estimate->time_s);
    *row.mutable_status()->mutable_estimate() = estimate->place;
  }
}

}  // namespace ergoswarm
