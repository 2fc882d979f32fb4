#include "ergoswarm/deploy/remote/ssh/placement.h"

#include <algorithm>
#include <chrono>
#include <list>
#include <thread>

#include <fmt/core.h>

#include "ergoswarm/deploy/remote/ssh/ssh.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/transport/zmq/address.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

// Only CanonicalizeHostname or a `Match exec` makes `ssh -G` slow.
constexpr auto kPatienceForSettings = 20s;

std::string configured_host_name(Ssh& query, const v1::Host& host,
                                 std::chrono::steady_clock::time_point deadline) {
  ChildProcess& process = query.process();
  while (!process.exit() && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(2ms);
  }
  const std::string settings = '\n' + process.read();
  constexpr std::string_view kKey = "\nhostname ";
  const std::size_t key = settings.find(kKey);
  if (key == std::string::npos) {
    throw BadInput(fmt::format("hosts: `ssh -G {}` gave no host name: {}", host.ssh(),
                               process.exit() ? query.complaint() : "it did not end"));
  }
  const std::size_t start = key + kKey.size();
  return settings.substr(start, settings.find('\n', start) - start);
}

std::vector<v1::Host> hosts_with_addresses(const v1::Mission& mission,
                                           const std::filesystem::path& ssh_config) {
  std::vector<v1::Host> hosts;
  std::list<Ssh> queries;
  for (const v1::Host& host : mission.hosts()) {
    if (host.agents().empty()) continue;
    hosts.push_back(host);
    if (host.address().empty()) {
      queries.emplace_back(ssh_config, std::vector<std::string>{"-G", "-T", "--", host.ssh()});
    }
  }
  const auto deadline = std::chrono::steady_clock::now() + kPatienceForSettings;
  for (v1::Host& host : hosts) {
    if (!host.address().empty()) continue;
    host.set_address(configured_host_name(queries.front(), host, deadline));
    queries.pop_front();
  }
  return hosts;
}

bool is_only_local(const v1::Host& host) {
  return host.address() == "localhost" || is_loopback(host.address());
}

void check_reachable(const v1::Host& host, const std::vector<v1::Host>& hosts) {
  if (!is_valid(Endpoint{host.address(), host.port()}) ||
      (is_only_local(host) && !std::ranges::all_of(hosts, is_only_local))) {
    throw BadInput(
        fmt::format("hosts: teammates cannot reach {} at {}; expected an `address` for it",
                    host.ssh(), harmless(host.address())));
  }
  for (const v1::Host& other : hosts) {
    if (&other != &host && other.address() == host.address() && ports_overlap(host, other)) {
      throw BadInput(fmt::format(
          "hosts: {} and {} are both at {} with the same ports; expected another `address` or "
          "`port` for one",
          host.ssh(), other.ssh(), host.address()));
    }
  }
}

}  // namespace

std::vector<v1::Address> host_addresses(const v1::Mission& mission,
                                        const std::filesystem::path& ssh_config) {
  const std::vector<v1::Host> hosts = hosts_with_addresses(mission, ssh_config);
  std::vector<v1::Address> addresses(mission.agents_size());
  for (const v1::Host& host : hosts) {
    check_reachable(host, hosts);
    std::uint32_t port = host.port();
    for (const std::uint32_t agent : host.agents()) {
      v1::Address& address = addresses.at(agent);
      address.set_agent(agent);
      address.set_host(host.address());
      address.set_port(port);
      address.set_telemetry_port(port + 1);
      port += kPortsPerAgent;
    }
  }
  return addresses;
}

}  // namespace ergoswarm
