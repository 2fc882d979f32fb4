#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/bridge.pb.h"
#include "ergoswarm/transport/port/port.h"

namespace ergoswarm {

/// Listens for a real detector, and holds what it says until the next step.
class DetectorLink {
 public:
  using Log = std::function<void(const std::string&)>;

  /// Keeps a reference to the mission. Each new fault is logged once.
  DetectorLink(EventLoop& loop, const v1::Mission& mission, std::uint32_t agent, Log log);

  /// Each has a position in metres, or none.
  [[nodiscard]] std::vector<v1::Detection> take();

 private:
  bool receive(std::string_view bytes);
  [[nodiscard]] std::string flaw_in(const v1::Detection& detection) const;
  [[nodiscard]] bool is_far_off(const v1::Detection& detection) const;
  void complain(const std::string& fault);

  const v1::Mission& mission_;
  Log log_;
  std::string last_fault_;
  std::vector<v1::Detection> waiting_;
  std::unique_ptr<Port> port_;
};

}  // namespace ergoswarm
