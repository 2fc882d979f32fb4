#include "ergoswarm/deploy/remote/ssh/host_checks.h"

#include <algorithm>
#include <thread>

#include <fmt/format.h>

#include "ergoswarm/mission/model/hosts.h"
#include "ergoswarm/report/text/text_table.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

// Over a slow network all are slow, so the wait counts from the last one that answered.
constexpr auto kPatienceForOtherHosts = 5s;

v1::HostRequest check_request(const v1::Host& host) {
  v1::HostRequest request;
  for (std::uint32_t port = host.port(); port <= last_port(host); ++port) {
    request.mutable_check()->add_ports(port);
  }
  return request;
}

bool is_awaited(const HostCheck& check) { return check.failure.empty() && !check.line->is_idle(); }

std::string busy_text(const std::vector<std::uint32_t>& ports) {
  return fmt::format(
      fmt::runtime(ports.size() == 1 ? "port {} is not free" : "ports {} are not free"),
      fmt::join(ports, ", "));
}

std::string state_of(const HostCheck& check) {
  if (!check.failure.empty()) return check.failure;
  return check.busy_ports.empty() ? "ready" : busy_text(check.busy_ports);
}

}  // namespace

std::string HostCheck::obstacle(const v1::Address& agent) const {
  std::vector<std::uint32_t> ports = busy_ports;
  std::erase_if(ports, [&](std::uint32_t port) {
    return port != agent.port() && port != agent.telemetry_port();
  });
  return ports.empty() ? failure : busy_text(ports);
}

std::vector<HostCheck> check_hosts(const SwarmPlan& plan, const std::filesystem::path& ssh_config) {
  std::vector<HostCheck> checks;
  for (const v1::Host& host : plan.mission.hosts()) {
    if (host.agents().empty()) continue;
    checks.push_back({host, std::make_unique<HostLine>(host, ssh_config)});
    checks.back().line->ask(check_request(host));
  }

  std::optional<WakingClock> since_answer;
  while (std::ranges::any_of(checks, is_awaited)) {
    std::this_thread::sleep_for(2ms);
    for (HostCheck& check : checks) {
      if (!check.failure.empty()) continue;
      if (const std::optional<v1::HostReply> reply = check.line->receive()) {
        check.busy_ports.assign(reply->busy_ports().begin(), reply->busy_ports().end());
        since_answer.emplace();
      }
      check.failure = check.line->failure();
      if (is_awaited(check) && since_answer && since_answer->read() > kPatienceForOtherHosts) {
        check.failure =
            fmt::format("no answer {} s after the others", kPatienceForOtherHosts.count());
      }
    }
  }
  return checks;
}

bool can_start_any(const SwarmPlan& plan, const std::vector<HostCheck>& checks) {
  return std::ranges::any_of(checks, [&](const HostCheck& check) {
    return std::ranges::any_of(check.host.agents(), [&](std::uint32_t agent) {
      return check.obstacle(plan.addresses.at(agent)).empty();
    });
  });
}

std::string host_check_table(const SwarmPlan& plan, const std::vector<HostCheck>& checks) {
  std::vector<std::vector<std::string>> rows{
      {"host", "address", "ports", "agents", "version", "state"}};
  for (const HostCheck& check : checks) {
    const v1::Host& host = check.host;
    const std::string& version = check.line->version();
    rows.push_back({host.ssh(), plan.addresses.at(host.agents(0)).host(),
                    fmt::format("{}-{}", host.port(), last_port(host)),
                    agent_names(plan.mission, host), version.empty() ? "-" : version,
                    state_of(check)});
  }
  return text_table(rows);
}

}  // namespace ergoswarm
