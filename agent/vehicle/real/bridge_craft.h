#pragma once

#include <cmath>
#include <optional>
#include <string>

#include "ergoswarm/agent/vehicle/real/craft.h"
#include "ergoswarm/agent/vehicle/real/source_clock.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/proto/bridge.pb.h"

namespace ergoswarm {

/// A vehicle behind a bridge: state in, velocity out. It counts as armed while the agent drives it,
/// and its home is where it last set off.
class BridgeCraft final : public Craft {
 public:
  /// Keeps a reference to the scenario.
  BridgeCraft(const Scenario& scenario, std::uint32_t agent) : scenario_(scenario), agent_(agent) {}

  bool receive(double now, std::string_view bytes) override;
  [[nodiscard]] Sight sight(double now) const override;
  void begin(double now, Manoeuvre manoeuvre) override;
  [[nodiscard]] Progress pursue(double now) override;
  void steer(double now, const Point& velocity) override;

 private:
  [[nodiscard]] std::string flaw_in(const v1::BridgeState& state) const;
  [[nodiscard]] Fix fix_from(const v1::BridgeState& state);

  const Scenario& scenario_;
  std::uint32_t agent_;
  SourceClock clock_;
  v1::BridgeState state_;
  double heard_at_s_ = -HUGE_VAL;
  /// Of the last message. Empty if it was good.
  std::string flaw_;
  std::optional<Fix> fix_;
  /// Takes a velocity from the bridge's axes to the mission's.
  Eigen::Matrix3d compass_ = Eigen::Matrix3d::Identity();
  /// Present while it is armed.
  std::optional<Point> home_;
  bool is_stopping_ = false;
  double began_s_ = 0;
};

}  // namespace ergoswarm
