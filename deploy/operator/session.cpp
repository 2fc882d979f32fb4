#include "ergoswarm/deploy/operator/session.h"

#include <utility>

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kBetweenLooks = 10ms;
constexpr auto kBetweenRounds = 250ms;
constexpr auto kPatienceForSwarm = 8s;
constexpr auto kPatienceForRestOfTeam = 1500ms;
constexpr auto kPatienceForEachLine = 15ms;

bool for_all_agents(const SwarmLink& link, const std::function<bool(std::uint32_t)>& holds) {
  for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
    if (!holds(agent)) return false;
  }
  return true;
}

}  // namespace

Session::Session(const v1::Bundle& bundle, Log log)
    : link_(loop_, bundle,
            {.gap = kBetweenRounds, .watches_handshakes = true, .log = std::move(log)}),
      next_round_(SteadyClock::now() + kBetweenRounds) {}

bool Session::wait_for(SteadyClock::duration longest, const std::function<bool()>& condition) {
  const SteadyClock::time_point deadline = SteadyClock::now() + longest;
  Timer timer(loop_);
  while (!condition()) {
    const SteadyClock::time_point now = SteadyClock::now();
    if (now >= deadline) return false;
    if (now >= next_round_) {
      next_round_ = now + kBetweenRounds;
      for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) link_.ask(agent);
    }
    timer.after(kBetweenLooks, [this] { loop_.stop(); });
    loop_.run();
  }
  return true;
}

bool Session::reach_swarm() {
  const auto has_trouble = [this](std::uint32_t agent) {
    return !link_.lines().trouble(agent).empty();
  };
  wait_for(kPatienceForSwarm,
           [&] { return link_.knows_the_orders() || for_all_agents(link_, has_trouble); });
  return link_.knows_the_orders();
}

void Session::await_stragglers() {
  wait_for(kPatienceForRestOfTeam + kPatienceForEachLine * link_.team_size(), [this] {
    return for_all_agents(link_, [this](std::uint32_t agent) {
      return !link_.is_trusted(agent) || (link_.hears(agent) && link_.knows_the_orders_of(agent));
    });
  });
}

}  // namespace ergoswarm
