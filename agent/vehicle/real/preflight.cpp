#include "ergoswarm/agent/vehicle/real/preflight.h"

#include <algorithm>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {
namespace {

struct Finding {
  bool has_passed;
  std::string text;
};

Finding fix_finding(const PreflightFacts& facts) {
  if (!facts.sight.fix) return {false, "none yet"};
  return facts.sight.has_fresh_fix(facts.now) ? Finding{true, facts.sight.fix->place}
                                              : Finding{false, "lost"};
}

Finding health_finding(const PreflightFacts& facts) {
  return facts.sight.unfitness.empty() ? Finding{true, "good"}
                                       : Finding{false, facts.sight.unfitness};
}

Finding battery_finding(const PreflightFacts& facts) {
  const std::optional<double> charge = facts.sight.battery;
  const double least = facts.gauge.takeoff_level();
  if (!charge)
    return {true, facts.member.has_battery() ? "unknown, so it is reckoned"
                                             : "unknown, so it is not watched"};
  if (*charge > least) return {true, fmt::format("{:.0f}%", *charge * 100)};
  return {false, fmt::format("{:.0f}%; expected over {:.0f}%", *charge * 100, least * 100)};
}

// Arming moves home to where the vehicle stands.
Finding home_finding(const PreflightFacts& facts) {
  if (!facts.sight.home || !facts.sight.fix) return {false, "not set yet"};
  const double depth_m = -std::min(facts.space.clearance(*facts.sight.home),
                                   facts.space.clearance(facts.sight.fix->state.position));
  return depth_m <= 0 ? Finding{true, "inside the area"}
                      : Finding{false, fmt::format("{:.1f} m outside the free area", depth_m)};
}

Finding layer_finding(const PreflightFacts& facts) {
  const std::string layer = fmt::format("{:g} m above home", facts.member.altitude_m());
  const v1::Member* const rival = layer_rival(facts.mission, facts.member);
  if (rival == nullptr) return {true, layer};
  return {false, fmt::format("{}, shared with {}; set an altitude_step", layer, rival->name())};
}

}  // namespace

std::vector<v1::VehicleStatus::Check> preflight_checks(const PreflightFacts& facts) {
  std::vector<v1::VehicleStatus::Check> checks;
  const auto add = [&](const char* name, Finding finding) {
    v1::VehicleStatus::Check& check = checks.emplace_back();
    check.set_name(name);
    check.set_has_passed(finding.has_passed);
    check.set_finding(std::move(finding.text));
  };
  add("fix", fix_finding(facts));
  add("health", health_finding(facts));
  add("battery", battery_finding(facts));
  add("home", home_finding(facts));
  if (is_drone(facts.member)) add("layer", layer_finding(facts));
  if (is_drone(facts.member) && facts.mission.safety().separation_m() > 0) {
    add("room", facts.crowding.empty() ? Finding{true, "no teammate is in the way"}
                                       : Finding{false, facts.crowding});
  }
  return checks;
}

}  // namespace ergoswarm
