#include "ergoswarm/report/export/trajectories.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "ergoswarm/report/csv.h"

namespace ergoswarm {
namespace {

// Two fewer than a double holds, which hides the rounding of step × time_step.
constexpr int kTimeDigits = 14;

// Resolves a millionth of the slowest agent's longest step, so that speeds survive the rounding.
int position_decimals(const v1::Mission& mission) {
  double shortest_m = 1000;
  for (const v1::Member& agent : mission.agents()) {
    const double step_m = agent.max_speed_mps() * mission.time_step_s();
    if (step_m > 0) shortest_m = std::min(shortest_m, step_m);
  }
  return static_cast<int>(std::clamp(std::ceil(6 - std::log10(shortest_m)), 6.0, 15.0));
}

void append(std::string& line, double value, std::chars_format format, int precision) {
  std::array<char, 64> digits;
  char* end = std::to_chars(digits.begin(), digits.end(), value, format, precision).ptr;
  line.append(digits.data(), end);
}

std::string_view mode_name(v1::Mode mode) { return mode == v1::MODE_COVER ? "cover" : "unknown"; }

}  // namespace

TrajectoryLines::TrajectoryLines(const v1::Mission& mission)
    : axes_(std::max(mission.area().upper_size(), 2)), decimals_(position_decimals(mission)) {
  for (const v1::Member& agent : mission.agents()) names_.push_back(csv_field(agent.name()));
}

std::string_view TrajectoryLines::header() const {
  return axes_ == 3 ? "t,agent,x,y,z,mode\n" : "t,agent,x,y,mode\n";
}

std::string_view TrajectoryLines::line(const v1::Telemetry& row) {
  line_.clear();
  append(line_, row.time_s(), std::chars_format::general, kTimeDigits);
  line_.append(",").append(names_[row.agent()]).append(",");
  for (int axis = 0; axis < axes_; ++axis) {
    if (axis < row.position_size()) {
      append(line_, row.position(axis), std::chars_format::fixed, decimals_);
    } else {
      line_ += '0';
    }
    line_ += ',';
  }
  return line_.append(mode_name(row.mode())).append("\n");
}

}  // namespace ergoswarm
