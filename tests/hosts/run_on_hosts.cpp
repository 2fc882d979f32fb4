#include "ergoswarm/tests/hosts/run_on_hosts.h"

#include <csignal>

#include <fmt/core.h>

namespace ergoswarm {

void RunOnHosts::TearDown() {
  if (launcher_ && HasFailure()) fmt::print("The launcher's log:\n{}", output());
  launcher_.reset();
}

void RunOnHosts::write_mission(int agents, int duration_s, const std::string& more,
                               const std::string& group) {
  laptop().write("mission.yaml", fmt::format(R"(duration: {}
time_step: {}
area: {{size: [100, 100]}}
planner: {{method: smc}}
agents: [{{name: scout, count: {}, {}}}]
{}
)",
                                             duration_s, kTimeStepS, agents, group, more));
}

Program& RunOnHosts::launch(const Options& options) {
  return start({"ergoswarm", "run", "mission.yaml", "-o", "out", "--speedup", "10"}, options);
}

Program& RunOnHosts::attach(const Options& options) {
  return start({"ergoswarm", "attach", "out"}, options);
}

Program& RunOnHosts::start(Options command, const Options& options) {
  command.insert(command.end(), options.begin(), options.end());
  launcher_.reset();
  launcher_ = laptop().start(command);
  return *launcher_;
}

bool RunOnHosts::says(const std::string& text) const {
  return eventually([&] { return output().find(text) != std::string::npos; });
}

bool RunOnHosts::keeps(const std::string& file) { return exists(laptop().file("out/" + file)); }

bool RunOnHosts::reaches(int agent, double time_s) {
  return eventually([&] {
    if (!keeps("hosts.state")) return false;
    const std::vector<v1::Telemetry> rows = recorded().rows.at(agent);
    return !rows.empty() && rows.back().time_s() >= time_s;
  });
}

std::string RunOnHosts::pid(const std::string& agent) const {
  const std::string log = output();
  const std::string marker = agent + " started, pid ";
  return std::to_string(std::stoi(log.substr(log.rfind(marker) + marker.size())));
}

Recorded RunOnHosts::finish() {
  EXPECT_EQ(launcher_->wait(), 0);
  Recorded all = recorded();
  EXPECT_TRUE(all.complete);
  return all;
}

Recorded RunOnHosts::interrupt() {
  launcher_->signal(SIGINT);
  EXPECT_EQ(launcher_->wait(), 0);
  return recorded();
}

int RunOnHosts::flying_on(const TestHost& host) {
  return std::stoi(host.run({"pgrep", "--count", "--full", "ergoswarm-agent --gate"}).output);
}

bool RunOnHosts::comes_clean(const TestHost& host) {
  const std::filesystem::path folder = host.file(".local/state/ergoswarm");
  return eventually([&] {
    return (!exists(folder) || is_empty(folder)) && host.run({"pgrep", "ergoswarm"}).status == 1;
  });
}

}  // namespace ergoswarm
