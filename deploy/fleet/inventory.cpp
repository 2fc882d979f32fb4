#include "ergoswarm/deploy/fleet/inventory.h"

#include <algorithm>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace ergoswarm {
namespace {

// The unit's user is "ergo-" and the instance, and systemd allows a user 31 characters.
constexpr size_t kLongestInstance = 26;

bool is_letter_or_digit(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
         (character >= '0' && character <= '9');
}

std::string plain_part(std::string_view text, std::string_view marks) {
  std::string plain;
  for (const char character : text) {
    if (is_letter_or_digit(character) || (!plain.empty() && marks.find(character) != marks.npos)) {
      plain += character;
    }
  }
  return plain;
}

// Ansible wants the parts of a destination apart. Those that are empty are left to ssh's settings.
struct Login {
  explicit Login(std::string_view destination) {
    constexpr std::string_view kUriStart = "ssh://";
    const bool is_uri = destination.starts_with(kUriStart);
    if (is_uri) destination.remove_prefix(kUriStart.size());
    if (const size_t at = destination.rfind('@'); at != destination.npos) {
      user = destination.substr(0, at);
      destination.remove_prefix(at + 1);
    }
    const size_t colon = destination.rfind(':');
    if (is_uri && colon != destination.npos && !destination.ends_with(']')) {
      port = destination.substr(colon + 1);
      destination = destination.substr(0, colon);
    }
    const bool is_bracketed = destination.starts_with('[') && destination.ends_with(']');
    host = is_bracketed ? destination.substr(1, destination.size() - 2) : destination;
  }

  std::string user;
  std::string host;
  std::string port;
};

// Ansible reads ranges and ports out of a host's name, so the real one goes in ansible_host.
std::string take_label(std::string_view host, std::set<std::string>& taken) {
  const std::string plain = plain_part(host, "._-");
  std::string label = plain;
  for (int number = 2; !taken.insert(label).second; ++number) {
    label = fmt::format("{}_{}", plain, number);
  }
  return label;
}

// A JSON string is a YAML string, and the tag keeps Ansible from reading it as a template.
std::string inert(std::string_view text) { return "!unsafe " + nlohmann::json(text).dump(); }

}  // namespace

std::string instance_name(const v1::Mission& mission, std::uint32_t agent) {
  const std::string& name = mission.agents(static_cast<int>(agent)).name();
  std::string plain = plain_part(name, "_-");
  if (plain == name && name.size() <= kLongestInstance) return plain;
  // No agent's own name ends like this: theirs have a dash before the number.
  const std::string ending = fmt::format("_{}", agent + 1);
  return plain.substr(0, kLongestInstance - ending.size()) + ending;
}

std::string swarm_id_text(std::uint64_t swarm_id) { return fmt::format("{:016x}", swarm_id); }

std::string inventory_yaml(std::span<const FleetHost> hosts, std::uint64_t swarm_id,
                           size_t key_revision) {
  std::string yaml = fmt::format(R"({}, which replaces it.
ergoswarm:
  vars:
    ergoswarm_format: {}
    ergoswarm_swarm: "{}"
    ergoswarm_key_revision: {}
    ansible_pipelining: true
    ansible_python_interpreter: auto_silent
  hosts:
)",
                                 kInventoryHeading, int{v1::FORMAT_VERSION},
                                 swarm_id_text(swarm_id), key_revision);
  std::set<std::string> labels = {"", "all", "ungrouped", "ergoswarm"};
  for (const FleetHost& host : hosts) {
    const Login login(host.destination);
    yaml += fmt::format("    \"{}\":\n", take_label(login.host, labels));
    for (const auto& [key, value] : {std::pair("host", login.host), std::pair("user", login.user),
                                     std::pair("port", login.port)}) {
      if (!value.empty()) yaml += fmt::format("      ansible_{}: {}\n", key, inert(value));
    }
    yaml += fmt::format("      ergoswarm_agents:{}\n", host.instances.empty() ? " []" : "");
    for (const std::string& instance : host.instances) {
      yaml += fmt::format("        - {}\n", inert(instance));
    }
    if (!host.serial_instances.empty()) yaml += "      ergoswarm_serial_agents:\n";
    for (const std::string& instance : host.serial_instances) {
      yaml += fmt::format("        - {}\n", inert(instance));
    }
  }
  return yaml;
}

}  // namespace ergoswarm
