#include "ergoswarm/tests/system/live_run.h"

#include <algorithm>
#include <csignal>
#include <sstream>

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace ergoswarm {
namespace {

std::string mission_text(const LiveRun::Options& options) {
  return fmt::format(R"(duration: {}
time_step: {}
area: {{size: [100, 100]}}
agents: [{{name: scout, count: {}, dynamics: single_integrator, start: {}, {}}}]
{}
)",
                     options.duration_s, kTimeStepS, options.agents, options.start, options.group,
                     options.more);
}

std::vector<std::string> run_line(const LiveRun::Options& options, const ScratchFolder& scratch,
                                  const std::filesystem::path& output) {
  std::vector<std::string> line{options.launcher,
                                "run",
                                scratch.write("mission.yaml", mission_text(options)),
                                "-o",
                                output,
                                "--speedup",
                                options.speedup};
  line.insert(line.end(), options.flags.begin(), options.flags.end());
  return line;
}

}  // namespace

LiveRun::LiveRun(const Options& options) : launcher_(run_line(options, scratch_, folder())) {}

LiveRun::~LiveRun() {
  if (testing::Test::HasFailure()) fmt::print("The launcher's log:\n{}", launcher_.output());
}

std::vector<pid_t> LiveRun::pids(const std::string& name) const {
  const std::string marker = name + " started, pid ";
  std::vector<pid_t> found;
  std::istringstream log(launcher_.output());
  for (std::string line; std::getline(log, line);) {
    const std::size_t at = line.find(marker);
    if (at != std::string::npos) found.push_back(std::stoi(line.substr(at + marker.size())));
  }
  return found;
}

Recorded LiveRun::recorded() const { return Recorded::read(folder()); }

bool LiveRun::shows(const std::function<bool(const Recorded&)>& condition) const {
  return eventually([&] { return !pids().empty() && condition(recorded()); });
}

bool LiveRun::reaches(double time_s) const {
  return shows([&](const Recorded& so_far) {
    return std::ranges::all_of(so_far.rows, [&](const auto& rows) {
      return !rows.empty() && rows.back().time_s() >= time_s;
    });
  });
}

Recorded LiveRun::finish() {
  EXPECT_EQ(launcher_.wait(), 0) << launcher_.output();
  Recorded all = recorded();
  EXPECT_TRUE(all.complete);
  return all;
}

Recorded LiveRun::interrupt() {
  launcher_.signal(SIGINT);
  EXPECT_TRUE(launcher_.wait().has_value()) << launcher_.output();
  return recorded();
}

bool LiveRun::has_no_children() const { return std::ranges::none_of(pids(), is_alive); }

bool LiveRun::has_hidden_files() const {
  return std::ranges::any_of(std::filesystem::directory_iterator(folder()), [](const auto& file) {
    return file.path().filename().string().starts_with('.');
  });
}

}  // namespace ergoswarm
