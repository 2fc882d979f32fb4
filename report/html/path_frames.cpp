#include "ergoswarm/report/html/path_frames.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/report/html/base64.h"

namespace ergoswarm {
namespace {

// At 5 to 8 bytes of the page each. The time to open it grows with them too.
constexpr double kMostPoints = 600e3;
constexpr size_t kFrameBytes = 4;
constexpr double kFarWall = 65534;
constexpr char kAbsent = '\xff';

// The share of a time step within which two times are the same.
constexpr double kSameTime = 1e-3;

// An agent that falls silent this near the end has not been lost: a live run that is interrupted
// does not stop everywhere at once.
constexpr double kRaggedEndShare = 0.01;
constexpr double kRaggedEndSteps = 3;

double frame_step_s(const v1::Mission& mission, double end_s) {
  const double points = (end_s / mission.time_step_s() + 1) * mission.agents_size();
  return mission.time_step_s() * std::max(1.0, std::ceil(points / kMostPoints));
}

void append_mode(v1::Mode mode, std::string& runs) {
  constexpr char kLongestRun = 127;
  if (runs.empty() || runs[runs.size() - 2] != static_cast<char>(mode) ||
      runs.back() == kLongestRun) {
    runs += {static_cast<char>(mode), 0};
  }
  ++runs.back();
}

}  // namespace

void append_place(const Box& area, const Point& position, std::string& bytes) {
  const Point offset = area.clamp(position) - area.lower;
  for (int axis = 0; axis < 2; ++axis) {
    const double share = axis < area.dimensions ? offset[axis] / area.size()[axis] : 0;
    const long value = std::lround(share * kFarWall);
    bytes += static_cast<char>(value & 0xff);
    bytes += static_cast<char>(value >> 8);
  }
}

PathFrames::PathFrames(const v1::Mission& mission, double end_s)
    : area_(area_box(mission)),
      end_s_(end_s),
      time_step_s_(mission.time_step_s()),
      step_s_(frame_step_s(mission, end_s)),
      paths_(mission.agents_size()) {}

void PathFrames::add(const v1::Telemetry& row) {
  Path& path = paths_[row.agent()];
  const Fix now{row.incarnation(), row.time_s(), to_point(row.position())};
  const size_t frames = frames_until(now.time_s);
  const size_t first = path.bytes.size() / kFrameBytes;
  for (size_t frame = first; frame < frames; ++frame) {
    append_mode(row.mode(), path.modes);
    const double ago_s = now.time_s - static_cast<double>(frame) * step_s_;
    if (ago_s < kSameTime * time_step_s_) {
      append_place(area_, now.position, path.bytes);
    } else if (path.last && path.last->incarnation == now.incarnation) {
      const double share = ago_s / (now.time_s - path.last->time_s);
      append_place(area_, now.position + share * (path.last->position - now.position), path.bytes);
    } else {
      path.bytes.append(kFrameBytes, kAbsent);
    }
  }
  path.last = now;
}

std::vector<std::string> PathFrames::tracks() const {
  const double ragged_s = std::max(kRaggedEndShare * end_s_, kRaggedEndSteps * time_step_s_);
  std::vector<std::string> tracks;
  for (const Path& path : paths_) {
    std::string bytes = path.bytes;
    const bool lost = path.last && path.last->time_s < end_s_ - ragged_s;
    if (lost) bytes.resize(frames_until(end_s_) * kFrameBytes, kAbsent);
    tracks.push_back(base64(bytes));
  }
  return tracks;
}

std::vector<std::string> PathFrames::modes() const {
  std::vector<std::string> modes;
  modes.reserve(paths_.size());
  for (const Path& path : paths_) modes.push_back(base64(path.modes));
  return modes;
}

size_t PathFrames::frames_until(double time_s) const {
  return static_cast<size_t>((time_s + kSameTime * time_step_s_) / step_s_) + 1;
}

}  // namespace ergoswarm
