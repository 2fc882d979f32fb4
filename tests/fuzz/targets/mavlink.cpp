// Bytes and frames, slipped into a flight that a test autopilot keeps going.
#include <array>
#include <cmath>
#include <type_traits>

#include "ergoswarm/agent/vehicle/mavlink/mavlink_craft.h"
#include "ergoswarm/agent/vehicle/real/pilot.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/tests/flight/rig/test_autopilot.h"
#include "ergoswarm/tests/fuzz/fields.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

// The numbers of an input's fields. A fuzzer cannot find checksums, so kMessage is given one.
enum FlightAct : std::uint32_t { kRawBytes = 1, kMessage, kWait, kWish, kToggleAutopilot };

constexpr mavlink::Sender kDrone{1, mavlink::Sender::kAutopilot};
constexpr double kTopSpeedMps = 4;

const Scenario& drone_scenario() {
  static const Scenario scenario(parse_mission(R"(duration: 100
area: {size: [100, 100], origin: {lat: 47, lon: 8}}
agents: [{max_speed: 4, altitude: 3, vehicle: {mavlink: "udp://127.0.0.1:14540"}}]
)",
                                               "drone.yaml")
                                     .mission);
  return scenario;
}

// A byte for the kind, and then the payload.
template <typename... Known>
mavlink::Message message_from(std::string_view bytes,
                              std::type_identity<std::variant<Known...>> /*kinds*/) {
  mavlink::Message message = pick(bytes, std::array{mavlink::Message(Known())...});
  std::visit([&](auto& held) { bytes.copy(reinterpret_cast<char*>(&held), held.kLayout.length); },
             message);
  return message;
}

template <typename Known>
Field message_field(const Known& held) {
  return {kMessage, static_cast<char>('A' + mavlink::Message(held).index()) +
                        std::string(reinterpret_cast<const char*>(&held), Known::kLayout.length)};
}

class Flight {
 public:
  explicit Flight(TestAutopilot::Make make)
      : autopilot_(TestAutopilot::make(
            {.make = make, .place = {47.0003, 8.0003}, .armable_after_s = 1, .landing_mps = 2})) {}

  void act(const Field& field) {
    const auto byte = static_cast<std::uint8_t>(field.bytes[0]);
    if (field.number == kRawBytes) hear(field.bytes);
    if (field.number == kMessage) {
      hear(mavlink::Codec().write(
          now(), {kDrone, message_from(field.bytes, std::type_identity<mavlink::Message>())}));
    }
    if (field.number == kWish) {
      wish_.errand = static_cast<Pilot::Wish::Errand>(byte % 4);
      wish_.permit = {(byte & 4) != 0, (byte & 8) != 0};
    }
    if (field.number == kToggleAutopilot) is_mute_ = !is_mute_;
    constexpr int kMostTicks = 400;
    for (int left = field.number == kWait ? byte : 1; left > 0 && ticks_ < kMostTicks; --left)
      tick();
  }

  [[nodiscard]] bool has_flown() const { return has_flown_; }

 private:
  [[nodiscard]] double now() const { return 0.1 * ticks_; }

  void hear(std::string_view bytes) {
    craft_.receive(now(), bytes);
    const std::vector<mavlink::Frame> frames = mavlink::Codec().read(0, bytes);
    require(mavlink::Codec(mavlink::Signer({}, 0)).read(0, bytes).size() <= frames.size(),
            "a key lets no more frames in");
    for (const mavlink::Frame& frame : frames) {
      const std::string written = mavlink::Codec().write(0, frame);
      const std::vector<mavlink::Frame> again = mavlink::Codec().read(0, written);
      require(again.size() == 1 && mavlink::Codec().write(0, again[0]) == written,
              "a frame is read as it was written");
    }
  }

  void tick() {
    pilot_.ask(now(), wish_);
    pilot_.tick(now());
    for (const std::string& bytes : craft_.take_outgoing()) {
      autopilot_->receive(bytes);
      const mavlink::Message said = mavlink::Codec().read(0, bytes).at(0).message;
      if (const auto* setpoint = std::get_if<mavlink::Setpoint>(&said)) {
        const auto [north, east, down] = setpoint->velocity_mps;
        require(std::hypot(north, east) <= kTopSpeedMps && std::abs(down) <= 2,
                "a setpoint keeps to the limits");
      }
    }
    const Pilot::Report report = pilot_.report(now());
    const State state = report.state.value_or(State());
    require(state.position.allFinite() && state.velocity.allFinite(), "the state is finite");
    require(report.charge >= 0 ? report.charge <= 1 : !report.charge, "a charge is from 0 to 1");
    require(v1::VehicleStatus().ParseFromString(report.status.SerializeAsString()),
            "the status can be read, which needs UTF-8");
    has_flown_ = has_flown_ || report.status.stage() == v1::VehicleStatus::STAGE_FLY;

    ++ticks_;
    for (const std::string& bytes : autopilot_->advance(0.1)) {
      if (!is_mute_) craft_.receive(now(), bytes);
    }
  }

  std::unique_ptr<TestAutopilot> autopilot_;
  mavlink::MavlinkCraft craft_{drone_scenario(), 0};
  Pilot pilot_{drone_scenario(), 0, craft_, /*takes_off_unasked=*/true, 0};
  Pilot::Wish wish_{.velocity = Point(2, 1, 0),
                    .errand = Pilot::Wish::Errand::kCover,
                    .terrain = drone_scenario().task()->terrain};
  int ticks_ = 0;
  bool is_mute_ = false;
  bool has_flown_ = false;
};

bool feed_mavlink(std::string_view input) {
  constexpr std::array kMakes = {TestAutopilot::Make::kArduCopter, TestAutopilot::Make::kPx4};
  Flight flight(pick(input, kMakes));
  for (const Field& field : split_fields(input)) flight.act(field);
  return flight.has_flown();
}

std::vector<std::string> mavlink_seeds() {
  using namespace mavlink;
  const Frame frame{kDrone, BatteryStatus{.percent = 80}};
  const std::string flight = join_fields({
      {kRawBytes, Codec().write(0, frame) + in_version_1(frame)},
      {kRawBytes, Codec(mavlink::Signer({}, 0)).write(0, frame)},
      {kWait, {15}},
      message_field(StatusText{.severity = 2, .text = {"Compass not healthy"}}),
      message_field(SysStatus{.battery_percent = 70}),
      {kWait, {120}},
      {kToggleAutopilot},
      message_field(CommandAck{.command = CommandLong::kSetMode, .result = CommandAck::kDenied}),
      message_field(HomePosition{470'003'000, 80'003'000, 488'000}),
      message_field(GlobalPosition{14'000, 470'003'100, 80'003'100, 491'000, 3'000, 100, 200}),
      message_field(ExtendedState{.landed_state = ExtendedState::kInAir}),
      {kWish, {3}},
      message_field(Heartbeat{4, 2, 3, Heartbeat::kArmed, Heartbeat::kActive}),
      {kToggleAutopilot},
      {kWait, {30}},
  });
  return {"A" + flight, "B" + flight};
}

}  // namespace

Target mavlink_target() {
  return {"mavlink", Target::Syntax::kFields, feed_mavlink, mavlink_seeds};
}

}  // namespace ergoswarm::fuzz
