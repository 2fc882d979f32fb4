#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace ergoswarm {

/// Where a host keeps all of one agent of one run. No part of the path comes from the mission.
struct AgentFolder {
  std::filesystem::path path;

  [[nodiscard]] static AgentFolder of(std::uint64_t swarm_id, std::uint32_t agent);

  [[nodiscard]] std::filesystem::path bundle() const { return path / "bundle"; }
  [[nodiscard]] std::filesystem::path custody() const { return path / "custody"; }
  [[nodiscard]] std::filesystem::path diary() const { return path / "diary"; }

  /// The standard error of the supervisor and the agent, and locked for as long as either lives.
  [[nodiscard]] std::filesystem::path log() const { return path / "log"; }

  /// The state folder for one of the agent's planned lives.
  [[nodiscard]] std::filesystem::path life(std::size_t index) const {
    return path / ("life-" + std::to_string(index));
  }
};

/// ergoswarm in $XDG_STATE_HOME or ~/.local/state, made if need be. Throws std::runtime_error
/// unless it can be written to.
std::filesystem::path host_folder();

/// The next piece of a growing file. Empty at its end, or if there is no such file.
[[nodiscard]] std::string read_piece(const std::filesystem::path& file, std::uint64_t offset);

inline constexpr std::size_t kPieceBytes = 1 << 16;

}  // namespace ergoswarm
