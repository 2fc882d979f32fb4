#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "ergoswarm/agent/node/radio/dock_radio.h"
#include "ergoswarm/agent/node/radio/reception.h"
#include "ergoswarm/transport/zmq/team/audience.h"
#include "ergoswarm/transport/zmq/team/switchboard.h"

namespace ergoswarm {

/// An agent's main port, and its lines to those of its teammates. Each agent dials every other and
/// asks for its broadcasts, so whoever misses them is the one who can mend the line.
class AirRadio {
 public:
  /// What the radio needs of its agent.
  struct Owner {
    std::uint32_t process;
    /// Mission time, if that is known yet.
    std::function<std::optional<double>()> clock_s;
    std::function<void(std::uint32_t teammate, double clock_s)> hear_clock;
    std::function<void(Transmission)> hear;
    std::function<v1::Report(const Caller&, const v1::Inquiry&)> answer;
  };

  /// Keeps references to the first three. It listens at once. Throws as a Server does.
  AirRadio(Network& network, const Scenario& scenario, const v1::Bundle& bundle, Owner owner);

  /// Dials the bundle's addresses, and those where teammates once were. Call it once, when the
  /// others are listening: a team that dials too early spends the machine on retries.
  void connect(const google::protobuf::RepeatedPtrField<v1::Address>& remembered);

  /// Whether it still expects a line to or from a teammate that is meant to live in that step. It
  /// gives up on them soon after connect(), as they may have crashed.
  [[nodiscard]] bool is_connecting(std::int64_t step);

  void send(const Agent::Output& output, const Point& position);

  [[nodiscard]] std::optional<v1::DockPermit> take_permit() { return docks_.take_permit(); }

  /// Where teammates are heard, or were last to be found.
  [[nodiscard]] std::vector<v1::Address> addresses() const;

  /// Adds the directory, the unsent messages, the dockmaster, and to each link its age and its
  /// processes.
  void complete(v1::Report& report) const;

 private:
  bool serve(const Caller& caller, const v1::Envelope& request);
  bool welcome(const Caller& caller, const v1::Hello& hello);
  bool receive(std::uint32_t teammate, v1::Broadcast broadcast);
  [[nodiscard]] std::optional<Transmission> unpack(v1::Broadcast broadcast) const;
  [[nodiscard]] std::string stamped(v1::Broadcast broadcast) const;
  void transmit(v1::Broadcast broadcast);
  void call_the_roll();
  [[nodiscard]] v1::Envelope greeting() const;
  [[nodiscard]] int processes(std::uint32_t agent) const;

  Network& network_;
  const Scenario& scenario_;
  const v1::Bundle& bundle_;
  Owner owner_;
  RecordRules rules_;
  bool carries_bulletins_;
  bool needs_origins_;
  Server server_;
  Audience audience_;
  DockRadio docks_;
  std::optional<Switchboard> switchboard_;
  /// The last bulletin and its origin, so that a mended line need not wait for the next.
  v1::Broadcast latest_;
  /// By teammate: the newest reading of its clock. A backlog is as old as that says.
  std::vector<std::optional<double>> heard_at_s_;
  SteadyClock::time_point connects_until_;
  std::uint32_t last_asked_ = 0;
  Timer heartbeat_;
  Timer roll_call_;
};

/// One number for each axis of the area.
[[nodiscard]] google::protobuf::RepeatedField<double> coordinates(const Point& point,
                                                                  const Scenario& scenario);

}  // namespace ergoswarm
