#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "ergoswarm/planner/space/free_space.h"
#include "ergoswarm/report/scoring/legs.h"
#include "ergoswarm/report/scoring/safety/margin_watch.h"

namespace ergoswarm {

struct SafetyFindings {
  /// An unbroken stretch in which one agent was exempt.
  struct Recovery {
    std::uint32_t agent = 0;
    double from_s = 0;
    double to_s = 0;
  };

  static constexpr size_t kMostRecoveriesListed = 100;

  Margin separation;
  Margin clearance;
  History separation_history;
  History clearance_history;
  /// For each agent, the time that it was exempt.
  std::vector<double> recovering_s;
  /// For each agent, the time in keep-outs that a teammate had received and it had not.
  std::vector<double> trespass_s;
  /// The earliest of `recovery_count`.
  std::vector<Recovery> recoveries;
  std::uint64_t recovery_count = 0;
};

/// Measures separation and clearance along the straight legs between rows of telemetry. A leg with
/// a row in MODE_RECOVER at either end is exempt, and so is any pair with such a leg.
///
/// It holds only the steps that rows may still arrive for, and compares only agents that are near.
class SafetyAudit {
 public:
  struct Options {
    /// The most by which a row is older than one that came before it. A simulation's never are.
    double lateness_s = 0;
    /// Of the histories. Absent: the mission's duration.
    std::optional<double> end_s;
  };

  /// Keeps a reference to the mission.
  explicit SafetyAudit(const v1::Mission& mission) : SafetyAudit(mission, Options()) {}
  SafetyAudit(const v1::Mission& mission, const Options& options);

  /// A leg is judged by the keep-outs that its agent had at its start. Under a version that was
  /// not added before the first row, it is judged by the area's outline alone. `from_s` is when
  /// the first agent had them.
  void add_keep_outs(std::uint64_t version, double from_s, FreeSpace space) {
    keep_outs_.emplace(version, KeepOuts{from_s, std::move(space)});
  }

  /// Each agent's rows must come in order, and fall on time steps.
  void add(const v1::Telemetry& row);

  /// Call it once, after the last row.
  [[nodiscard]] SafetyFindings finish();

 private:
  // One agent's way from the step before to this one.
  struct Move {
    std::uint32_t agent = 0;
    Stretch<Point> way;
    bool exempt = false;
    // Whether the agent has a way into this step, and one out of it. With none in, `way` is a
    // point.
    bool arrives = false;
    bool goes_on = false;
    const FreeSpace* space = nullptr;
    /// Above the way, which is level unless the area is a volume.
    double from_height_m;
    double to_height_m;
    /// A real vehicle stands wherever it was put, as does one whose battery never let it start.
    bool is_parked;
  };

  struct KeepOuts {
    double from_s = 0;
    FreeSpace space;
  };

  struct Agent {
    // Among the moves of its latest step.
    size_t latest_move = 0;
    double height_m = 0;
    bool has_flown = false;
    double charge = 0;
    /// As of its last step in the air.
    std::uint64_t keep_outs_version = 0;
    std::int64_t exempt_steps = 0;
    std::int64_t trespass_steps = 0;
    std::optional<std::int64_t> exempt_until;
    std::optional<size_t> listed_recovery;
  };

  [[nodiscard]] std::uint64_t keep_outs_to_keep(const v1::Telemetry& row, const Legs::Leg& leg);
  [[nodiscard]] bool trespasses(const v1::Telemetry& row) const;
  void audit_oldest_step();
  void count_recovery(const Move& move, std::int64_t step);
  void audit_clearance(const Move& move, double time_s);
  void audit_separation(std::vector<Move>& moves, double time_s);
  void audit_pair(const Move& one, const Move& other, double time_s);

  const v1::Mission& mission_;
  FreeSpace outline_;
  /// By version.
  std::map<std::uint64_t, KeepOuts> keep_outs_;
  std::int64_t steps_held_;
  Legs legs_;
  std::vector<Agent> agents_;
  std::map<std::int64_t, std::vector<Move>> steps_;
  MarginWatch separation_;
  MarginWatch clearance_;
  SafetyFindings findings_;
};

}  // namespace ergoswarm
