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

  enum class Traffic { kBulletin, kBeacon, kDispatch };

  /// Keeps a reference to the mission. Its scheme says whether the range limits dispatches.
  explicit Topology(const v1::Mission& mission, bool range_limits_dispatches = false);

  /// Whether in_reach() can be false. Only then do live agents say where they send from.
  [[nodiscard]] bool depends_on_position() const;

  /// Whether a message that is sent now can arrive. Beacons have a radio of their own, which the
  /// mission's range does not limit.
  [[nodiscard]] bool carries(Traffic traffic, const End& from, const End& to, double now) const {
    const bool is_limited = traffic == Traffic::kBulletin ||
                            (traffic == Traffic::kDispatch && range_limits_dispatches_);
    if (is_limited && !in_range(from.position, to.position)) return false;
    return !has_faults_ ||
           (!jammed(from.position) && !jammed(to.position) && connected(from.agent, to.agent, now));
  }

  /// Within range, and neither end jammed.
  [[nodiscard]] bool in_reach(const Position& from, const Position& to) const;

  /// Not cut by a one-way link, or by the partition in force at that time.
  [[nodiscard]] bool connected(std::uint32_t from, std::uint32_t to, double now) const;

  [[nodiscard]] bool jammed(const Position& position) const;

 private:
  [[nodiscard]] bool in_range(const Position& from, const Position& to) const;

  const v1::Comms& comms_;
  bool range_limits_dispatches_;
  /// Whether anything but the range can ever cut a link.
  bool has_faults_;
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
