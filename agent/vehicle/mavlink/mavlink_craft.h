#pragma once

#include <cmath>
#include <optional>
#include <string>

#include "ergoswarm/agent/vehicle/mavlink/codec.h"
#include "ergoswarm/agent/vehicle/mavlink/procedure.h"
#include "ergoswarm/agent/vehicle/mavlink/stream_requests.h"
#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm::mavlink {

/// A multirotor under PX4 or ArduCopter. It keeps to its member's altitude.
class MavlinkCraft final : public Craft {
 public:
  /// Keeps a reference to the scenario.
  MavlinkCraft(const Scenario& scenario, std::uint32_t agent, std::optional<Signer> signer = {});

  bool receive(double now, std::string_view bytes) override;
  void keep_in_touch(double now) override;
  [[nodiscard]] Sight sight(double now) const override;
  void begin(double now, Manoeuvre manoeuvre) override;
  [[nodiscard]] Progress pursue(double now) override;
  void steer(double now, const Point& velocity) override;
  void let_go(double now) override;

 private:
  [[nodiscard]] Sender self() const;
  void say(double now, const Message& message);
  void command(double now, CommandLong command);
  [[nodiscard]] bool is_steered() const;
  [[nodiscard]] std::string silence(double now) const;
  [[nodiscard]] std::string unfitness(double now) const;
  [[nodiscard]] std::string usurper(double now) const;
  [[nodiscard]] std::string lapse(double now) const;
  [[nodiscard]] Spot eased(double now, const Spot& wanted) const;
  void locate();

  const v1::Georeference& earth_;
  const v1::Member& member_;
  /// The most by which a setpoint may ask the vehicle to speed up.
  double most_lead_mps_;
  Codec codec_;
  Autopilot autopilot_;
  StreamRequests streams_;
  std::optional<Procedure> procedure_;
  std::optional<Fix> fix_;
  /// Where east and north point in the mission's frame, as columns.
  Eigen::Matrix2d compass_ = Eigen::Matrix2d::Identity();
  double greeted_at_s_ = -HUGE_VAL;
  /// Absent while no stream of setpoints is going.
  std::optional<double> steered_at_s_;
  Spot setpoint_ = Spot::Zero();
  double forged_at_s_ = -HUGE_VAL;
};

}  // namespace ergoswarm::mavlink
