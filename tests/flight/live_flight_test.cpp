// `ergoswarm run` against test autopilots, over real sockets and terminals, in real time.
#include <csignal>
#include <list>
#include <regex>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/tests/flight/rig/wired_autopilot.h"
#include "ergoswarm/tests/system/harness.h"
#include "ergoswarm/tests/system/recorded.h"

namespace ergoswarm {
namespace {

using Wire = WiredAutopilot::Wire;
using testing::HasSubstr;

// Drones of alternating makes, on a field of 40 m by 30.
class LiveAirfield {
 public:
  struct Options {
    std::vector<Wire> wires;
    double loss = 0;
    int duration_s = 1500;
    std::vector<std::string> flags;
    std::string passphrase;
  };

  explicit LiveAirfield(const Options& options) : launcher(command(options)) {}

  ~LiveAirfield() {
    if (testing::Test::HasFailure()) std::cerr << launcher.output();
  }

  [[nodiscard]] static Spot pad(size_t drone) { return {8 + 10.0 * drone, 6}; }
  [[nodiscard]] std::string folder() const { return scratch_ / "out"; }
  [[nodiscard]] WiredAutopilot& drone(size_t index) {
    return *std::next(drones_.begin(), static_cast<int>(index));
  }
  [[nodiscard]] Spot place(size_t index) {
    return to_local(earth_, drone(index).with(std::mem_fn(&TestAutopilot::place)));
  }
  [[nodiscard]] TestAutopilot::Mode mode(size_t index) {
    return drone(index).with(std::mem_fn(&TestAutopilot::mode));
  }

  [[nodiscard]] bool logs(const std::string& text, int times = 1) const {
    return eventually([&] {
      const std::string log = launcher.output();
      const std::regex pattern(text);
      return std::distance(std::sregex_iterator(log.begin(), log.end(), pattern), {}) >= times;
    });
  }

  [[nodiscard]] pid_t pid(const std::string& name) const {
    const std::string log = launcher.output();
    return std::stoi(log.substr(log.find("pid ", log.rfind(name + " started")) + 4));
  }

  /// Its exit status and its output.
  [[nodiscard]] std::pair<int, std::string> ergoswarm(const std::string& name,
                                                      std::vector<std::string> words) const {
    words.insert(words.begin(), {built("ergoswarm"), name, folder()});
    Program program(words);
    return {program.wait().value_or(-1), program.output()};
  }

 private:
  std::vector<std::string> command(const Options& options) {
    earth_.set_latitude_deg(-33.9);
    earth_.set_longitude_deg(151.2);
    std::vector<std::string> addresses;
    for (const Wire wire : options.wires) {
      const size_t index = drones_.size();
      TestAutopilot::Options drone{
          .make = index % 2 == 0 ? TestAutopilot::Make::kPx4 : TestAutopilot::Make::kArduCopter,
          .system = static_cast<std::uint8_t>(index + 1),
          .place = to_earth(earth_, pad(index)),
          .armable_after_s = 4,
          .landing_mps = 1.5};
      if (!options.passphrase.empty()) drone.key = mavlink::signing_key_from(options.passphrase);
      addresses.push_back(drones_.emplace_back(drone, wire, options.loss).address());
    }
    scratch_.write("key.txt", options.passphrase + "\r\n");
    const std::string mission =
        fmt::format(R"(duration: {}
area: {{size: [40, 30], origin: {{lat: -33.9, lon: 151.2}}}}
safety: {{clearance: 1.5}}
agents:
  - {{name: drone, count: {}, max_speed: 3, altitude: 3, altitude_step: 2, vehicle: {{mavlink: ['{}']{}}}}}
)",
                    options.duration_s, addresses.size(), fmt::join(addresses, "', '"),
                    options.passphrase.empty() ? "" : ", signing_key: key.txt");
    std::vector<std::string> words{built("ergoswarm"), "run",
                                   scratch_.write("mission.yaml", mission), "-o", folder()};
    words.insert(words.end(), options.flags.begin(), options.flags.end());
    return words;
  }

  ScratchFolder scratch_;
  v1::Georeference earth_;
  std::list<WiredAutopilot> drones_;

 public:
  Program launcher;
};

struct WholeMission {
  const char* name;
  Wire wire;
  double loss;
};

class LiveDrones : public testing::TestWithParam<WholeMission> {};

INSTANTIATE_TEST_SUITE_P(Over, LiveDrones,
                         testing::Values(WholeMission{"Udp", Wire::kUdpClient, 0},
                                         WholeMission{"Terminals", Wire::kTerminal, 0},
                                         WholeMission{"LossyUdp", Wire::kUdpClient, 0.2}),
                         [](const auto& test) { return test.param.name; });

TEST_P(LiveDrones, ThreeFlyAWholeMission) {
  LiveAirfield field(
      {.wires = std::vector(3, GetParam().wire), .loss = GetParam().loss, .duration_s = 36});
  ASSERT_TRUE(field.logs("started, pid", 3));
  const auto [status, report] = field.ergoswarm("send", {"takeoff", "--wait", "30"});
  ASSERT_EQ(status, 0) << report;
  EXPECT_THAT(report, HasSubstr("ok    layer    7 m above home"));
  ASSERT_TRUE(field.logs("return: the mission is over", 3));
  ASSERT_EQ(field.launcher.wait(), 0);

  const Recorded recorded = Recorded::read(field.folder());
  EXPECT_TRUE(recorded.complete);
  for (size_t drone = 0; drone < 3; ++drone) {
    const std::vector<v1::Telemetry>& rows = recorded.rows[drone];
    EXPECT_LT((Spot(rows.front().position(0), rows.front().position(1)) - field.pad(drone)).norm(),
              0.05);
    EXPECT_EQ(rows.front().mode(), v1::MODE_GROUND);
    EXPECT_EQ(rows.back().mode(), v1::MODE_COVER);
    EXPECT_NEAR(rows.back().time_s(), 36, 1e-9);
    EXPECT_NEAR(rows.back().height_m(), 3 + 2.0 * drone, 0.6);
    EXPECT_LT((field.place(drone) - field.pad(drone)).norm(), 1.5);
    field.drone(drone).with([](const TestAutopilot& autopilot) {
      EXPECT_FALSE(autopilot.is_armed());
      EXPECT_EQ(autopilot.takeoffs, 1);
      EXPECT_THAT(autopilot.offences, testing::IsEmpty());
    });
  }
}

TEST(LiveDrone, ARestartedAgentFindsItsAutopilotAndLeavesItAloneUntilTold) {
  LiveAirfield field({.wires = {Wire::kUdpServer, Wire::kTcpServer},
                      .flags = {"--auto-takeoff", "--restart"},
                      .passphrase = "open sesame"});
  ASSERT_TRUE(field.logs(" fly\n", 2));
  kill(field.pid("drone-1"), SIGKILL);
  kill(field.pid("drone-2"), SIGKILL);
  ASSERT_TRUE(field.logs("released: it is armed, and not by this agent", 2));
  EXPECT_THAT(field.ergoswarm("status", {}).second, HasSubstr("ALARM: it is armed"));
  ASSERT_EQ(field.ergoswarm("send", {"resume", "drone"}).first, 0);
  ASSERT_TRUE(field.logs(" fly\n", 4));

  // One is told to end, and the other loses its launcher.
  kill(field.pid("drone-1"), SIGTERM);
  EXPECT_TRUE(eventually([&] { return field.mode(0) == TestAutopilot::Mode::kLand; }));
  const pid_t orphan = field.pid("drone-2");
  field.launcher.signal(SIGKILL);
  EXPECT_TRUE(eventually([&] { return !is_alive(orphan); }));
  EXPECT_EQ(field.mode(1), TestAutopilot::Mode::kLand);
}

TEST(LiveDrone, ATakeoffIsRefusedUntilAllAreReadyAndAStopLandsThem) {
  LiveAirfield field({.wires = {Wire::kUdpClient, Wire::kUdpClient}});
  ASSERT_TRUE(field.logs(" ready \\(", 2));
  field.drone(1).with([](TestAutopilot& autopilot) { autopilot.faults.battery_percent = 20; });
  field.drone(1).reboot();
  ASSERT_TRUE(field.logs("preflight: battery: 20%"));
  const auto [status, output] = field.ergoswarm("send", {"takeoff"});
  EXPECT_EQ(status, 1);
  EXPECT_THAT(output, testing::AllOf(HasSubstr("FAIL  battery"),
                                     HasSubstr("nothing was sent: drone-2 is not ready")));

  ASSERT_EQ(field.ergoswarm("send", {"takeoff", "drone-1"}).first, 0);
  ASSERT_TRUE(field.logs("drone-1 fly\n"));
  const auto agents = nlohmann::json::parse(field.ergoswarm("status", {"--json"}).second)["agents"];
  EXPECT_EQ(agents[0]["vehicle"]["stage"], "fly");
  EXPECT_EQ(agents[1]["mode"], "ground");
  ASSERT_EQ(field.ergoswarm("send", {"stop"}).first, 0);
  EXPECT_EQ(field.launcher.wait(), 0);
  EXPECT_FALSE(field.drone(0).with(std::mem_fn(&TestAutopilot::is_armed)));
  EXPECT_EQ(
      field.drone(1).with([](const TestAutopilot& autopilot) { return autopilot.commands.size(); }),
      0);
}

TEST(LiveDrone, ARunThatLeavesOneInTheAirHasFailed) {
  LiveAirfield field({.wires = {Wire::kUdpClient}, .flags = {"--auto-takeoff"}});
  ASSERT_TRUE(field.logs("takeoff: arming"));
  kill(field.pid("drone-1"), SIGKILL);
  EXPECT_EQ(field.launcher.wait(), 1);
  EXPECT_THAT(field.launcher.output(),
              HasSubstr("drone-1 has no agent any more, and is not known to have landed"));
}

TEST(LiveDrone, ARunInWhichNothingFlewHasFailed) {
  LiveAirfield field({.wires = {Wire::kUdpClient}, .loss = 1, .duration_s = 1});
  EXPECT_EQ(field.launcher.wait(), 1);
  EXPECT_THAT(field.launcher.output(),
              testing::AllOf(HasSubstr("connect: no heartbeat"), HasSubstr("no vehicle took off")));

  LiveAirfield hurried({.wires = {Wire::kUdpClient}, .flags = {"--speedup", "2"}});
  EXPECT_EQ(hurried.launcher.wait(), 2);
  EXPECT_THAT(hurried.launcher.output(), HasSubstr("flies in real time"));
}

}  // namespace
}  // namespace ergoswarm
