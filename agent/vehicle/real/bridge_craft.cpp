#include "ergoswarm/agent/vehicle/real/bridge_craft.h"

#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/proto/wire.pb.h"

namespace ergoswarm {
namespace {

constexpr std::string_view kManual = "somebody else is driving it";

bool is_vector_or_empty(const google::protobuf::RepeatedField<double>& numbers, int axes) {
  constexpr double kLargest = 1e8;
  const auto is_sane = [](double number) { return std::abs(number) < kLargest; };
  return numbers.empty() || (numbers.size() == axes && std::ranges::all_of(numbers, is_sane));
}

}  // namespace

bool BridgeCraft::receive(double now, std::string_view bytes) {
  v1::BridgeState state;
  const bool is_parsed = state.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()));
  flaw_ = is_parsed ? flaw_in(state) : "an ergoswarm.v1.BridgeState";
  if (!flaw_.empty()) return false;
  heard_at_s_ = now;
  state_ = state;
  const bool is_new = clock_.read(now, state.clock_s()) != SourceClock::Reading::kOutdated;
  if (is_new && (state.has_place() || !state.position().empty())) fix_ = fix_from(state);
  return true;
}

std::string BridgeCraft::flaw_in(const v1::BridgeState& state) const {
  const int axes = scenario_.space().box().dimensions;
  if (state.format_version() != v1::FORMAT_VERSION) {
    return fmt::format("format_version {}, not {}", int{v1::FORMAT_VERSION},
                       state.format_version());
  }
  if (!is_vector_or_empty(state.position(), axes) || !is_vector_or_empty(state.velocity(), axes)) {
    return fmt::format("{} finite numbers in a position or a velocity", axes);
  }
  if (!std::isfinite(state.clock_s() + state.heading_rad()))
    return "a finite clock_s and heading_rad";
  if (!(state.battery() >= 0 && state.battery() <= 1)) return "a battery from 0 to 1, or none";
  if (!state.has_place()) return "";
  if (!scenario_.mission().area().has_earth() || axes != 2) {
    return "a position, as a place needs an area on the Earth with two axes";
  }
  const LatLon place{state.place().latitude_deg(), state.place().longitude_deg()};
  return place.is_valid() ? "" : "a latitude and a longitude in degrees";
}

Craft::Fix BridgeCraft::fix_from(const v1::BridgeState& state) {
  Point position = to_point(state.position());
  Spot north = Spot::UnitY();
  if (state.has_place()) {
    const v1::Georeference& earth = scenario_.mission().area().earth();
    const LatLon place{state.place().latitude_deg(), state.place().longitude_deg()};
    position.head<2>() = to_local(earth, place);
    north = north_at(earth, place);
  }
  compass_.topLeftCorner<2, 2>() << north.y(), north.x(), -north.x(), north.y();
  const std::span axes(position.data(), scenario_.space().box().dimensions);
  return {.state = {position, compass_ * to_point(state.velocity()),
                    state.heading_rad() - std::atan2(north.x(), north.y())},
          .time_s = clock_.measured_at_s(),
          .place = fmt::format("({:.1f}) m", fmt::join(axes, ", "))};
}

Craft::Sight BridgeCraft::sight(double now) const {
  Sight sight{.fix = fix_, .home = home_, .is_armed = home_.has_value()};
  if (now - heard_at_s_ > kLostS) {
    sight.silence = flaw_.empty() ? "no state from a bridge"
                                  : "its bridge sends a bad state; expected " + flaw_;
  }
  if (state_.is_manual()) sight.unfitness = sight.usurper = kManual;
  if (!home_ && fix_) sight.home = fix_->state.position;
  if (state_.has_battery()) sight.battery = state_.battery();
  return sight;
}

void BridgeCraft::begin(double now, Manoeuvre manoeuvre) {
  if (manoeuvre == Manoeuvre::kTakeOff) home_ = fix_->state.position;
  is_stopping_ = manoeuvre != Manoeuvre::kTakeOff && manoeuvre != Manoeuvre::kTakeOver;
  began_s_ = now;
}

Craft::Progress BridgeCraft::pursue(double now) {
  constexpr double kLongestStopS = 4;
  if (state_.is_manual()) return {Progress::kOverridden, std::string(kManual)};
  if (!is_stopping_) return {Progress::kDone};
  steer(now, Point::Zero());
  if (now - began_s_ < kLongestStopS && !scenario_.can_land(agent_, fix_->state))
    return {Progress::kUnderWay, "stopping"};
  home_.reset();
  return {Progress::kDone};
}

void BridgeCraft::steer(double now, const Point& velocity) {
  constexpr double kLifetimeS = 0.5;
  const Point on_its_axes = compass_.transpose() * velocity;
  v1::BridgeCommand command;
  command.set_format_version(v1::FORMAT_VERSION);
  command.mutable_velocity()->Add(on_its_axes.data(),
                                  on_its_axes.data() + scenario_.space().box().dimensions);
  command.set_expires_s(clock_.stamp_at(now) + kLifetimeS);
  send(command.SerializeAsString());
}

}  // namespace ergoswarm
