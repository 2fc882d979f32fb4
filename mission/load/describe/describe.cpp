#include "ergoswarm/mission/load/describe/describe.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/mission/load/describe/describe_area.h"
#include "ergoswarm/mission/load/describe/describe_energy.h"
#include "ergoswarm/mission/load/describe/describe_safety.h"
#include "ergoswarm/mission/load/describe/describe_search.h"
#include "ergoswarm/mission/load/describe/describe_vehicles.h"
#include "ergoswarm/mission/load/describe/target_figures.h"
#include "ergoswarm/mission/load/describe/warnings.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/hosts.h"
#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/mission/model/text/amounts.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

using Lines = std::vector<std::string>;

// A long list would push everything else off the screen.
Lines shortened(Lines lines) {
  constexpr size_t kMost = 12;
  if (lines.size() <= kMost) return lines;
  const size_t hidden = lines.size() - (kMost - 1);
  lines.resize(kMost - 1);
  lines.push_back(fmt::format("and {} more", hidden));
  return lines;
}

std::string shape_of(const v1::TargetLayer& layer, int dimensions) {
  if (!layer.source().empty()) return layer.source();
  if (layer.has_gaussian()) {
    std::vector<double> deviations(dimensions);
    for (int axis = 0; axis < dimensions; ++axis) {
      deviations[axis] = std::sqrt(layer.gaussian().covariance(axis * (dimensions + 1)));
    }
    return fmt::format("Gaussian at ({:g}), sigma {:.3g} m",
                       fmt::join(layer.gaussian().mean(), ", "), fmt::join(deviations, " x "));
  }
  if (layer.has_grid()) {
    return fmt::format("grid of {} cells", fmt::join(layer.grid().cells(), " x "));
  }
  if (layer.has_samples()) {
    return counted(layer.samples().coordinates_size() / dimensions, "sample");
  }
  return "uniform";
}

Lines target_lines(const v1::Mission& mission) {
  const Box box = area_box(mission);
  const auto [centroid, shares] = target_figures(mission);
  Lines lines;
  for (int i = 0; i < shares.size(); ++i) {
    lines.push_back(
        fmt::format("{:.1f}% {}", 100 * shares[i], shape_of(mission.target(i), box.dimensions)));
  }
  lines = shortened(lines);
  // Four digits across the box, however far that is from the origin.
  const double far = box.lower.cwiseAbs().maxCoeff() / box.size().maxCoeff();
  const int digits = std::max(4 + static_cast<int>(std::log10(1 + far)),
                              1 + static_cast<int>(std::log10(1 + centroid.norm())));
  lines.push_back(fmt::format("centroid ({:.{}g})",
                              fmt::join(centroid.data(), centroid.data() + box.dimensions, ", "),
                              digits));
  if (mission.area().has_earth()) lines.back() += ", at " + place_words(mission, centroid);
  return lines;
}

using Members = google::protobuf::RepeatedPtrField<v1::Member>::const_iterator;

std::string limits_line(const v1::Member& member, std::int64_t count) {
  std::string line = fmt::format("{} x {}: {}, {:g} m/s", count, member.group(), member.dynamics(),
                                 member.max_speed_mps());
  if (!member.max_accel_mps2().empty()) {
    line += fmt::format(", {:g} m/s^2", fmt::join(member.max_accel_mps2(), " x "));
  }
  if (const double rate = member.max_turn_rate_radps(); rate > 0) {
    line += fmt::format(", {:g} rad/s (a radius of {:.4g} m at full speed)", rate,
                        member.max_speed_mps() / rate);
  }
  return line;
}

// What else the members of a group share, and the range of their altitudes.
Lines group_details(Members first, Members end) {
  Lines details;
  const auto heads_alike = [&](auto& other) { return other.heading_rad() == first->heading_rad(); };
  if (first->max_turn_rate_radps() > 0 && std::all_of(first, end, heads_alike)) {
    details.push_back(fmt::format("heading {:.0f} degrees from north", bearing_deg(*first)));
  }
  if (first->has_altitude_m()) {
    const auto [low, high] = std::ranges::minmax_element(first, end, {}, &v1::Member::altitude_m);
    details.push_back(
        low->altitude_m() == high->altitude_m()
            ? fmt::format("at {:g} m up", low->altitude_m())
            : fmt::format("at {:g} to {:g} m up", low->altitude_m(), high->altitude_m()));
  }
  if (first->position_noise_m() > 0) {
    details.push_back(fmt::format("{:g} m of position noise", first->position_noise_m()));
  }
  if (first->has_sensor()) {
    details.push_back(fmt::format("detects {} within {:g} m", percent(first->sensor().detection()),
                                  first->sensor().radius_m()));
  }
  return details;
}

Lines team_lines(const v1::Mission& mission) {
  Lines lines;
  const auto& agents = mission.agents();
  for (auto first = agents.begin(); first != agents.end();) {
    const auto end = std::find_if(first, agents.end(), [&](const v1::Member& member) {
      return member.group() != first->group();
    });
    lines.push_back(limits_line(*first, end - first));
    if (const Lines details = group_details(first, end); !details.empty()) {
      lines.push_back(fmt::format("  {}", fmt::join(details, ", ")));
    }
    first = end;
  }
  lines = shortened(lines);
  for (std::string& line : shortened(stray_start_lines(mission))) lines.push_back(std::move(line));
  return lines;
}

Lines wind_lines(const v1::Mission& mission) {
  if (!mission.has_wind()) return {};
  const v1::Wind& wind = mission.wind();
  std::string line =
      fmt::format("{:g} m/s to the east and {:g} to the north", wind.east_mps(), wind.north_mps());
  if (wind.gust_mps() > 0) line += fmt::format(", with gusts of up to {:g} m/s", wind.gust_mps());
  return {line};
}

Lines planner_lines(const v1::Planner& planner) {
  Lines lines{fmt::format("{}, {} modes", planner.method(), fmt::join(planner.modes(), " x "))};
  if (planner.has_horizon_s()) {
    lines[0] += fmt::format(", looking {:g} s ahead", planner.horizon_s());
  }
  if (planner.has_frame()) {
    const v1::Planner::Frame& frame = planner.frame();
    const Point size = to_point(frame.upper()) - to_point(frame.lower());
    lines.push_back(
        fmt::format("the modes span {:.6g} x {:.6g} m, at {:+.1f} degrees to the x axis", size.x(),
                    size.y(), frame.yaw_rad() * 180 / std::numbers::pi));
  }
  return lines;
}

Lines link_lines(const v1::Mission& mission) {
  const v1::Comms& comms = mission.comms();
  std::string scheme = fmt::format("{}, every {:g} s", comms.scheme(), sharing_period(mission));
  if (comms.has_range_m()) scheme += fmt::format(", within {:g} m", comms.range_m());
  if (comms.has_bandwidth_bytes_per_s()) {
    scheme += fmt::format(", at most {:g} bytes/s", comms.bandwidth_bytes_per_s());
  }
  Lines lines{scheme};
  if (comms.has_patience_s()) {
    lines.push_back(
        fmt::format("a teammate silent for {:g} s is taken for dead", comms.patience_s()));
  }
  if (comms.loss() > 0) lines.push_back(percent(comms.loss()) + " lost");
  if (comms.has_burst()) {
    const v1::Comms::Burst& burst = comms.burst();
    lines.push_back(fmt::format("{} lost in bursts of {:g} s, {:g} s apart", percent(burst.loss()),
                                burst.mean_bad_s(), burst.mean_good_s()));
  }
  if (comms.latency_s() > 0) lines.push_back(fmt::format("{:g} s of latency", comms.latency_s()));
  if (comms.jitter_s() > 0) lines.push_back(fmt::format("{:g} s of jitter", comms.jitter_s()));
  if (comms.reorder() > 0) lines.push_back(percent(comms.reorder()) + " reordered");
  if (comms.duplicate() > 0) lines.push_back(percent(comms.duplicate()) + " duplicated");
  if (!comms.one_way().empty()) lines.push_back(counted(comms.one_way_size(), "one-way link"));
  if (!comms.jammed().empty()) lines.push_back(counted(comms.jammed_size(), "jammed region"));
  return lines;
}

Lines event_lines(const v1::Mission& mission) {
  Lines lines;
  for (const v1::Event& event : mission.events()) {
    lines.push_back(fmt::format("{:.12g} s: {}", event.at_s(), describe(mission, event)));
    const auto& layers = event.send().instruction().target().layers();
    if (layers.size() == 1) lines.back() += "; " + shape_of(layers[0], mission.area().upper_size());
  }
  return lines.empty() ? Lines{"none"} : shortened(lines);
}

Lines host_lines(const v1::Mission& mission) {
  Lines lines;
  for (const v1::Host& host : mission.hosts()) {
    std::string line = host.ssh() + (host.address().empty() ? "" : " at " + host.address());
    if (host.agents().empty()) {
      lines.push_back(line + ": unused, as no agent is left for it");
      continue;
    }
    lines.push_back(fmt::format("{}: {} on ports {} to {}", line, agent_names(mission, host),
                                host.port(), last_port(host)));
  }
  return shortened(lines);
}

Lines vehicle_section(const v1::Mission& mission) {
  Lines lines = shortened(vehicle_lines(mission));
  if (!lines.empty())
    lines.emplace_back("`run` commands these once told to take off; `sim` simulates them");
  return lines;
}

std::string section(std::string_view title, const Lines& lines) {
  if (lines.empty()) return "";
  return fmt::format("{:9}{}\n", title, fmt::join(lines, "\n         "));
}

std::string warnings_text(const v1::Mission& mission) {
  const Lines warnings = mission_warnings(mission);
  return warnings.empty() ? "" : fmt::format("\nwarning: {}\n", fmt::join(warnings, "\nwarning: "));
}

}  // namespace

std::string describe_mission(const v1::Mission& mission) {
  return section("Mission", {fmt::format("{}: {:.12g} s in {} of {:g} s, seed {}", mission.name(),
                                         mission.duration_s(), counted(last_step(mission), "step"),
                                         mission.time_step_s(), mission.seed())}) +
         section("Area", area_lines(mission)) + section("Target", target_lines(mission)) +
         section("Team", team_lines(mission)) + section("Vehicles", vehicle_section(mission)) +
         section("Safety", safety_lines(mission)) + section("Wind", wind_lines(mission)) +
         section("Energy", shortened(energy_lines(mission, sustainability_of(mission)))) +
         section("Advice", coordinator_lines(mission)) + section("Search", search_lines(mission)) +
         section("Planner", planner_lines(mission.planner())) +
         section("Link", link_lines(mission)) + section("Events", event_lines(mission)) +
         section("Hosts", host_lines(mission)) + warnings_text(mission);
}

}  // namespace ergoswarm
