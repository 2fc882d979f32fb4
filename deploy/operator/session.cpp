#include "ergoswarm/deploy/operator/session.h"

#include <utility>

#include <fmt/core.h>

#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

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

std::filesystem::path bundle_file_at(const std::filesystem::path& place) {
  std::error_code ignored;
  return std::filesystem::is_directory(place, ignored) ? place / kOperatorBundleFile : place;
}

}  // namespace

v1::Bundle read_operator_bundle(const std::filesystem::path& place) {
  std::error_code unreadable;
  const std::filesystem::path file = bundle_file_at(place);
  if (!std::filesystem::exists(file, unreadable) && !unreadable) {
    const std::string fault =
        file == place ? "no such file or folder" : fmt::format("has no {}", kOperatorBundleFile);
    fail_in_file(place,
                 fault + "; expected the folder of a `deploy`, or of a `run` that has not ended");
  }
  try {
    return read_bundle(file);
  } catch (const BadBundle& error) {
    fail_in_file(file, error.what());
  }
}

v1::Bundle read_coordinator_bundle(const std::filesystem::path& place) {
  std::error_code ignored;
  const std::filesystem::path own_file = place / kCoordinatorBundleFile;
  v1::Bundle bundle =
      read_operator_bundle(std::filesystem::exists(own_file, ignored) ? own_file : place);
  if (!bundle.mission().has_coordinator()) {
    fail_in_file(place,
                 "this swarm's mission has no `coordinator`, so its agents take no advice; add "
                 "one, and launch it again");
  }
  if (bundle.credentials().advice_signing_key().empty()) {
    fail_in_file(place, fmt::format("has no key to sign advice with; expected a {}, as `run`, "
                                    "`deploy` and `keys bundle` write it",
                                    kCoordinatorBundleFile));
  }
  return bundle;
}

void note_trust(const std::filesystem::path& place, std::uint64_t swarm_id,
                const v1::Trust& trust) {
  v1::Bundle bundle = read_operator_bundle(place);
  if (bundle.swarm_id() != swarm_id) return;
  *bundle.mutable_credentials()->mutable_trust() = trust;
  write_bundle(std::filesystem::canonical(bundle_file_at(place)), bundle);
}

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
