#pragma once

#include <cstdint>
#include <optional>

#include "ergoswarm/agent/core/counsel.h"
#include "ergoswarm/agent/core/energy/range_watch.h"
#include "ergoswarm/agent/core/energy/station_visit.h"
#include "ergoswarm/mission/model/energy/battery.h"

namespace ergoswarm {

/// Takes an agent from its work to a station and back, in time to keep its reserve. It needs no
/// coordinator: advice only makes it go sooner, or to another station.
class ChargeCycle {
 public:
  struct Situation {
    /// It keeps a reference to its terrain, until reroute().
    const Task& task;
    double now;
    const State& state;
    const Point& home;
    double charge;
    v1::Instruction::Conduct conduct;
    const Counsel& counsel;
  };

  /// Keeps a reference to the scenario. The member must have a battery.
  ChargeCycle(const Scenario& scenario, std::uint32_t agent, std::uint64_t seed);

  // The visit refers to the watch.
  ChargeCycle(const ChargeCycle&) = delete;
  ChargeCycle& operator=(const ChargeCycle&) = delete;

  void hear(const v1::DockPermit& permit);

  /// Call it when the terrain has changed.
  void reroute();

  /// Call it when the conduct has changed. An agent in the air then does as it is told, for as long
  /// as its battery lets it.
  void interrupt();

  /// Call it in every step. While away, it returns the command; none means to keep still.
  [[nodiscard]] std::optional<Point> step(const Situation& situation);

  /// The rest are as of the last step(). There is no mode while the agent is at work.
  [[nodiscard]] std::optional<v1::Mode> mode() const;
  [[nodiscard]] std::optional<Perch> perch() const;
  [[nodiscard]] const std::optional<v1::DockRequest>& request() const { return request_; }
  [[nodiscard]] double leaves_in_s() const { return watch_.leaves_in_s(); }

  /// Adds the station and the trips to a row that has its time.
  void report(v1::Telemetry& row) const;

 private:
  enum class Stage { kAtWork, kVisiting, kOutbound, kLanding, kLanded };

  void decide(const Situation& situation);
  [[nodiscard]] bool must_give_up(double charge) const;
  void set_out(const Situation& situation, const RangeWatch::Destination& destination);
  void enter(Stage stage);
  [[nodiscard]] bool is_done_charging(const Situation& situation) const;
  [[nodiscard]] bool is_back_at_work(const Situation& situation) const;
  [[nodiscard]] std::optional<Point> steer(const Situation& situation);

  const Scenario& scenario_;
  std::uint32_t agent_;
  std::uint64_t seed_;
  RangeWatch watch_;
  Stage stage_ = Stage::kAtWork;
  std::optional<StationVisit> visit_;
  /// Where it left its work, or where it is to land with no station.
  Point goal_ = Point::Zero();
  std::optional<Journey> journey_;
  bool must_choose_again_ = false;
  bool is_charging_ = false;
  /// Only a pause then keeps it at a station.
  bool is_full_ = false;
  /// A station that has yet to be told that this agent is leaving.
  std::optional<std::uint32_t> left_station_;
  std::optional<v1::DockRequest> request_;
};

}  // namespace ergoswarm
