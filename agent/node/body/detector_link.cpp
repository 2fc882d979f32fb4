#include "ergoswarm/agent/node/body/detector_link.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

// No sensor sees so far. Such a place is a mistake, like the 0, 0 of a receiver with no fix.
constexpr double kFarthestBeyondAreaM = 10'000;

}  // namespace

DetectorLink::DetectorLink(EventLoop& loop, const v1::Mission& mission, std::uint32_t agent,
                           Log log)
    : mission_(mission),
      log_(std::move(log)),
      port_(open_bridge_port(loop, mission.agents(static_cast<int>(agent)).sensor().detector(),
                             std::bind_front(&DetectorLink::receive, this))) {}

std::vector<v1::Detection> DetectorLink::take() {
  if (!port_->trouble().empty()) complain(port_->trouble());
  return std::exchange(waiting_, {});
}

// It never claims the sender, so that several detectors can report at once.
bool DetectorLink::receive(std::string_view bytes) {
  constexpr size_t kMostInAStep = 64;
  v1::Detection detection;
  std::string flaw = detection.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))
                         ? flaw_in(detection)
                         : "a Detection";
  if (waiting_.size() == kMostInAStep) flaw = fmt::format("at most {} in a step", kMostInAStep);
  if (flaw.empty() && detection.has_place()) {
    const Spot spot = to_local(mission_.area().earth(), {detection.place().latitude_deg(),
                                                         detection.place().longitude_deg()});
    detection.mutable_position()->Assign(spot.begin(), spot.end());
  }
  if (flaw.empty() && is_far_off(detection))
    flaw = fmt::format("a place within {:g} km of the area", kFarthestBeyondAreaM / 1000);
  if (flaw.empty()) {
    waiting_.push_back(std::move(detection));
  } else {
    complain("a message was dropped; expected " + flaw);
  }
  return false;
}

std::string DetectorLink::flaw_in(const v1::Detection& detection) const {
  if (detection.format_version() != v1::FORMAT_VERSION) {
    return fmt::format("format_version {}, not {}", int{v1::FORMAT_VERSION},
                       detection.format_version());
  }
  const auto is_coordinate = [](double metres) { return std::isfinite(metres); };
  const auto& position = detection.position();
  if (!position.empty() && (position.size() != 2 || !std::ranges::all_of(position, is_coordinate)))
    return "2 finite numbers in a position";
  if (!(detection.confidence() >= 0 && detection.confidence() <= 1))
    return "a confidence from 0 to 1, or none";
  if (!std::isfinite(detection.bearing_rad())) return "a finite bearing_rad";
  if (!detection.has_place()) return "";
  if (!mission_.area().has_earth()) return "a position, as a place needs an area on the Earth";
  const LatLon place{detection.place().latitude_deg(), detection.place().longitude_deg()};
  return place.is_valid() ? "" : "a latitude and a longitude in degrees";
}

bool DetectorLink::is_far_off(const v1::Detection& detection) const {
  if (detection.position().empty()) return false;
  const Box box = area_box(mission_);
  const Point place = to_point(detection.position());
  const Point nearest = place.cwiseMax(box.lower).cwiseMin(box.upper);
  return (place - nearest).head<2>().norm() > kFarthestBeyondAreaM;
}

void DetectorLink::complain(const std::string& fault) {
  if (std::exchange(last_fault_, fault) != fault) log_("detector: " + fault);
}

}  // namespace ergoswarm
