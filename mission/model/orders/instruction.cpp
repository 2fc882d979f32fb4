#include "ergoswarm/mission/model/orders/instruction.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/orders/verbs.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

// Far beyond any mission's numbers, and far below where their sums overflow.
bool are_moderate(const google::protobuf::RepeatedField<double>& numbers) {
  return std::ranges::all_of(numbers, [](double number) { return std::abs(number) <= 1e30; });
}

bool has_shape_for(const v1::TargetLayer& layer, int dimensions) {
  if (layer.has_gaussian()) {
    return layer.gaussian().mean_size() == dimensions && are_moderate(layer.gaussian().mean()) &&
           are_moderate(layer.gaussian().covariance());
  }
  if (layer.has_grid()) {
    double cells = 1;
    for (const double count : layer.grid().cells()) cells *= count;
    return layer.grid().cells_size() == dimensions && cells == layer.grid().values_size();
  }
  if (layer.has_spectrum()) return layer.spectrum().modes_size() == dimensions;
  const auto& coordinates = layer.samples().coordinates();
  return coordinates.size() % dimensions == 0 && are_moderate(coordinates);
}

bool is_sound(const v1::Instruction::Target& target, const Box& box) {
  constexpr int kMostLayers = 256;
  if (target.layers_size() > kMostLayers) return false;
  const Basis constant(box, {1, 1, 1});
  double mass = 0;
  for (const v1::TargetLayer& layer : target.layers()) {
    if (!(layer.weight() >= 0 && layer.weight() <= 1e30) || !has_shape_for(layer, box.dimensions))
      return false;
    mass += layer.weight() * layer_coefficients(layer, constant)[0];
  }
  return target.layers().empty() || std::isnormal(mass);
}

bool is_sound(const v1::Instruction::KeepOuts& keep_outs, const Box& box, int team_size) {
  const auto& positions = keep_outs.positions();
  if (!positions.empty() && positions.size() != team_size * box.dimensions) return false;
  if (!are_moderate(positions)) return false;

  // A roadmap grows with the length of the walls.
  constexpr double kMostDiagonals = 2000;
  const double diagonal = box.size().head<2>().norm();
  double walls_m = 0;
  for (const v1::Patch& patch : keep_outs.free()) {
    if (box.dimensions < 2 || !(area_of(patch) > 0)) return false;
    for (const Ring& ring : rings_of(patch)) {
      if (ring.size() < 3) return false;
      for (size_t i = 0; i < ring.size(); ++i) {
        const Point corner(ring[i].x(), ring[i].y(), box.lower.z());
        if (!((corner - box.clamp(corner)).norm() <= 1e-3 * diagonal)) return false;
        walls_m += (ring[(i + 1) % ring.size()] - ring[i]).norm();
      }
    }
  }
  return walls_m <= kMostDiagonals * diagonal;
}

void replace_keep_outs(const v1::Instruction::KeepOuts& keep_outs, v1::Mission& mission) {
  if (!keep_outs.as_in_mission()) {
    *mission.mutable_area()->mutable_free() = keep_outs.free();
    mission.mutable_area()->clear_unreachable();
  }
  const int axes = mission.area().upper_size();
  if (keep_outs.positions_size() != axes * mission.agents_size()) return;
  auto position = keep_outs.positions().begin();
  for (v1::Member& member : *mission.mutable_agents()) {
    member.mutable_start()->Assign(position, position + axes);
    position += axes;
  }
}

// Normalising a mere tail would turn it into the whole target.
bool is_hidden(const v1::Mission& mission) {
  if (mission.area().free().empty()) return false;
  // A spectrum has ripples of about this much everywhere.
  constexpr double kMostRinging = 0.05;
  const std::vector<double> masses = map_target(mission).layer_mass;
  for (int i = 0; i < mission.target_size(); ++i) {
    const double least = mission.target(i).has_spectrum() ? kMostRinging : kLeastLayerMass;
    if (std::isnormal(mission.target(i).weight()) && masses[i] >= least) return false;
  }
  return true;
}

std::string describe_conduct(const v1::Mission& mission, const v1::Instruction& instruction) {
  const Verb* verb = verb_of(instruction);
  const bool is_member = instruction.agent() < static_cast<std::uint32_t>(mission.agents_size());
  if (verb == nullptr || !is_member) return "unknown command";
  return fmt::format("{} {}", verb->name,
                     instruction.has_agent()
                         ? mission.agents(static_cast<int>(instruction.agent())).name()
                         : "all");
}

std::string describe_keep_outs(const v1::Instruction::KeepOuts& keep_outs) {
  if (keep_outs.as_in_mission()) return "the mission's own keep-outs";
  if (keep_outs.free().empty()) return "no keep-outs";
  double free_m2 = 0;
  try {
    for (const v1::Patch& patch : keep_outs.free()) free_m2 += area_of(patch);
  } catch (const std::invalid_argument&) {
    return "malformed keep-outs";
  }
  return fmt::format("new keep-outs that leave {:.{}f} m2", free_m2, free_m2 < 100 ? 2 : 0);
}

}  // namespace

bool can_follow(const v1::Mission& mission, const v1::Instruction& instruction) try {
  const Box box = area_box(mission);
  return !instruction.has_advice() && verb_of(instruction) != nullptr &&
         is_sound(instruction.target(), box) &&
         is_sound(instruction.keep_outs(), box, mission.agents_size());
} catch (const std::invalid_argument&) {
  return false;
}

v1::Instruction sent_from(v1::Instruction instruction, std::span<const Point> positions, int axes) {
  if (!instruction.has_keep_outs()) return instruction;
  auto& coordinates = *instruction.mutable_keep_outs()->mutable_positions();
  coordinates.Clear();
  for (const Point& point : positions) coordinates.Add(point.data(), point.data() + axes);
  return instruction;
}

v1::Mission amended(const v1::Mission& mission, const v1::Instruction::Target* target,
                    const v1::Instruction::KeepOuts* keep_outs) {
  v1::Mission result = mission;
  result.clear_events();
  if (target != nullptr && !target->layers().empty()) *result.mutable_target() = target->layers();
  if (keep_outs != nullptr) replace_keep_outs(*keep_outs, result);
  if (is_hidden(result)) {
    result.clear_target();
    result.add_target()->set_weight(1);
    result.mutable_target(0)->mutable_uniform();
  }
  return result;
}

std::string describe(const v1::Mission& mission, const v1::Instruction& instruction) {
  switch (instruction.subject_case()) {
    case v1::Instruction::kConduct:
      return describe_conduct(mission, instruction);
    case v1::Instruction::kTarget: {
      const int layers = instruction.target().layers_size();
      if (layers == 0) return "the mission's own target";
      if (instruction.target().layers(0).has_spectrum()) return "painted target";
      return "new target of " + counted(layers, "layer");
    }
    case v1::Instruction::kKeepOuts:
      return describe_keep_outs(instruction.keep_outs());
    case v1::Instruction::kTrust:
      return "new allow-list of " + counted(instruction.trust().holders_size(), "key");
    case v1::Instruction::kAdvice:
      return "advice";
    case v1::Instruction::SUBJECT_NOT_SET:
      break;
  }
  return "unknown command";
}

std::string_view mode_name(v1::Mode mode) {
  static constexpr std::array kNames = {
      "cover",  "recover",  "pause",  "return", "home",    "stop", "inbound", "wait",
      "charge", "outbound", "landed", "ground", "takeoff", "hold", "landing", "released"};
  static_assert(kNames.size() == v1::Mode_ARRAYSIZE);
  return v1::Mode_IsValid(mode) ? kNames[mode] : "unknown";
}

}  // namespace ergoswarm
