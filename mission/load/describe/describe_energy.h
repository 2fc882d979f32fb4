#pragma once

#include <string>
#include <vector>

#include "ergoswarm/mission/model/energy/sustainability.h"

namespace ergoswarm {

/// As assess_sustainability(), but quick for a mission with no batteries.
[[nodiscard]] Sustainability sustainability_of(const v1::Mission& mission);

/// The stations, and each group's round of flying and charging.
[[nodiscard]] std::vector<std::string> energy_lines(const v1::Mission& mission,
                                                    const Sustainability& found);

/// Why a mission cannot be sustained.
struct Shortfall {
  std::string cause;
  std::string remedy;
};

/// Empty if it can be.
[[nodiscard]] std::vector<Shortfall> shortfalls(const v1::Mission& mission,
                                                const Sustainability& found);

/// What the coordinator advises on. Empty if there is none.
[[nodiscard]] std::vector<std::string> coordinator_lines(const v1::Mission& mission);

}  // namespace ergoswarm
