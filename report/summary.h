#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/report/export/waypoints.h"
#include "ergoswarm/report/scoring/energy/energy.h"
#include "ergoswarm/report/scoring/safety/margin.h"
#include "ergoswarm/report/scoring/search/search_summary.h"

// docs/output.md defines each field.
namespace ergoswarm {

/// How often the safety filter changed a command.
struct FilterSteps {
  std::uint64_t acted = 0;
  std::uint64_t all = 0;

  [[nodiscard]] std::optional<double> share() const {
    if (all == 0) return std::nullopt;
    return static_cast<double>(acted) / static_cast<double>(all);
  }
};

struct AgentSummary {
  std::string name;
  std::string group;
  double covered_s = 0;
  double recovering_s = 0;
  double resting_s = 0;
  double trespass_s = 0;
  /// Absent if it has no rows.
  std::optional<v1::Mode> last_mode;
  double last_row_s = 0;
  FilterSteps filter;
  double distance_m = 0;
  double top_speed_mps = 0;
  std::uint64_t starts = 0;
  std::uint64_t bytes_sent = 0;
  std::uint64_t messages_heard = 0;
  std::uint64_t messages_lost = 0;
  std::uint64_t messages_rejected = 0;
  std::uint64_t missed_ticks = 0;
  std::optional<double> age_of_information_s;
  bool has_twin = false;
  bool was_exempt = false;
};

/// A target and keep-outs that orders put in place of the mission's own.
struct ReplacedTask {
  TaskVersions versions;
  /// Of the first and the last row under it.
  double from_s = 0;
  double to_s = 0;
  /// Absent if no time was spent covering, or the recording lacks the orders.
  std::optional<double> ergodic_metric;
};

struct RunSummary {
  std::string name;
  /// "sim", "run" or "plan".
  std::string kind;
  bool complete = false;
  std::uint64_t seed = 0;
  /// The time planned, and the time reached.
  double duration_s = 0;
  double end_s = 0;
  std::string method;
  std::string scheme;
  /// Absent if no time was spent covering.
  std::optional<double> ergodic_metric;
  std::optional<double> settled_metric;
  /// By the time that each began.
  std::vector<ReplacedTask> replaced_tasks;
  /// Absent if no agent has a sensor.
  std::optional<double> sensed_share;
  /// Absent if the mission has no search.
  std::optional<SearchSummary> search;
  Margin separation;
  Margin clearance;
  /// Absent if no member has a battery.
  std::optional<Energy> energy;
  /// Absent if the mission has no coordinator.
  std::optional<double> advised_share;
  FilterSteps filter;
  std::uint64_t bytes_sent = 0;
  std::optional<double> age_of_information_s;
  std::optional<double> disagreement;
  std::uint64_t skipped_entries = 0;
  std::vector<AgentSummary> agents;
  /// Only of an offline plan. The files, one for each agent, are only of one on the Earth.
  std::optional<v1::Solve> solve;
  std::vector<WaypointFile> waypoint_files;

  [[nodiscard]] std::vector<std::string> names_of(const std::vector<std::uint32_t>& places) const;

  /// The agents that ever recovered, the longest first.
  [[nodiscard]] std::vector<const AgentSummary*> exempt() const;
};

/// Reads a recording and writes nothing. Throws BadInput if the file is not one.
[[nodiscard]] RunSummary summarise(const std::filesystem::path& recording);

/// The main figures, a line each.
[[nodiscard]] std::string summary_text(const RunSummary& summary);

}  // namespace ergoswarm
