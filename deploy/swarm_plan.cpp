#include "ergoswarm/deploy/swarm_plan.h"

#include <algorithm>
#include <random>

#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {

std::uint64_t new_swarm_id() {
  std::random_device entropy;
  return std::uniform_int_distribution<std::uint64_t>(1)(entropy);
}

bool needs_ground(const v1::Mission& mission) {
  const auto is_on_ground = [&](const Scheme& scheme) {
    return scheme.name == mission.comms().scheme() && scheme.medium == Scheme::Medium::kGround;
  };
  return !mission.stations().empty() || std::ranges::any_of(kSchemes, is_on_ground);
}

void SwarmPlan::add_ground(const Endpoint& endpoint) {
  if (!keyring.role_of(kGroundName))
    keyring.add(std::string(kGroundName), v1::Trust::ROLE_OBSERVER);
  ground.emplace().set_host(endpoint.host);
  ground->set_port(endpoint.port);
}

v1::Bundle SwarmPlan::bundle_for(std::string_view holder) const {
  v1::Bundle bundle;
  bundle.set_format_version(v1::FORMAT_VERSION);
  bundle.set_swarm_id(swarm_id);
  *bundle.mutable_mission() = mission;
  bundle.set_speedup(speedup);
  *bundle.mutable_credentials() = keyring.credentials(holder);
  if (insecure) bundle.mutable_credentials()->clear_secret_key();
  if (!mission.has_coordinator()) bundle.mutable_credentials()->clear_advice_key();
  bundle.mutable_addresses()->Add(addresses.begin(), addresses.end());
  if (ground) *bundle.mutable_ground() = *ground;
  return bundle;
}

v1::Bundle SwarmPlan::agent_bundle(std::uint32_t agent) const {
  v1::Bundle bundle = bundle_for(mission.agents(static_cast<int>(agent)).name());
  bundle.set_agent(agent);
  bundle.set_auto_takeoff(auto_takeoff);
  v1::Address& listen = *bundle.mutable_listen() = addresses.at(agent);
  if (!is_loopback(listen.host())) listen.set_host(std::string(kEveryInterface));
  return bundle;
}

}  // namespace ergoswarm
