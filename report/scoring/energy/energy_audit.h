#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/report/scoring/energy/energy.h"
#include "ergoswarm/report/scoring/energy/spells.h"

namespace ergoswarm {

/// A run in columns of equal time, few enough for a page. Each holds its worst step.
struct EnergyColumns {
  static constexpr std::uint8_t kNoCharge = 127;
  static constexpr std::uint8_t kUnderReserve = 128;

  std::int64_t steps_each = 1;
  /// For each agent, a byte a column: its charge in percent, plus kUnderReserve if it was.
  std::vector<std::string> charges;
  std::vector<std::uint32_t> covering;
  /// With those that a command keeps from it.
  std::vector<std::uint32_t> covering_or_exempt;
  /// For each station.
  std::vector<std::vector<std::uint32_t>> charging;
  /// Of the living agents.
  std::vector<std::uint32_t> advised_percent;
};

struct EnergyFindings {
  /// Absent if no member has a battery.
  std::optional<Energy> energy;
  /// Absent if the mission has no coordinator.
  std::optional<double> advised_share;
  EnergyColumns columns;
};

/// Judges batteries, stations and the coordinator by the rows of telemetry alone. It keeps no rows,
/// and different agents' may come in any order.
class EnergyAudit {
 public:
  struct Options {
    /// The time of the last row. Absent: the mission's duration.
    std::optional<double> end_s;
    /// A live run neither starts nor ends everywhere at once.
    bool is_live = false;
  };

  [[nodiscard]] static bool applies_to(const v1::Mission& mission);

  /// Keeps a reference to the mission.
  explicit EnergyAudit(const v1::Mission& mission) : EnergyAudit(mission, Options()) {}
  EnergyAudit(const v1::Mission& mission, const Options& options);

  /// Each agent's rows must come in order, and name only the mission's stations.
  void add(const v1::Telemetry& row);

  [[nodiscard]] EnergyFindings findings() const;

 private:
  struct Agent {
    Spells spells;
    std::optional<LeastCharge> least;
    Breach under_reserve;
    std::string charges;
  };

  void add_charge(std::int64_t step, const v1::Telemetry& row);
  [[nodiscard]] EnergyUse use_of(const Agent& agent) const;
  [[nodiscard]] std::vector<Spell> team_spells() const;
  [[nodiscard]] std::vector<Landing> landings() const;

  const v1::Mission& mission_;
  std::int64_t last_step_;
  std::int64_t ragged_steps_;
  std::int64_t steps_in_column_;
  std::vector<Agent> agents_;
};

}  // namespace ergoswarm
