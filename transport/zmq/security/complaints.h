#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// Takes one line of text, without its end.
using Log = std::function<void(const std::string&)>;

/// Logs what others can cause, at a rate that they cannot raise. Each kind has its own limit, so a
/// flood of one hides no other.
class Complaints {
 public:
  static constexpr std::chrono::seconds kQuietTime{10};

  enum class Kind {
    kUnknownKey,
    kRevokedKey,
    kFailedHandshake,
    kNotAllowed,
    kBadMessage,
    kForgedOrder,
    kReplayedOrder,
    kUnusableOrder,
    kTwin,
    kUnreachable,
    kDisk,
  };

  /// An empty log takes nothing.
  explicit Complaints(Log log) : log_(std::move(log)) {}

  /// Logs the text, unless one of its kind was within kQuietTime. The next line counts those.
  void add(Kind kind, const std::string& text, SteadyClock::time_point now = SteadyClock::now());

 private:
  struct Tally {
    SteadyClock::time_point logged_at;
    std::uint64_t unlogged = 0;
  };

  Log log_;
  std::map<Kind, Tally> tallies_;
};

}  // namespace ergoswarm
