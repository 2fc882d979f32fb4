#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

inline constexpr double kTimeStepS = 0.1;

/// What a run has recorded so far, in steps of kTimeStepS.
struct Recorded {
  /// For each agent.
  std::vector<std::vector<v1::Telemetry>> rows;
  std::vector<std::string> notes;
  bool complete = false;

  /// From a run's output folder. A row that stands twice fails the test.
  [[nodiscard]] static Recorded read(const std::filesystem::path& folder);

  /// The steps of an agent's rows as unbroken runs, such as "0-49 100-200".
  [[nodiscard]] std::string steps(int agent) const;

  /// An agent's first status at or after a time.
  [[nodiscard]] v1::Status status(int agent, double time_s) const;

  /// For each step, how many agents were in that mode.
  [[nodiscard]] std::vector<int> headcounts(v1::Mode mode) const;

  [[nodiscard]] double least_charge() const;

  /// How many times the agent has begun to charge.
  [[nodiscard]] int charges(int agent) const;

  /// Empty if the agent has reported none.
  [[nodiscard]] v1::Status latest_status(int agent) const;
};

[[nodiscard]] bool same_place(const v1::Telemetry& one, const v1::Telemetry& other);

}  // namespace ergoswarm
