#include "ergoswarm/transport/zmq/security/complaints.h"

#include <fmt/core.h>

namespace ergoswarm {

void Complaints::add(Kind kind, const std::string& text, SteadyClock::time_point now) {
  const auto [entry, is_first] = tallies_.try_emplace(kind);
  Tally& tally = entry->second;
  if (!is_first && now - tally.logged_at < kQuietTime) {
    ++tally.unlogged;
    return;
  }
  if (log_) {
    log_(tally.unlogged == 0 ? text
                             : fmt::format("{} (and {} more like it)", text, tally.unlogged));
  }
  tally = {.logged_at = now};
}

}  // namespace ergoswarm
