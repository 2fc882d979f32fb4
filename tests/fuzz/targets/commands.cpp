// Requests to the gateway, a name and a body on each line, as far as the orders that they draw.
#include "ergoswarm/gateway/commands.h"

#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/gateway/refusal.h"
#include "ergoswarm/mission/load/instructions.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/csv_rows.h"
#include "ergoswarm/tests/fuzz/loading.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

struct Canvas {
  explicit Canvas(const std::string& area)
      : mission(
            try_loading("duration: 10\nagents: [{name: a, count: 2, max_speed: 5}]\narea: " + area)
                .value()
                .mission),
        renderer(mission) {}

  v1::Mission mission;
  SketchRenderer renderer;
};

v1::Instruction order_drawn(const Canvas& canvas, const v1::Sketch& sketch, bool is_fence) {
  v1::Instruction instruction;
  if (!is_fence) {
    *instruction.mutable_target() = canvas.renderer.target_of(sketch);
    return instruction;
  }
  v1::Patch zones;
  for (const v1::Mark* mark : keep_outs_in(sketch)) *zones.add_rings() = mark->keep_out();
  return zones.rings().empty() ? instruction : keep_outs_with(canvas.mission, rings_of(zones));
}

bool feed_commands(std::string_view input) try {
  static const std::array canvases = {
      Canvas("{size: [60, 40], keep_out: [{polygon: [[28, 18], [34, 18], [30, 24]]}]}"),
      Canvas("{size: [60]}")};
  const Canvas& canvas = pick(input, canvases);
  v1::Sketch sketch;
  while (!input.empty()) {
    const std::string_view line = take_line(input);
    const std::string name(line.substr(0, line.find(' ')));
    const GatewayCommand command =
        read_command(canvas.mission, name, std::string(line.substr(name.size())));
    const auto* adding = command.target<AddMark>();
    if (adding == nullptr) continue;
    if (adding->mark.has_stroke()) canvas.renderer.require_free_ground(adding->mark.stroke());
    add_mark(sketch, adding->mark);
    require(
        can_follow(canvas.mission, order_drawn(canvas, sketch, concerns_keep_outs(adding->mark))),
        "agents can follow what was drawn");
  }
  return true;
} catch (const BadInput&) {
  return false;
} catch (const Refusal&) {
  return false;
}

std::vector<std::string> command_seeds() {
  return {
      R"(Astroke {"brush": "attract", "radius_m": 4, "points": [[5, 5], [15, 9.5]]}
stroke {"brush": "erase", "radius_m": 2, "points": [[9, 7]]}
clear)",
      R"(Astroke {"brush": "demonstrate", "radius_m": 3, "weight": -2, "points": [[9, 5], [9, 20]]})",
      R"(Bstroke {"brush": "repel", "radius_m": 5, "points": [[10, 0], [20, 0]]})",
      R"(Akeep-out {"points": [[40, 10], [50, 10], [40, 20], [50, 20]]}
keep-out {"points": [[-5, 30], [10, 30], [5, 45]]}
lift {"id": 1})",
      R"(Ablend {"painting_share": 0.5}
undo {"id": 2}
pause {"agents": ["a-1", "\u0061"]}
takeoff {})"};
}

}  // namespace

Target commands_target() {
  return {"commands", Target::Syntax::kText, feed_commands, command_seeds};
}

}  // namespace ergoswarm::fuzz
