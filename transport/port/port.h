#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// A line to one vehicle. It opens itself again each second until that works, since an autopilot
/// may boot later than its companion, and a cable may come and go. Destroy it only after the loop's
/// last run.
class Port {
 public:
  /// Returns whether the bytes were the vehicle's. Answers go to whoever last sent such.
  using Receiver = std::function<bool(std::string_view)>;

  virtual ~Port() = default;

  /// Never waits or queues: a command that comes late is worse than none.
  virtual void send(std::string_view frame) = 0;

  /// Why it is not open. Empty if it is.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }

 protected:
  Port(EventLoop& loop, Receiver receiver);

  virtual void open() = 0;
  void opened() { trouble_.clear(); }
  void try_again(std::string trouble);
  bool receive(std::string_view bytes) { return receiver_(bytes); }

  /// As receive(), where several may be sending. Others are ignored while the vehicle keeps
  /// talking, as two vehicles that share a system id could not be told apart.
  bool receive_from(bool is_last_sender, std::string_view bytes);

 private:
  Receiver receiver_;
  Timer retry_;
  std::string trouble_;
  SteadyClock::time_point taken_until_;
};

/// Keeps references to the first two.
[[nodiscard]] std::unique_ptr<Port> open_port(EventLoop& loop, const v1::Vehicle& vehicle,
                                              Port::Receiver receiver);

/// The same, for a program on this computer that connects a ZeroMQ DEALER.
[[nodiscard]] std::unique_ptr<Port> open_bridge_port(EventLoop& loop,
                                                     const v1::Vehicle::Port& address,
                                                     Port::Receiver receiver);

}  // namespace ergoswarm
