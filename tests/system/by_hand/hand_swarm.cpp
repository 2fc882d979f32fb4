#include "ergoswarm/tests/system/by_hand/hand_swarm.h"

#include <algorithm>
#include <sstream>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/load/load.h"

namespace ergoswarm {
namespace {

v1::Mission scouts_mission(const HandSwarm::Options& options) {
  const std::string yaml =
      fmt::format(R"(duration: {}
time_step: 0.1
area: {{size: [100, 100]}}
agents: [{{name: scout, count: {}, dynamics: single_integrator, max_speed: 5, {}}}]
{}
)",
                  options.duration_s, options.agents, options.group, options.more);
  return parse_mission(yaml, "scouts").mission;
}

}  // namespace

HandSwarm::HandSwarm(const Options& options)
    : mission(scouts_mission(options)),
      plan{.mission = mission, .keyring = Keyring::make(mission), .speedup = options.speedup} {
  for (int agent = 0; agent < options.agents; ++agent) plan.addresses.push_back(new_address(agent));
}

HandSwarm::~HandSwarm() {
  if (!testing::Test::HasFailure()) return;
  for (const auto& program : programs_) fmt::print("A process's log:\n{}", program->output());
}

v1::Address HandSwarm::new_address(std::uint32_t agent) {
  v1::Address address;
  address.set_agent(agent);
  address.set_host(std::string(kLoopbackHost));
  address.set_port(ports_.emplace_back().endpoint().port);
  address.set_telemetry_port(ports_.emplace_back().endpoint().port);
  return address;
}

v1::Bundle HandSwarm::bundle_elsewhere(std::uint32_t agent) {
  v1::Bundle bundle = plan.agent_bundle(agent);
  *bundle.mutable_listen() = new_address(agent);
  return bundle;
}

Program& HandSwarm::start(const v1::Bundle& bundle, std::vector<std::string> options,
                          const TestHost* host) {
  options.insert(options.begin(), built("ergoswarm-agent"));
  options.push_back(
      folder.write(fmt::format("{}.bundle", programs_.size()), bundle.SerializeAsString()));
  return *programs_.emplace_back(host != nullptr ? host->start(options)
                                                 : std::make_unique<Program>(options));
}

std::vector<Program*> HandSwarm::start_all() {
  std::vector<Program*> started(mission.agents_size());
  for (std::uint32_t agent = 0; agent < started.size(); ++agent) started[agent] = &start(agent);
  return started;
}

std::vector<std::string> HandSwarm::with_state(std::uint32_t agent) const {
  return {"--state", state_folder(agent)};
}

std::filesystem::path HandSwarm::state_folder(std::uint32_t agent) const {
  return folder / fmt::format("state-{}", agent);
}

SwarmLink& HandSwarm::link() {
  if (!link_) {
    operator_bundle_ = plan.bundle_for(kOperatorName);
    link_.emplace(loop, operator_bundle_, SwarmLink::Options{});
  }
  return *link_;
}

bool HandSwarm::shows(const std::function<bool()>& condition) {
  return eventually(loop, [&] {
    for (int agent = 0; agent < mission.agents_size(); ++agent) link().ask(agent);
    return condition();
  });
}

bool HandSwarm::flies_on(std::uint32_t agent, double seconds) {
  if (!shows([&] { return report(agent).has_started(); })) return false;
  const double until_s = row(agent).time_s() + seconds;
  return shows([&] { return row(agent).time_s() >= until_s; });
}

bool HandSwarm::share_records(std::vector<std::uint32_t> agents) {
  if (agents.empty()) {
    for (int agent = 0; agent < mission.agents_size(); ++agent) agents.push_back(agent);
  }
  const double since_s = link().time_s();
  const auto knows = [&](std::uint32_t agent, std::uint32_t other) {
    const v1::Report::Link seen = view(agent, other);
    return seen.has_record_age_s() && row(agent).time_s() - seen.record_age_s() > since_s;
  };
  return shows([&] {
    return std::ranges::all_of(agents, [&](std::uint32_t agent) {
      return std::ranges::all_of(agents, [&](std::uint32_t other) { return knows(agent, other); });
    });
  });
}

const v1::Report& HandSwarm::report(std::uint32_t agent) {
  const std::optional<v1::Report>& latest = link().report(agent);
  return latest ? *latest : v1::Report::default_instance();
}

v1::Report::Link HandSwarm::view(std::uint32_t agent, std::uint32_t of) {
  const v1::Report& latest = report(agent);
  return latest.links().empty() ? v1::Report::Link() : latest.links(static_cast<int>(of));
}

Finished HandSwarm::operate(const std::string& command,
                            const std::vector<std::string>& arguments) const {
  write_bundle(folder / std::string(kOperatorBundleFile), plan.bundle_for(kOperatorName));
  std::vector<std::string> line{built("ergoswarm"), command, folder / ""};
  line.insert(line.end(), arguments.begin(), arguments.end());
  Program program(line);
  const int status = program.wait().value_or(-1);
  return {status, program.output()};
}

v1::Instruction conduct(v1::Instruction::Conduct conduct, std::optional<std::uint32_t> agent) {
  v1::Instruction instruction;
  instruction.set_conduct(conduct);
  if (agent) instruction.set_agent(*agent);
  return instruction;
}

int lines_with(const std::string& text, const std::string& words) {
  std::istringstream lines(text);
  int count = 0;
  for (std::string line; std::getline(lines, line);) count += line.find(words) != line.npos ? 1 : 0;
  return count;
}

}  // namespace ergoswarm
