#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A word that sets agents' conduct, in `send`, in events and at the gateway.
struct Verb {
  std::string_view name;
  v1::Instruction::Conduct conduct;
  v1::Instruction::Lift lift = v1::Instruction::LIFT_NONE;

  /// One for each of these agents, or one for the whole team if there are none.
  [[nodiscard]] std::vector<v1::Instruction> to(std::span<const std::uint32_t> agents) const {
    std::vector<v1::Instruction> instructions(std::max<size_t>(1, agents.size()));
    for (size_t i = 0; i < instructions.size(); ++i) {
      instructions[i].set_conduct(conduct);
      instructions[i].set_lift(lift);
      if (!agents.empty()) instructions[i].set_agent(agents[i]);
    }
    return instructions;
  }
};

inline constexpr auto kVerbs = std::to_array<Verb>({
    {"pause", v1::Instruction::CONDUCT_PAUSE},
    {"resume", v1::Instruction::CONDUCT_COVER},
    {"recall", v1::Instruction::CONDUCT_RECALL},
    {"land", v1::Instruction::CONDUCT_PAUSE, v1::Instruction::LIFT_LAND},
    {"stop", v1::Instruction::CONDUCT_STOP},
    {"takeoff", v1::Instruction::CONDUCT_COVER, v1::Instruction::LIFT_TAKE_OFF},
});

/// Null if there is none of that name.
[[nodiscard]] inline const Verb* verb_named(std::string_view name) {
  const auto* const verb = std::ranges::find(kVerbs, name, &Verb::name);
  return verb == kVerbs.end() ? nullptr : verb;
}

/// Null if none has that conduct with that lift.
[[nodiscard]] inline const Verb* verb_of(const v1::Instruction& instruction) {
  const auto* const verb = std::ranges::find_if(kVerbs, [&](const Verb& each) {
    return each.conduct == instruction.conduct() && each.lift == instruction.lift();
  });
  return verb == kVerbs.end() ? nullptr : verb;
}

/// Whom a name after a verb stands for: one agent, a group's members, or nobody.
[[nodiscard]] inline std::vector<std::uint32_t> agents_called(const v1::Mission& mission,
                                                              std::string_view name) {
  std::vector<std::uint32_t> agents;
  for (std::uint32_t agent = 0; const v1::Member& member : mission.agents()) {
    if (member.name() == name || member.group() == name) agents.push_back(agent);
    ++agent;
  }
  return agents;
}

}  // namespace ergoswarm
