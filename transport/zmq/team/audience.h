#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// The lines on which teammates have asked for an agent's broadcasts.
class Audience {
 public:
  /// Keeps a reference to the server.
  explicit Audience(Server& server) : server_(server) {}

  /// False if that line has asked before.
  bool add(std::uint32_t agent, const Caller& caller);

  [[nodiscard]] bool has(std::uint32_t agent) const;

  /// Takes a frame from Network::seal(), and forgets the lines that have gone.
  void send(std::string_view frame);

 private:
  struct Listener {
    std::uint32_t agent;
    Caller caller;
  };

  Server& server_;
  /// The oldest first.
  std::vector<Listener> listeners_;
};

}  // namespace ergoswarm
