#pragma once

#include <span>
#include <string>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/mission.pb.h"

// An operator's SPEC as an instruction: YAML in the mission's own syntax, a file of that, a map
// file, or the word `mission`. docs/orders.md has the details. All throw BadInput.
namespace ergoswarm {

/// The target must have mass in the free area. If the keep-outs have been replaced, give the
/// mission as amended().
[[nodiscard]] v1::Instruction load_target_instruction(const v1::Mission& mission,
                                                      const std::string& spec);

/// The SPEC may also be `none`. `positions` has where each agent is, or else is empty.
[[nodiscard]] v1::Instruction load_keep_outs_instruction(const v1::Mission& mission,
                                                         const std::string& spec,
                                                         std::span<const Point> positions = {});

/// The mission's keep-outs and these zones, which may cross themselves.
[[nodiscard]] v1::Instruction keep_outs_with(const v1::Mission& mission,
                                             std::span<const Ring> zones);

}  // namespace ergoswarm
