#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "ergoswarm/gateway/painting/sketch_renderer.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/orders/verbs.h"
#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// The mission's free ground less some zones, as an instruction. Throws BadInput. It is handed in
/// because it needs the geometry library.
using KeepOutCutter = std::function<v1::Instruction(const v1::Mission&, std::span<const Ring>)>;

/// Turns what operators do into signed orders, and hands those over until the agents hold them.
/// Whatever throws BadInput or Refusal has changed nothing.
class OrderSender {
 public:
  /// Of the orders that were given, which may be none.
  using Versions = std::vector<std::uint64_t>;

  /// Keeps references to the first two, and keeps its part of the state up to date.
  OrderSender(SwarmLink& link, v1::GatewayState& state, KeepOutCutter cut);

  Versions add(v1::Mark mark);
  /// With an id, only if that mark is still the last.
  Versions undo(std::optional<std::uint64_t> id);
  Versions set_mission_share(double share);
  /// To the whole team if there are no agents. A takeoff is refused unless all are ready.
  Versions tell(const Verb& verb, std::span<const std::uint32_t> agents);

  /// Call it often. It also takes note of the orders of other senders.
  void tend();

  /// Whether an agent that answers still lacks one of its orders.
  [[nodiscard]] bool is_delivering() const;

  /// False if another sender has replaced the target since.
  [[nodiscard]] bool is_painting_in_force() const;

 private:
  void require_swarm() const;
  void note_other_keep_outs();
  void note_other_target();
  [[nodiscard]] v1::Instruction keep_outs_of(const v1::Sketch& sketch) const;
  const SketchRenderer& renderer();
  Versions repaint(v1::Sketch sketch);
  Versions refence(v1::Sketch sketch);
  std::uint64_t give(const v1::Instruction& instruction);
  [[nodiscard]] std::vector<v1::SignedOrder> lacked_by(std::uint32_t agent) const;
  void hand_over();

  SwarmLink& link_;
  v1::GatewayState& state_;
  KeepOutCutter cut_;
  /// For the keep-outs of that version. Absent once the target under the paint has changed.
  std::optional<SketchRenderer> renderer_;
  std::uint64_t renderer_version_ = 0;
  std::set<std::uint64_t> given_;
  SteadyClock::time_point handed_at_;
};

}  // namespace ergoswarm
