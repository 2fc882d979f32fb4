#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// Joins each agent's rows into straight legs.
class Legs {
 public:
  /// Over a longer silence nobody knows the way that was taken, and a straight one may cross walls.
  static constexpr std::int64_t kMostSteps = 5;

  struct End {
    std::uint32_t incarnation = 0;
    std::int64_t step = 0;
    Point position = Point::Zero();
    v1::Mode mode = v1::MODE_COVER;
    std::uint64_t keep_outs_version = 0;
  };

  /// The first row of a life, or the first after a silence, is both ends of its leg.
  struct Leg {
    End from;
    End to;
  };

  /// Keeps a reference to the mission.
  explicit Legs(const v1::Mission& mission) : mission_(mission), last_(mission.agents_size()) {}

  /// The leg that ends at this row. Each agent's rows must come in order.
  [[nodiscard]] Leg add(const v1::Telemetry& row) {
    const End now{row.incarnation(), step_at(mission_, row.time_s()), to_point(row.position()),
                  row.mode(), row.keep_outs_version()};
    std::optional<End>& last = last_.at(row.agent());
    const bool joined =
        last && last->incarnation == now.incarnation && now.step - last->step <= kMostSteps;
    Leg leg{joined ? *last : now, now};
    last = now;
    return leg;
  }

 private:
  const v1::Mission& mission_;
  std::vector<std::optional<End>> last_;
};

}  // namespace ergoswarm
