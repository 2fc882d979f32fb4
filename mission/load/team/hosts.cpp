#include "ergoswarm/mission/model/hosts.h"

#include <algorithm>
#include <cctype>
#include <limits>

#include <arpa/inet.h>
#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/scheme.h"

namespace ergoswarm {
namespace {

constexpr std::uint32_t kDefaultPort = 7400;
constexpr std::uint32_t kHighestPort = std::numeric_limits<std::uint16_t>::max();
constexpr std::string_view kDefaultProgram = "ergoswarm-agent";
constexpr size_t kLongestHostName = 253;
constexpr size_t kLongestPath = 4095;

bool is_plain_word(std::string_view text, std::string_view marks) {
  return !text.empty() && text.size() <= kLongestHostName && !text.starts_with('-') &&
         std::ranges::all_of(text, [&](char character) {
           return std::isalnum(static_cast<unsigned char>(character)) != 0 ||
                  marks.find(character) != std::string_view::npos;
         });
}

// OpenSSH puts the user and the host into a ProxyCommand or a `Match exec` unquoted.
std::string read_destination(const Setting& setting) {
  constexpr std::string_view kExpected =
      "an SSH destination such as rover-1, pi@192.0.2.7 or ssh://pi@rover-1:2222, of letters, "
      "digits and . _ - + @ : % and with no - at the start of the user or the host";
  if (!setting.given()) setting.refuse(kExpected);
  std::string destination = setting.text();
  std::string_view rest = destination;
  constexpr std::string_view kUriScheme = "ssh://";
  const bool is_uri = rest.starts_with(kUriScheme);
  if (is_uri) rest.remove_prefix(kUriScheme.size());
  // In a URI, % would spell any other character.
  if (const size_t at = rest.rfind('@'); at != std::string_view::npos) {
    if (!is_plain_word(rest.substr(0, at), "._-+@")) setting.refuse(kExpected);
    rest.remove_prefix(at + 1);
  }
  if (!is_plain_word(rest, is_uri ? "._-:[]" : "._-+:%")) setting.refuse(kExpected);
  if (!is_uri && std::ranges::count(rest, ':') == 1) {
    setting.refuse("a port only in the form ssh://HOST:PORT");
  }
  return destination;
}

std::string read_address(const Setting& setting) {
  std::string address = setting.text();
  if (address.starts_with('[') && address.ends_with(']')) {
    address = address.substr(1, address.size() - 2);
  }
  in6_addr ipv6{};
  const bool is_ipv6 = inet_pton(AF_INET6, address.substr(0, address.find('%')).c_str(), &ipv6) > 0;
  if (!is_plain_word(address, is_ipv6 ? "._-:%" : "._-")) {
    setting.refuse("a host name, or an IPv4 or IPv6 address, with no port");
  }
  return address;
}

std::string read_program(const Setting& setting) {
  std::string program = setting.or_default(kDefaultProgram).text();
  if (program.empty() || program.size() > kLongestPath || program.starts_with('-') ||
      !is_printable(program)) {
    setting.refuse("the path of ergoswarm-agent on that host, with no - at its start");
  }
  return program;
}

// `placed` says which agents have a host so far.
v1::Host read_host(const Setting& entry, const v1::Mission& mission, const Roster& roster,
                   std::vector<bool>& placed) {
  v1::Host host;
  if (!entry.is_map()) {
    host.set_ssh(read_destination(entry));
    host.set_port(kDefaultPort);
    host.set_program(std::string(kDefaultProgram));
    return host;
  }
  const auto [ssh, address, port, agents, program] =
      entry.keys("ssh", "address", "port", "agents", "program");
  host.set_ssh(read_destination(ssh));
  if (address.given()) host.set_address(read_address(address));
  host.set_port(port.or_default(kDefaultPort).whole_number(1, kHighestPort - 1));
  host.set_program(read_program(program));
  if (!agents.given()) return host;
  for (const std::uint32_t agent : roster.agents(agents)) {
    if (placed[agent]) {
      agents.fail(fmt::format("{} is on two hosts; expected one", mission.agents(agent).name()));
    }
    placed[agent] = true;
    host.add_agents(agent);
  }
  return host;
}

void share_out_the_rest(const Setting& entries, const std::vector<bool>& placed,
                        v1::Mission& mission) {
  std::vector<std::uint32_t> rest;
  for (std::uint32_t agent = 0; agent < placed.size(); ++agent) {
    if (!placed[agent]) rest.push_back(agent);
  }
  size_t takers = std::ranges::count(mission.hosts(), 0, &v1::Host::agents_size);
  auto next = rest.begin();
  for (v1::Host& host : *mission.mutable_hosts()) {
    if (takers == 0 || !host.agents().empty()) continue;
    const auto share = static_cast<std::ptrdiff_t>((rest.end() - next + takers - 1) / takers);
    host.mutable_agents()->Add(next, next + share);
    next += share;
    --takers;
  }
  if (next == rest.end()) return;
  entries.fail(
      fmt::format("{} is on no host; expected a host that names it, or one with no `agents`",
                  mission.agents(*next).name()));
}

void check_ports(const Setting& entry, int index, const v1::Mission& mission) {
  const v1::Host& host = mission.hosts(index);
  if (last_port(host) > kHighestPort) {
    entry.fail(fmt::format("its agents need ports {} to {}; expected none above {}", host.port(),
                           last_port(host), kHighestPort));
  }
  for (int earlier = 0; earlier < index; ++earlier) {
    const v1::Host& other = mission.hosts(earlier);
    if (other.ssh() == host.ssh() && ports_overlap(host, other)) {
      entry.fail(fmt::format("{} is listed twice with the same ports; expected a `port` above {}",
                             host.ssh(), last_port(other)));
    }
  }
}

}  // namespace

void read_hosts(const Setting& entries, v1::Mission& mission) {
  const std::vector<Setting> listed = entries.optional_items("hosts", kMaxAgents);
  if (listed.empty()) return;
  if (scheme_named(mission.comms().scheme()).medium == Scheme::Medium::kGround) {
    entries.fail(fmt::format(
        "under {} the marks on the ground are kept by a stand-in beside the launcher, which agents "
        "on hosts must outlive; expected another comms.scheme, or `run --local`",
        mission.comms().scheme()));
  }
  const Roster roster(mission);
  std::vector<bool> placed(mission.agents_size());
  for (const Setting& entry : listed) {
    *mission.add_hosts() = read_host(entry, mission, roster, placed);
  }
  share_out_the_rest(entries, placed, mission);
  for (int index = 0; index < mission.hosts_size(); ++index) {
    check_ports(listed[index], index, mission);
  }
}

}  // namespace ergoswarm
