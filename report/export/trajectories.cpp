#include "ergoswarm/report/export/trajectories.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/report/files/csv.h"

namespace ergoswarm {
namespace {

// Two fewer than a double holds, which hides the rounding of step × time_step.
constexpr int kTimeDigits = 14;

constexpr int kDecimalsOfAMetreInDegrees = 5;
constexpr int kMostDecimalsOfADegree = 14;

// Resolves a millionth of the slowest agent's longest step, so that speeds survive the rounding.
int position_decimals(const v1::Mission& mission) {
  double shortest_m = 1000;
  for (const v1::Member& agent : mission.agents()) {
    const double step_m = agent.max_speed_mps() * mission.time_step_s();
    if (step_m > 0) shortest_m = std::min(shortest_m, step_m);
  }
  return static_cast<int>(std::clamp(std::ceil(6 - std::log10(shortest_m)), 6.0, 15.0));
}

// Resolves a thousandth of the least that a step drains or charges.
int battery_decimals(const v1::Mission& mission) {
  constexpr double kLeastIdle = 0.01;
  double slowest_rate = 1;
  for (const v1::Station& station : mission.stations()) {
    slowest_rate = std::min(slowest_rate, station.rate());
  }
  double longest_s = 0;
  for (const v1::Member& agent : mission.agents()) {
    const v1::Battery& battery = agent.battery();
    longest_s = std::max({longest_s, battery.endurance_s() / std::max(battery.idle(), kLeastIdle),
                          battery.recharge_s() / slowest_rate});
  }
  const double steps = longest_s / mission.time_step_s();
  return static_cast<int>(std::clamp(std::ceil(3 + std::log10(steps)), 6.0, 15.0));
}

void append(std::string& line, double value, std::chars_format format, int precision) {
  std::array<char, 64> digits;
  char* end = std::to_chars(digits.begin(), digits.end(), value, format, precision).ptr;
  line.append(digits.data(), end);
}

}  // namespace

TrajectoryLines::TrajectoryLines(const v1::Mission& mission, bool has_battery)
    : mission_(mission),
      has_z_(mission.area().upper_size() == 3 ||
             std::ranges::any_of(mission.agents(), &v1::Member::has_altitude_m)),
      has_battery_(has_battery || has_batteries(mission)),
      decimals_(position_decimals(mission)),
      battery_decimals_(battery_decimals(mission)) {
  for (const v1::Member& agent : mission.agents()) names_.push_back(csv_field(agent.name()));
}

std::string TrajectoryLines::header() const {
  return std::string("t,agent,x,y,") + (has_z_ ? "z," : "") +
         (mission_.area().has_earth() ? "lat,lon," : "") + (has_battery_ ? "battery," : "") +
         (mission_.stations().empty() ? "" : "station,") + "mode\n";
}

std::string_view TrajectoryLines::line(const v1::Telemetry& row) {
  const auto field = [&](double value, int decimals) {
    append(line_, value, std::chars_format::fixed, decimals);
    line_ += ',';
  };
  // A team's rows of one step come together.
  const bool is_same_time = std::exchange(time_s_, row.time_s()) == row.time_s();
  line_.resize(is_same_time ? line_.find(',') : 0);
  if (!is_same_time) append(line_, row.time_s(), std::chars_format::general, kTimeDigits);
  line_ += ',';
  line_ += names_[row.agent()];
  line_ += ',';

  const Point position = to_point(row.position());
  field(position.x(), decimals_);
  field(position.y(), row.position_size() > 1 ? decimals_ : 0);
  if (has_z_) {
    field(position.z() + height_of(mission_, row), decimals_);
  }
  if (mission_.area().has_earth()) {
    const LatLon place = to_earth(mission_.area().earth(), position.head<2>());
    const int decimals = std::min(decimals_ + kDecimalsOfAMetreInDegrees, kMostDecimalsOfADegree);
    field(place.latitude_deg, decimals);
    field(place.longitude_deg, decimals);
  }
  if (row.has_battery() && has_battery_) {
    field(row.battery(), battery_decimals_);
  } else if (has_battery_) {
    line_ += ',';
  }
  if (!mission_.stations().empty()) {
    line_.append(row.has_station() ? std::to_string(row.station() + 1) : "").append(",");
  }
  return line_.append(mode_name(row.mode())).append("\n");
}

}  // namespace ergoswarm
