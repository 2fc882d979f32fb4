#include "ergoswarm/mission/load/search/search.h"

#include <algorithm>
#include <array>
#include <numbers>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/proto/finds.h"

namespace ergoswarm {
namespace {

// The setting of the group that a member belongs to.
Setting group_of(const Setting& groups, const v1::Mission& mission, int agent) {
  size_t group = 0;
  for (int other = 1; other <= agent; ++other)
    group += mission.agents(other).group() != mission.agents(other - 1).group() ? 1 : 0;
  return groups.items("groups of agents", 1, kMaxAgents)[group];
}

void check_sensors(const Setting& groups, const v1::Mission& mission) {
  for (int agent = 0; agent < mission.agents_size(); ++agent) {
    const v1::Member& member = mission.agents(agent);
    if (mission.has_search() && !member.has_sensor()) {
      group_of(groups, mission, agent)
          .key("sensor")
          .refuse("a sensor for every agent of a search, such as {radius: 15, detection: 0.9}");
    }
    if (!mission.has_search() && member.sensor().has_detector()) {
      group_of(groups, mission, agent)
          .key("sensor")
          .key("detector")
          .fail("only a search listens to it; add `search: {}` to the mission");
    }
  }
}

v1::Search::Localisation read_localisation(const Setting& setting, const v1::Mission& mission) {
  struct Kind {
    std::string_view name;
    v1::Search::Localisation::Kind kind;
  };
  static constexpr std::array kKinds = {Kind{"binary", v1::Search::Localisation::KIND_BINARY},
                                        Kind{"bearing", v1::Search::Localisation::KIND_BEARING}};
  const auto [readings, false_alarm, noise, interval] =
      setting.keys("readings", "false_alarm", "noise", "interval");
  v1::Search::Localisation localisation;
  localisation.set_readings(readings.choice<Kind>(kKinds).kind);
  localisation.set_false_alarm(false_alarm.or_default(0.05).number(kChance));
  for (const v1::Member& member : mission.agents()) {
    if (localisation.false_alarm() < member.sensor().detection()) continue;
    false_alarm.refuse(fmt::format("less than the detection of {}'s sensor, {:g}", member.name(),
                                   member.sensor().detection()));
  }
  const double degrees = noise.or_default(10).number({"number of degrees", 0.01, 90});
  localisation.set_noise_rad(degrees * std::numbers::pi / 180);
  const double step_s = mission.time_step_s();
  localisation.set_interval_s(interval.or_default(10 * step_s).number(kInterval.at_least(step_s)));
  return localisation;
}

void read_hidden(const Setting& hidden, v1::Mission& mission) {
  v1::Search& search = *mission.mutable_search();
  const size_t most = search.has_localise() ? 1 : kMostFinds;
  if (!hidden.is_list()) {
    // A rescue team must never be sent to a find that was made up.
    const auto has_detector = [](const v1::Member& one) { return one.sensor().has_detector(); };
    const bool is_real =
        has_real_vehicles(mission) || std::ranges::any_of(mission.agents(), has_detector);
    return search.set_hidden(hidden.or_default(is_real ? 0.0 : 1.0).whole_number(0, most));
  }
  for (const Setting& place : hidden.items("places", 1, most)) {
    const std::vector<double> position = read_position(place, mission.area());
    if (!area_box(mission).contains({position[0], position[1], 0}))
      place.refuse("a place in the area");
    search.mutable_hidden_at()->Add(position.begin(), position.end());
  }
  search.set_hidden(search.hidden_at_size() / 2);
}

}  // namespace

void read_search(const Setting& section, const Setting& groups, v1::Mission& mission) {
  if (!section.written()) return check_sensors(groups, mission);
  const auto [drift, leeway, spread, stale, hidden, localize] =
      section.keys("drift", "leeway", "spread", "stale", "hidden", "localize");
  if (mission.area().upper_size() != 2)
    section.fail("a search is over the ground; expected an area with two axes");
  v1::Search& search = *mission.mutable_search();
  check_sensors(groups, mission);

  v1::Search::Drift flow = read_drift(drift, leeway, mission);
  const auto moves = [](float speed) { return speed != 0; };
  if (std::ranges::any_of(flow.east_mps(), moves) || std::ranges::any_of(flow.north_mps(), moves))
    *search.mutable_drift() = std::move(flow);
  search.set_spread_m2ps(
      spread.or_default(0.0).number({"number of square metres a second", 0, 1e6}));
  if (stale.given()) search.set_stale_s(stale.number(kDuration.at_least(mission.time_step_s())));
  if (localize.written()) {
    if (search.has_drift() || search.spread_m2ps() > 0 || stale.given()) {
      localize.fail(
          "readings add up only for a target that keeps still; remove drift, leeway, spread and "
          "stale");
    }
    *search.mutable_localise() = read_localisation(localize, mission);
  }
  read_hidden(hidden, mission);
}

}  // namespace ergoswarm
