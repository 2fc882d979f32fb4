#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/proto/bridge.pb.h"

namespace ergoswarm {

/// Looks at the simulated world's hidden targets, and reports as a real detector does.
class SimulatedSensor {
 public:
  /// Keeps a reference to the scenario. It starts in that step.
  SimulatedSensor(const Scenario& scenario, std::uint32_t agent, std::int64_t step);

  /// For each step, with the vehicle's true position and its mode in the step before. It sees only
  /// while covering.
  [[nodiscard]] std::vector<v1::Detection> look(std::int64_t step, const Point& position,
                                                bool is_covering);

 private:
  [[nodiscard]] v1::Detection reading(const Spot& from, const Spot& target);
  [[nodiscard]] double draw() { return std::uniform_real_distribution()(random_); }

  const v1::Mission& mission_;
  const Drifters& targets_;
  search::Sensor sensor_;
  std::mt19937_64 random_;
  std::optional<Spot> last_spot_;
  std::vector<bool> found_;
  double next_reading_s_ = 0;
};

}  // namespace ergoswarm
