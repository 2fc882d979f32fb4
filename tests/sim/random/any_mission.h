#pragma once

#include <cstdint>
#include <string>

namespace ergoswarm {

/// A short mission as YAML, drawn from every option and fault that needs no other file. Some
/// contradict themselves, and are for the loader to refuse; `attempt` draws another.
[[nodiscard]] std::string any_mission(std::uint64_t seed, int attempt);

}  // namespace ergoswarm
