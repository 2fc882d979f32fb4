#include "ergoswarm/transport/zmq/team/audience.h"

#include <algorithm>

namespace ergoswarm {

// A teammate that redials has several lines for a while, and only it knows which it will keep.
bool Audience::add(std::uint32_t agent, const Caller& caller) {
  constexpr int kMostLinesOfTeammate = 12;
  const auto is_same = [&](const Listener& known) { return known.caller.route == caller.route; };
  if (std::ranges::any_of(listeners_, is_same)) return false;
  if (std::ranges::count(listeners_, agent, &Listener::agent) == kMostLinesOfTeammate) {
    listeners_.erase(std::ranges::find(listeners_, agent, &Listener::agent));
  }
  listeners_.push_back({agent, caller});
  return true;
}

bool Audience::has(std::uint32_t agent) const {
  return std::ranges::find(listeners_, agent, &Listener::agent) != listeners_.end();
}

void Audience::send(std::string_view frame) {
  std::erase_if(listeners_,
                [&](const Listener& listener) { return !server_.send(listener.caller, frame); });
}

}  // namespace ergoswarm
