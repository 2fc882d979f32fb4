#pragma once

#include <optional>
#include <utility>

#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// Talks to the process that stands in for the stations, on a line which that has dialled.
class DockRadio {
 public:
  /// Keeps references to both.
  DockRadio(Network& network, Server& server) : network_(network), server_(server) {}

  /// These two return false for a bad message. They count and log one that is not the ground's.
  bool receive(const Caller& caller, const v1::Dockmaster& master);
  bool receive(const Caller& caller, const v1::DockPermit& permit);

  void send(const v1::DockRequest& request);

  /// The latest, if any has come since the last call.
  [[nodiscard]] std::optional<v1::DockPermit> take_permit() { return std::exchange(permit_, {}); }

  /// The one that it deals with. Null if none has called of late.
  [[nodiscard]] const v1::Dockmaster* master() const;

 private:
  struct Line {
    v1::Dockmaster master;
    Caller caller;
    SteadyClock::time_point heard_at;
  };

  bool admit(const Caller& caller);
  [[nodiscard]] bool is_line_up();

  Network& network_;
  Server& server_;
  std::optional<Line> line_;
  std::optional<v1::DockPermit> permit_;
};

}  // namespace ergoswarm
