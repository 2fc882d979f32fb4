#include "ergoswarm/mission/model/real/vehicle_news.h"

#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {

std::optional<std::string> VehicleNews::from(const v1::Telemetry& row) {
  // A reason may hold a figure that flickers.
  constexpr double kBetweenReasonsS = 3;
  const v1::VehicleStatus& status = row.vehicle();
  const bool is_new_stage = !told_ || told_->stage() != status.stage();
  const bool is_new_reason =
      told_ && told_->reason() != status.reason() && row.time_s() - told_at_s_ >= kBetweenReasonsS;
  if (!row.has_vehicle() || (!is_new_stage && !is_new_reason)) return std::nullopt;
  told_ = status;
  told_at_s_ = row.time_s();
  if (!is_new_stage || status.stage() != v1::VehicleStatus::STAGE_READY) return describe(status);
  return describe(status) + " (" + describe_preflight(status) + ')';
}

}  // namespace ergoswarm
