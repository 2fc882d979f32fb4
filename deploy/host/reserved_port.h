#pragma once

#include <string>

#include "ergoswarm/process/descriptor.h"

namespace ergoswarm {

/// A free loopback port, held bound but not listening. The system gives it to nobody else, while a
/// ZeroMQ socket that names it can listen on it, in one process after another.
class ReservedPort {
 public:
  ReservedPort();

  [[nodiscard]] const std::string& endpoint() const { return endpoint_; }

 private:
  Descriptor socket_;
  std::string endpoint_;
};

}  // namespace ergoswarm
