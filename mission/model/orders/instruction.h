#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/proto/telemetry.pb.h"

// What an operator's instructions mean for a mission.
namespace ergoswarm {

/// Leaves room for the rest of a signed order, and for the positions of the largest team.
inline constexpr std::size_t kMostInstructionBytes = 1'000'000;

/// The versions of the orders that a task follows from. 0: as in the mission.
struct TaskVersions {
  std::uint64_t target = 0;
  std::uint64_t keep_outs = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): Clang 14 sees the 0 that `<=>` is compared with.
  auto operator<=>(const TaskVersions&) const = default;
};

/// Whether a target or keep-outs are well formed, and lie in the mission's area. It does not depend
/// on other instructions, so all agents judge alike. Advice is no command.
[[nodiscard]] bool can_follow(const v1::Mission& mission, const v1::Instruction& instruction);

/// Keep-outs say where the agents were when they were sent. Any other instruction is left as it is.
[[nodiscard]] v1::Instruction sent_from(v1::Instruction instruction,
                                        std::span<const Point> positions, int axes);

/// The mission, less its events, with those in place of its own. Null leaves its own. If the
/// keep-outs say where the agents were, those are the starts. If they hide all of the target, it
/// becomes uniform.
[[nodiscard]] v1::Mission amended(const v1::Mission& mission, const v1::Instruction::Target* target,
                                  const v1::Instruction::KeepOuts* keep_outs);

/// In a few words, such as "pause scout-3" or "new target of 2 layers".
[[nodiscard]] std::string describe(const v1::Mission& mission, const v1::Instruction& instruction);

/// As in trajectories.csv.
[[nodiscard]] std::string_view mode_name(v1::Mode mode);

}  // namespace ergoswarm
