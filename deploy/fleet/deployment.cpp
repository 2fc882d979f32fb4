#include "ergoswarm/deploy/fleet/deployment.h"

#include <algorithm>

#include <fmt/core.h>

#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/deploy/fleet/fleet_folder.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/deploy/launcher/support_processes.h"
#include "ergoswarm/deploy/remote/ssh/placement.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/process/shell_word.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

constexpr size_t kAnsibleDefaultForks = 5;
constexpr size_t kMostForks = 50;

void check_fleet(const v1::Mission& mission) {
  if (mission.hosts().empty()) {
    throw BadInput("hosts: the mission has none; expected the computers to deploy to");
  }
  for (const v1::Event& event : mission.events()) {
    // Each agent reads these two from the mission by itself.
    if (event.has_partition() || event.has_heal()) continue;
    throw BadInput(fmt::format(
        "events: the one at {:g} s needs a launcher, and a fleet has none; expected only partition "
        "and heal, or --set events=null",
        event.at_s()));
  }
}

void add_newcomers(const v1::Mission& mission, Keyring& keyring) {
  for (const auto& [name, role] : keyholders(mission)) {
    if (!keyring.role_of(name) && !keyring.is_revoked(name)) keyring.add(name, role);
  }
}

void check_keys(const v1::Mission& mission, const Keyring& keyring) {
  for (const Keyholder& holder : keyholders(mission)) {
    if (!keyring.is_revoked(holder.name)) keyring.require(holder);
  }
}

// Makes the fleet's folder too, once nothing more can be refused.
Keyring take_keys(const v1::Mission& mission, const FleetFolder& folder,
                  const DeployOptions& options) {
  if (!options.key_folder.empty()) {
    Keyring keyring = read_keyring(options.key_folder);
    check_keys(mission, keyring);
    folder.make();
    return keyring;
  }
  const bool is_first = !holds_keys(folder.keys());
  Keyring keyring = is_first ? Keyring::make(mission) : read_keyring(folder.keys());
  // A forgotten --keys would give revoked agents keys again.
  const std::optional<v1::Bundle> latest = folder.latest();
  if (!options.overwrite && latest &&
      latest->credentials().order_key() != order_key_of(keyring.signing_key)) {
    fail_in_file(options.folder,
                 "was deployed with keys from elsewhere; name them with --keys, or give them up "
                 "with --overwrite");
  }
  folder.make();
  if (is_first) make_key_folder(folder.keys(), keyring);
  return change_keys(folder.keys(), [&](Keyring& kept) {
    add_newcomers(mission, kept);
    check_keys(mission, kept);
  });
}

// A machine that the mission lists twice is one host to Ansible.
std::vector<FleetHost> fleet_hosts(const v1::Mission& mission, const Keyring& keyring,
                                   std::vector<std::string>& remarks) {
  std::vector<FleetHost> hosts;
  for (const v1::Host& host : mission.hosts()) {
    auto same = std::ranges::find(hosts, host.ssh(), &FleetHost::destination);
    if (same == hosts.end()) same = hosts.insert(same, {.destination = host.ssh()});
    if (host.program() != kAgentProgram) {
      remarks.push_back(fmt::format(
          "{}: `program` is only for `run`; a unit starts the installed agent", host.ssh()));
    }
    for (const std::uint32_t agent : host.agents()) {
      const std::string& name = mission.agents(static_cast<int>(agent)).name();
      if (keyring.is_revoked(name)) continue;
      const std::string& instance = same->instances.emplace_back(instance_name(mission, agent));
      if (mission.agents(static_cast<int>(agent)).vehicle().port().kind() ==
          v1::Vehicle::Port::KIND_SERIAL) {
        same->serial_instances.push_back(instance);
      }
      if (instance != name) {
        remarks.push_back(fmt::format("the unit of {} is ergoswarm-agent@{}", name, instance));
      }
    }
  }
  return hosts;
}

// Agents resume from any checkpoint of their swarm, so only the same plan may keep its id.
bool continues(const SwarmPlan& plan, v1::Bundle latest, const FleetFolder& folder,
               const DeployOptions& options) {
  const v1::Bundle planned = plan.bundle_for(kOperatorName);
  const auto is_as_planned = [&] {
    return latest.SerializeAsString() == planned.SerializeAsString();
  };
  latest.set_swarm_id(plan.swarm_id);
  if (is_as_planned()) return true;
  *latest.mutable_credentials()->mutable_trust() = planned.credentials().trust();
  if (!is_as_planned()) return false;
  // An allow-list that was sent earlier would overrule the one in the new bundles.
  throw BadInput(fmt::format(
      "keys: they have changed, and the swarm has not been told; keep it flying with `ergoswarm "
      "send {} keys {}` and then deploy, or start it again with --new-swarm",
      path_word(options.folder),
      path_word(options.key_folder.empty() ? folder.keys() : options.key_folder)));
}

std::string playbook_command(const FleetFolder& folder, size_t hosts) {
  std::string command = fmt::format("ansible-playbook -i {} {}", path_word(folder.inventory()),
                                    path_word(folder.playbook()));
  if (hosts > kAnsibleDefaultForks) {
    command += fmt::format(" --forks {}", std::min(hosts, kMostForks));
  }
  return command;
}

std::string next_steps(const FleetFolder& folder, bool is_same_swarm, size_t hosts) {
  std::string text = is_same_swarm
                         ? "The swarm is the same as before; --new-swarm would start it again.\n"
                         : "This is a new swarm, which replaces any that its hosts fly now.\n";
  if (fs::is_empty(folder.packages())) {
    text += fmt::format("For hosts that lack ergoswarm-agent, put its .deb in {}.\n",
                        folder.packages().string());
  }
  return fmt::format("{}To bring the hosts up to date:\n  {}\n", text,
                     playbook_command(folder, hosts));
}

}  // namespace

Deployment write_deployment(const v1::Mission& mission, const DeployOptions& options) {
  check_fleet(mission);
  const FleetFolder folder(options.folder, options.overwrite);
  const std::vector<std::string> earlier_destinations = folder.destinations();
  std::vector<v1::Address> addresses = host_addresses(mission);
  SwarmPlan plan{.mission = mission,
                 .keyring = take_keys(mission, folder, options),
                 .addresses = std::move(addresses)};
  const std::optional<v1::Bundle> latest = folder.latest();
  const bool is_same_swarm =
      !options.new_swarm && latest && continues(plan, *latest, folder, options);
  if (is_same_swarm) plan.swarm_id = latest->swarm_id();

  Deployment deployment;
  for (const Keyholder& holder : keyholders(mission)) {
    if (!plan.keyring.is_revoked(holder.name)) continue;
    deployment.remarks.push_back(fmt::format("{} is left out, as its key is revoked", holder.name));
  }
  std::vector<FleetHost> hosts = fleet_hosts(mission, plan.keyring, deployment.remarks);
  for (const std::string& destination : earlier_destinations) {
    if (std::ranges::count(hosts, destination, &FleetHost::destination) > 0) continue;
    hosts.push_back({.destination = destination});
    deployment.remarks.push_back(
        fmt::format("{} has left the mission; the playbook clears it until you empty {}",
                    harmless(destination), folder.earlier().string()));
  }
  folder.write(plan, hosts);

  deployment.text = next_steps(folder, is_same_swarm, hosts.size());
  if (const std::string commands = support_commands(mission, options.folder); !commands.empty()) {
    deployment.text += "Then keep running, on a computer that reaches the agents:\n" + commands;
  }
  return deployment;
}

}  // namespace ergoswarm
