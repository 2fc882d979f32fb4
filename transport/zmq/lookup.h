#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// Finds a host name's addresses on a thread of its own. So a name server that does not answer
/// holds up neither a step, nor other names, nor the end of the process.
class Lookup {
 public:
  /// Is given numeric addresses, or none if the name is unknown. It must not destroy the Lookup.
  using Callback = std::function<void(std::vector<std::string>)>;

  /// Calls back once, unless it is destroyed first. Throws std::system_error.
  Lookup(EventLoop& loop, std::string host, Callback callback);

  [[nodiscard]] bool is_done() const { return !watch_; }

 private:
  struct Answer;
  std::shared_ptr<Answer> answer_;
  std::optional<Watch> watch_;
};

}  // namespace ergoswarm
