#include "ergoswarm/report/json/vehicle_json.h"

#include <cmath>

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

}  // namespace

Json vehicle_json(const v1::Telemetry& row) {
  if (!row.has_vehicle()) return {};
  const v1::VehicleStatus& status = row.vehicle();
  Json checks = Json::array();
  for (const v1::VehicleStatus::Check& check : status.preflight()) {
    checks.push_back(
        {{"name", check.name()}, {"passed", check.has_passed()}, {"finding", check.finding()}});
  }
  return {{"stage", stage_name(status.stage())},
          {"reason", status.reason()},
          {"alarm", status.is_alarm()},
          {"height_m", row.has_height_m() ? Json(std::round(row.height_m() * 100) / 100) : Json()},
          {"preflight", std::move(checks)}};
}

}  // namespace ergoswarm
