#pragma once

#include "ergoswarm/process/descriptor.h"
#include "ergoswarm/transport/zmq/address.h"

namespace ergoswarm {

/// A free loopback port, held bound but not listening. The system gives it to nobody else, while a
/// ZeroMQ socket that names it can listen on it, in one process after another.
class ReservedPort {
 public:
  ReservedPort();

  [[nodiscard]] const Endpoint& endpoint() const { return endpoint_; }

 private:
  Descriptor socket_;
  Endpoint endpoint_;
};

}  // namespace ergoswarm
