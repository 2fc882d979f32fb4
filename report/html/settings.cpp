#include "ergoswarm/report/html/settings.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

std::string listed(const std::vector<std::string>& parts) {
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string area_words(const v1::Mission& mission) {
  const Box box = area_box(mission);
  const Point size = box.size();
  std::string words =
      fmt::format("{}{:g} m", mission.area().outline().empty() ? "" : "an outline within ",
                  fmt::join(size.data(), size.data() + box.dimensions, " × "));
  if (mission.area().has_earth()) {
    const LatLon centre = to_earth(mission.area().earth(), (box.lower + size / 2).head<2>());
    words += fmt::format(", around latitude {:.5f}, longitude {:.5f}", centre.latitude_deg,
                         centre.longitude_deg);
  }
  return words;
}

std::string planner_words(const v1::Planner& planner) {
  std::string words =
      fmt::format("{}, {} modes", planner.method(), fmt::join(planner.modes(), " × "));
  if (planner.has_horizon_s()) words += fmt::format(", {:g} s ahead", planner.horizon_s());
  if (planner.has_frame()) {
    words += fmt::format(", on axes turned {:.0f}° anticlockwise",
                         planner.frame().yaw_rad() * 180 / std::numbers::pi);
  }
  return words;
}

std::string comms_words(const v1::Comms& comms) {
  const auto* scheme = std::ranges::find(kSchemes, comms.scheme(), &Scheme::name);
  if (scheme != kSchemes.end() && scheme->medium == Scheme::Medium::kNothing) return comms.scheme();

  std::vector<std::string> parts = {comms.scheme(), fmt::format("every {:g} s", comms.period_s())};
  if (comms.has_range_m()) parts.push_back(fmt::format("range {:g} m", comms.range_m()));
  if (comms.has_bandwidth_bytes_per_s()) {
    parts.push_back(fmt::format("up to {:g} bytes/s", comms.bandwidth_bytes_per_s()));
  }
  if (comms.has_patience_s()) parts.push_back(fmt::format("patience {:g} s", comms.patience_s()));
  return listed(parts);
}

std::string fault_words(const v1::Comms& comms) {
  std::vector<std::string> parts;
  const auto mention = [&](double amount, std::string_view before, std::string_view after) {
    if (amount > 0) parts.push_back(fmt::format("{}{:g}{}", before, amount, after));
  };
  mention(100 * comms.loss(), "", "% loss");
  if (comms.has_burst()) {
    const v1::Comms::Burst& burst = comms.burst();
    parts.push_back(fmt::format("bursts of {:g}% loss ({:g} s long and {:g} s apart on average)",
                                100 * burst.loss(), burst.mean_bad_s(), burst.mean_good_s()));
  }
  mention(comms.latency_s(), "latency ", " s");
  mention(comms.jitter_s(), "jitter ", " s");
  mention(100 * comms.reorder(), "", "% reordered");
  mention(100 * comms.duplicate(), "", "% duplicated");
  mention(comms.one_way_size(), "one-way rules: ", "");
  mention(comms.jammed_size(), "jammed regions: ", "");
  return parts.empty() ? "none" : listed(parts);
}

std::string target_words(const v1::Mission& mission) {
  constexpr int kMostListed = 8;
  std::vector<std::string> parts;
  for (const v1::TargetLayer& layer : mission.target()) {
    if (std::ssize(parts) == kMostListed) {
      parts.push_back(fmt::format("and {} more", mission.target_size() - kMostListed));
      break;
    }
    std::string words = !layer.source().empty() ? layer.source()
                        : layer.has_gaussian()  ? "gaussian"
                        : layer.has_grid()      ? "grid"
                        : layer.has_samples()   ? "samples"
                                                : "uniform";
    if (layer.weight() != 1) words += fmt::format(" (weight {:g})", layer.weight());
    parts.push_back(std::move(words));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string drift_words(const v1::Search::Drift& drift) {
  if (drift.east_mps_size() == 1) {
    return fmt::format("drifting {:.3g} m/s eastward and {:.3g} m/s northward", drift.east_mps(0),
                       drift.north_mps(0));
  }
  float fastest = 0;
  for (int cell = 0; cell < drift.east_mps_size(); ++cell)
    fastest = std::max(fastest, std::hypot(drift.east_mps(cell), drift.north_mps(cell)));
  return fmt::format("drifting at up to {:.3g} m/s on a map of {} cells", fastest,
                     fmt::join(drift.cells(), " × "));
}

std::string reading_words(const v1::Search::Localisation& readings) {
  const std::string kind = readings.readings() == v1::Search::Localisation::KIND_BEARING
                               ? fmt::format("bearings with {:.3g}° of noise",
                                             readings.noise_rad() * 180 / std::numbers::pi)
                               : "binary readings";
  return fmt::format("localising by {} every {:g} s, with {:g}% false alarms", kind,
                     readings.interval_s(), 100 * readings.false_alarm());
}

std::string search_words(const v1::Search& search) {
  std::vector<std::string> parts;
  if (search.has_localise()) parts.push_back(reading_words(search.localise()));
  if (search.has_drift()) parts.push_back(drift_words(search.drift()));
  if (search.spread_m2ps() > 0)
    parts.push_back(fmt::format("spreading by {:g} m²/s", search.spread_m2ps()));
  if (parts.empty()) parts.emplace_back("for something that keeps still");
  if (search.stale_s() > 0)
    parts.push_back(fmt::format("what is seen goes stale in {:g} s", search.stale_s()));
  if (search.hidden() > 0) {
    parts.push_back(
        fmt::format("{} hidden {}", counted(search.hidden(), "simulated target"),
                    search.hidden_at().empty() ? "by the prior" : "as the mission says"));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string safety_words(const v1::Safety& safety) {
  const std::string clearance = fmt::format("clearance {:g} m", safety.clearance_m());
  if (safety.separation_m() == 0) return clearance + ", no separation";
  return fmt::format("{}, separation {:g} m, neighbours forgotten after {:g} s", clearance,
                     safety.separation_m(), safety.timeout_s());
}

std::string command_words(const v1::Mission& mission) {
  constexpr size_t kMostListed = 8;
  std::vector<std::string> parts;
  for (const v1::Event& event : mission.events()) {
    if (!event.has_send()) continue;
    parts.push_back(
        fmt::format("{} at {:g} s", describe(mission, event.send().instruction()), event.at_s()));
  }
  if (const size_t all = parts.size(); all > kMostListed) {
    parts.resize(kMostListed);
    parts.push_back(fmt::format("and {} more", all - kMostListed));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string battery_words(const v1::Battery& battery) {
  return fmt::format(
      "battery for {:g} s (recharge {:g} s, reserve {:g}%, idle drain {:g}%, {:g}% at the start)",
      battery.endurance_s(), battery.recharge_s(), 100 * battery.reserve(), 100 * battery.idle(),
      100 * battery.charge());
}

// A group's members are alike, but for their altitudes.
std::string group_words(const std::vector<const v1::Member*>& members, bool is_search) {
  const v1::Member& first = *members.front();
  std::vector<std::string> parts = {fmt::format("{} × {}", members.size(), first.dynamics()),
                                    fmt::format("up to {:g} m/s", first.max_speed_mps())};
  if (!first.max_accel_mps2().empty()) {
    parts.push_back(fmt::format("{:g} m/s²", fmt::join(first.max_accel_mps2(), " × ")));
  }
  if (first.max_turn_rate_radps() > 0) {
    parts.push_back(fmt::format("turning at up to {:g} rad/s", first.max_turn_rate_radps()));
  }
  if (first.has_altitude_m()) {
    const auto [low, high] = std::ranges::minmax(members, {}, &v1::Member::altitude_m);
    parts.push_back(
        low->altitude_m() == high->altitude_m()
            ? fmt::format("altitude {:g} m", low->altitude_m())
            : fmt::format("altitudes {:g} to {:g} m", low->altitude_m(), high->altitude_m()));
  }
  if (first.has_sensor())
    parts.push_back(fmt::format("sensor radius {:g} m", first.sensor().radius_m()));
  if (is_search) parts.push_back(fmt::format("detection {:g}%", 100 * first.sensor().detection()));
  if (first.sensor().has_detector()) parts.emplace_back("a real detector");
  if (first.position_noise_m() > 0) {
    parts.push_back(fmt::format("position noise {:g} m", first.position_noise_m()));
  }
  if (first.has_battery()) parts.push_back(battery_words(first.battery()));
  return listed(parts);
}

std::string station_words(const v1::Station& station, int dimensions) {
  const std::vector<Point> route = to_points(station.route(), dimensions);
  std::string words =
      fmt::format("{} at [{:g}]", counted(station.slots(), "slot"),
                  fmt::join(route.front().data(), route.front().data() + dimensions, ", "));
  if (station.rate() != 1) words += fmt::format(", charging at {:g}× the rate", station.rate());
  if (station.speed_mps() > 0) {
    words += fmt::format(", going round {} places at {:g} m/s", route.size(), station.speed_mps());
  }
  return words;
}

std::string coordinator_words(const v1::Coordination& coordinator) {
  std::vector<std::string> parts = {
      coordinator.bands().empty() ? "no bands" : "bands: " + coordinator.bands_source(),
      coordinator.recharge() ? "schedules recharging" : "no schedule for recharging"};
  if (coordinator.min_active() > 0) {
    parts.push_back(fmt::format("keeps at least {} covering", coordinator.min_active()));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

// A group's members are neighbours in the list.
void add_groups(const v1::Mission& mission, std::vector<WordedSetting>& settings) {
  std::vector<std::vector<const v1::Member*>> groups;
  for (const v1::Member& member : mission.agents()) {
    if (groups.empty() || groups.back().front()->group() != member.group()) groups.emplace_back();
    groups.back().push_back(&member);
  }
  for (const auto& members : groups) {
    settings.push_back(
        {"Group " + members.front()->group(), group_words(members, mission.has_search())});
  }
}

}  // namespace

std::vector<WordedSetting> worded_settings(const v1::Mission& mission) {
  std::vector<WordedSetting> settings = {
      {"Area", area_words(mission)},
      {"Target", target_words(mission)},
      {"Duration",
       fmt::format("{:g} s in steps of {:g} s", mission.duration_s(), mission.time_step_s())},
      {"Planner", planner_words(mission.planner())},
      {"Comms", comms_words(mission.comms())},
      {"Link faults", fault_words(mission.comms())},
      {"Safety", safety_words(mission.safety())},
  };
  if (mission.has_search())
    settings.insert(settings.begin() + 2, {"Search", search_words(mission.search())});
  const v1::Wind& wind = mission.wind();
  if (wind.east_mps() != 0 || wind.north_mps() != 0 || wind.gust_mps() > 0) {
    settings.push_back(
        {"Wind", fmt::format("{:.3g} m/s eastward, {:.3g} m/s northward, gusts of {:g} m/s",
                             wind.east_mps(), wind.north_mps(), wind.gust_mps())});
  }
  if (const std::string commands = command_words(mission); !commands.empty()) {
    settings.push_back({"Commands", commands});
  }
  if (mission.has_coordinator()) {
    settings.push_back({"Coordinator", coordinator_words(mission.coordinator())});
  }
  add_groups(mission, settings);
  for (int i = 0; i < mission.stations_size(); ++i) {
    settings.push_back({fmt::format("Station {}", i + 1),
                        station_words(mission.stations(i), mission.area().upper_size())});
  }
  return settings;
}

}  // namespace ergoswarm
