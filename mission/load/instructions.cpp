#include "ergoswarm/mission/load/instructions.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/area/ground.h"
#include "ergoswarm/mission/load/geo/area/reach.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

// A SPEC as a mission would have it: a word or a list, under its key.
class Spec {
 public:
  Spec(const std::string& text, std::string_view key) : key_(key) {
    YamlNode value = read(text);
    const bool is_map = value.kind == YamlNode::Kind::kMap;
    if (is_map && value.children.size() == 1 && value.children.front().key == key) {
      value = YamlNode(value.children.front());
    } else if (is_map) {
      value = {.kind = YamlNode::Kind::kList, .children = {value}};
    }
    YamlNode& entry = *root_.entry(key);
    entry.line = value.line.value_or(1);
    entry.assign(std::move(value));
  }

  [[nodiscard]] Setting setting() { return Setting(root_, source_).key(key_); }

 private:
  YamlNode read(const std::string& text) {
    if (text == "mission" || text == "none") return YamlNode::scalar(text);
    const std::filesystem::path file(text);
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) {
      if (text.find_first_of("[{:") != std::string::npos) return parse_yaml(text, {source_});
      throw BadInput(fmt::format(
          "there is no file '{}'; expected a file, YAML in brackets, or the word mission",
          shown(text)));
    }
    const std::string extension = case_folded(file.extension().string());
    if (extension == ".yaml" || extension == ".yml") {
      std::string bytes = read_mission_file(file);
      if (bytes.size() > kMaxFileBytes) {
        throw BadInput(fmt::format("{}: the file is too large; expected at most {} MB", text,
                                   kMaxFileBytes >> 20));
      }
      YamlNode tree = parse_yaml(to_utf8(std::move(bytes)), {text});
      const bool is_ros_map = std::ranges::count(tree.children, "image", &YamlNode::key) > 0;
      if (!is_ros_map) {
        source_ = text;
        return tree;
      }
    }
    const YamlNode name{.kind = YamlNode::Kind::kScalar, .key = "file", .text = text, .line = 1};
    return {.kind = YamlNode::Kind::kMap, .children = {name}, .line = 1};
  }

  std::string_view key_;
  std::string source_ = "SPEC";
  YamlNode root_{.kind = YamlNode::Kind::kMap};
};

// Finer cells than the modes can tell apart would only burden the radio.
double most_useful_cells(const v1::Mission& mission) {
  constexpr double kCellsPerMode = 4;
  constexpr double kFewest = 128 * 128;
  double cells = 1;
  for (const double modes : mission.planner().modes()) cells *= kCellsPerMode * modes;
  return std::max(cells, kFewest);
}

// Brings the largest grid down to so many cells. False if none has more.
bool coarsen_a_grid(v1::Instruction::Target& target, double most_cells) {
  v1::TargetLayer& layer = *std::ranges::max_element(
      *target.mutable_layers(), {},
      [](const v1::TargetLayer& one) { return one.grid().values_size(); });
  if (layer.grid().values_size() <= most_cells) return false;
  std::array<int, 3> cells{1, 1, 1};
  std::ranges::copy(layer.grid().cells(), cells.begin());
  while (1.0 * cells[0] * cells[1] * cells[2] > most_cells) --*std::ranges::max_element(cells);

  const Eigen::ArrayXd masses = resampled(layer.grid(), cells);
  v1::TargetLayer::Grid& grid = *layer.mutable_grid();
  std::copy_n(cells.begin(), grid.cells_size(), grid.mutable_cells()->begin());
  grid.mutable_values()->Assign(masses.begin(), masses.end());
  return true;
}

void coarsen_to_fit(v1::Instruction::Target& target, double most_cells) {
  constexpr double kCoarsest = 16 * 16;
  constexpr double kShrinkage = 0.9;
  const v1::Instruction::Target fine = target;
  for (; most_cells >= kCoarsest; most_cells *= kShrinkage) {
    target = fine;
    while (coarsen_a_grid(target, most_cells)) {
    }
    if (target.ByteSizeLong() + 8 <= kMostInstructionBytes) return;
  }
}

// Ground that the mission left out as unreachable stays out, unless there is now a way to it. Other
// ground that is cut off stays in: an agent may be there, and must not cross a keep-out to leave.
Patches without_closed_rooms(const v1::Mission& mission,
                             const v1::Instruction::KeepOuts& keep_outs) {
  if (mission.area().unreachable().empty()) return keep_outs.free();
  v1::Mission trial = amended(mission, nullptr, &keep_outs);
  leave_out_unreachable(trial);
  const Ground closed =
      Ground(trial.area().unreachable()).within(Ground(mission.area().unreachable()));
  return closed.empty() ? keep_outs.free() : Ground(keep_outs.free()).minus(closed).patches();
}

void require_sendable(const Setting& setting, const v1::Mission& mission,
                      const v1::Instruction& instruction, std::string_view remedy) {
  if (instruction.ByteSizeLong() > kMostInstructionBytes || !can_follow(mission, instruction)) {
    setting.fail(fmt::format("too detailed to send, at {} kB; expected at most 1 MB, so {}",
                             instruction.ByteSizeLong() / 1000, remedy));
  }
}

}  // namespace

v1::Instruction read_target_instruction(const Setting& layers, const v1::Mission& mission) {
  v1::Instruction instruction;
  v1::Instruction::Target& target = *instruction.mutable_target();
  if (layers.is("mission")) return instruction;
  if (!layers.is_list()) layers.refuse("a list of layers, or the word mission");

  v1::Mission trial;
  *trial.mutable_area() = mission.area();
  *trial.mutable_agents() = mission.agents();
  read_target(layers, trial);
  target.mutable_layers()->Swap(trial.mutable_target());
  coarsen_to_fit(target, most_useful_cells(mission));
  require_sendable(layers, mission, instruction, "give fewer samples, or give them as a file");
  return instruction;
}

v1::Instruction read_keep_outs_instruction(const Setting& list, const v1::Mission& mission,
                                           std::span<const Point> positions) {
  const int axes = mission.area().upper_size();
  if (axes == 1) list.fail("a line cannot have it; expected an area with 2 or 3 axes");
  v1::Instruction instruction;
  v1::Instruction::KeepOuts& keep_outs = *instruction.mutable_keep_outs();
  for (const Point& position : positions) {
    keep_outs.mutable_positions()->Add(position.data(), position.data() + axes);
  }
  if (list.is("mission")) {
    keep_outs.set_as_in_mission(true);
    return instruction;
  }
  if (list.is("none")) list.resolve_to({.kind = YamlNode::Kind::kList});
  if (!list.is_list()) list.refuse("a list of keep-outs, or the word mission or none");

  *keep_outs.mutable_free() = read_free_ground(list, mission.area());
  *keep_outs.mutable_free() = list.blame([&] { return without_closed_rooms(mission, keep_outs); });
  require_sendable(list, mission, instruction, "simplify the keep-outs or the outline");
  return instruction;
}

v1::Instruction load_target_instruction(const v1::Mission& mission, const std::string& spec) {
  return read_target_instruction(Spec(spec, "target").setting(), mission);
}

v1::Instruction load_keep_outs_instruction(const v1::Mission& mission, const std::string& spec,
                                           std::span<const Point> positions) {
  return read_keep_outs_instruction(Spec(spec, "keep_out").setting(), mission, positions);
}

v1::Instruction keep_outs_with(const v1::Mission& mission, std::span<const Ring> zones) {
  const Box box = area_box(mission);
  if (box.dimensions == 1) throw BadInput("a line cannot have keep-outs");
  const Ground whole(Eigen::AlignedBox2d(box.lower.head<2>(), box.upper.head<2>()));
  std::vector<Shapes::Polygon> polygons;
  for (const Ring& zone : zones) {
    polygons.push_back({.rings = {zone}});
    if (!Ground(std::span(polygons).last(1)).overlaps(whole)) {
      throw BadInput(
          "that keep-out encloses none of the area; draw round what agents must stay out of");
    }
  }
  const Patches& free = mission.area().free();
  const Ground left = (free.empty() ? whole : Ground(free)).minus(Ground(polygons));
  if (left.empty()) throw BadInput("that keep-out would leave agents nowhere to be");

  v1::Instruction instruction;
  *instruction.mutable_keep_outs()->mutable_free() = left.patches();
  if (instruction.ByteSizeLong() > kMostInstructionBytes || !can_follow(mission, instruction)) {
    throw BadInput("the keep-outs would be too detailed to send; lift some, or draw a simpler one");
  }
  return instruction;
}

}  // namespace ergoswarm
