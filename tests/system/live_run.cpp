#include "ergoswarm/tests/system/live_run.h"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <sstream>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/recording.h"

namespace ergoswarm {
namespace {

constexpr double kTimeStepS = 0.1;

std::string mission_text(const LiveRun::Options& options) {
  return fmt::format(R"(duration: {}
time_step: {}
area: {{size: [100, 100]}}
agents: [{{name: scout, count: {}, dynamics: single_integrator, max_speed: 1, start: {}}}]
{}
)",
                     options.duration_s, kTimeStepS, options.agents, options.start, options.more);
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

std::string Recorded::steps(int agent) const {
  std::vector<std::pair<long, long>> runs;
  for (const v1::Telemetry& row : rows.at(agent)) {
    const long step = std::lround(row.time_s() / kTimeStepS);
    if (runs.empty() || runs.back().second + 1 != step) runs.emplace_back(step, step);
    runs.back().second = step;
  }
  std::string text;
  for (const auto& [first, last] : runs) {
    text += fmt::format("{}{}-{}", text.empty() ? "" : " ", first, last);
  }
  return text;
}

v1::Status Recorded::status(int agent, double time_s) const {
  for (const v1::Telemetry& row : rows.at(agent)) {
    if (row.has_status() && row.time_s() > time_s - kTimeStepS / 2) return row.status();
  }
  throw std::out_of_range(fmt::format("agent {} has no status from {} s on", agent, time_s));
}

v1::Status Recorded::latest_status(int agent) const {
  const std::vector<v1::Telemetry>& own = rows.at(agent);
  const auto row = std::find_if(own.rbegin(), own.rend(), std::mem_fn(&v1::Telemetry::has_status));
  return row == own.rend() ? v1::Status() : row->status();
}

bool same_place(const v1::Telemetry& one, const v1::Telemetry& other) {
  return std::ranges::equal(one.position(), other.position());
}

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

Recorded LiveRun::recorded() const {
  const Recording recording(folder() / kRecordingFile);
  Recorded recorded;
  recorded.rows.resize(recording.mission().agents_size());
  const Recording::Outcome outcome = recording.replay(
      {.row = [&](const v1::Telemetry& row) { recorded.rows[row.agent()].push_back(row); },
       .overlap = [](const v1::Telemetry& row) { ADD_FAILURE() << "twice: " << row.time_s(); },
       .note =
           [&](const v1::RecordingEntry::Note& note) { recorded.notes.push_back(note.text()); }});
  recorded.complete = outcome.complete;
  return recorded;
}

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
