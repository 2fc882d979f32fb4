#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Who could hear whom, before chance has its say: range, jamming, one-way links and partitions.
class Topology {
 public:
  using Position = std::array<double, 3>;

  /// One end of a link.
  struct End {
    std::uint32_t agent;
    Position position;
  };

  /// Beacons have a radio of their own, which the mission's range does not limit.
  enum class Reach { kWithinRange, kAnyDistance };

  /// Keeps a reference to the mission.
  explicit Topology(const v1::Mission& mission);

  /// Whether in_reach() can be false. Only then do live agents say where they send from.
  [[nodiscard]] bool depends_on_position() const;

  /// Whether a message that is sent now can arrive.
  [[nodiscard]] bool carries(Reach reach, const End& from, const End& to, double now) const {
    const bool clear = reach == Reach::kWithinRange
                           ? in_reach(from.position, to.position)
                           : !jammed(from.position) && !jammed(to.position);
    return clear && connected(from.agent, to.agent, now);
  }

  /// Within range, and neither end jammed.
  [[nodiscard]] bool in_reach(const Position& from, const Position& to) const;

  /// Not cut by a one-way link, or by the partition in force at that time.
  [[nodiscard]] bool connected(std::uint32_t from, std::uint32_t to, double now) const;

  [[nodiscard]] bool jammed(const Position& position) const;

 private:
  const v1::Comms& comms_;
  std::size_t team_size_;
  double half_step_;
  std::vector<const v1::Event*> splits_and_heals_;
  /// By sender, then receiver. Empty if every link works both ways.
  std::vector<bool> blocked_;
};

/// From any vector with x(), y() and z().
[[nodiscard]] Topology::Position link_position(const auto& point) {
  return {point.x(), point.y(), point.z()};
}

}  // namespace ergoswarm
