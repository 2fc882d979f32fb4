// Opens what release 0.1.0 wrote. If one of these fails, mend the reader and not the file.
#include <fstream>
#include <numbers>
#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <zmq.hpp>

#include "ergoswarm/agent/host/hosted_agent.h"
#include "ergoswarm/agent/node/agent_bundle.h"
#include "ergoswarm/agent/node/body/detector_link.h"
#include "ergoswarm/agent/node/disk/agent_storage.h"
#include "ergoswarm/agent/node/disk/checkpoint_file.h"
#include "ergoswarm/agent/vehicle/real/bridge_craft.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/deploy/local/reserved_port.h"
#include "ergoswarm/deploy/remote/hosted_run.h"
#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/gateway/state_file.h"
#include "ergoswarm/mission/load/describe/describe_json.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/sim/experiments/sweep/folder.h"
#include "ergoswarm/tests/system/harness.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using std::numbers::pi;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;
using Verdict = OrderBook::Verdict;

fs::path released(const fs::path& name) {
  return fs::path(ERGOSWARM_SOURCE_DIR) / "tests/released/v1" / name;
}

std::string bytes_of(const fs::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

// Some readers write too, and git keeps no file's mode.
class Copy : public ScratchFolder {
 public:
  explicit Copy(const fs::path& folder) {
    fs::copy(released(folder), path(), fs::copy_options::recursive);
    for (const fs::path& file : fs::recursive_directory_iterator(path()))
      fs::permissions(file, fs::perms::owner_all);
  }
};

// Later releases may add fields, and reword sentences.
void expect_all_of(const json& then, const json& now) {
  const json leaves = then.flatten();
  ASSERT_GT(leaves.size(), 10);
  for (const auto& [place, was] : leaves.items()) {
    const json::json_pointer pointer(place);
    ASSERT_TRUE(now.contains(pointer)) << place;
    if (was.is_number_float()) {
      const double value = was;
      EXPECT_NEAR(now[pointer].get<double>(), value, 1e-9 + 1e-6 * std::abs(value)) << place;
    } else if (was.dump().find(' ') == std::string::npos) {
      EXPECT_EQ(now[pointer], then[pointer]) << place;
    }
  }
}

// As its author wrote it, and as a run resolved it.
class Version1Mission : public testing::TestWithParam<std::string> {
 protected:
  static v1::Mission load(const std::string& name) {
    return load_mission(released("missions") / (name + GetParam()),
                        {.purpose = Overrides::Purpose::kEither})
        .mission;
  }
};

INSTANTIATE_TEST_SUITE_P(, Version1Mission, testing::Values(".yaml", ".resolved.yaml"),
                         [](const auto& form) { return form.index == 0 ? "Written" : "Resolved"; });

TEST_P(Version1Mission, HasItsAreaAndTarget) {
  const v1::Mission mission = load("ridge");
  EXPECT_EQ(mission.seed(), UINT64_MAX);
  EXPECT_EQ(last_step(mission), 3000);
  EXPECT_THAT(mission.area().upper(), ElementsAre(400, 300));
  const json figures = json::parse(describe_mission_json(mission));
  EXPECT_NEAR(figures["area_m2"], 400 * 300 - pi * 20 * 20 - 40 * 40 / 2.0, 2);

  const auto& target = mission.target();
  ASSERT_EQ(target.size(), 5);
  EXPECT_EQ(target[0].weight(), 2);
  EXPECT_THAT(target[0].gaussian().covariance(), ElementsAre(400, 0, 0, 100));
  EXPECT_THAT(target[1].gaussian().mean(), ElementsAre(DoubleNear(301, 1), DoubleNear(200, 1)));
  EXPECT_THAT(target[1].gaussian().covariance(), ElementsAre(900, 300, 300, 400));
  EXPECT_TRUE(target[2].has_uniform());
  EXPECT_THAT(target[3].grid().cells(), ElementsAre(3, 2));
  EXPECT_THAT(target[3].grid().values(), ElementsAre(0, 1, 0, 0, 2, 4));
  EXPECT_THAT(target[4].samples().coordinates(), ElementsAre(120, 250, 130, 240));
}

TEST_P(Version1Mission, HasItsTeam) {
  const v1::Mission mission = load("ridge");
  ASSERT_EQ(mission.agents_size(), 5);
  const v1::Member& scout = mission.agents(1);
  EXPECT_EQ(scout.name(), "scout-2");
  EXPECT_EQ(scout.dynamics(), "double_integrator");
  EXPECT_THAT(scout.max_accel_mps2(), ElementsAre(3, 2));
  EXPECT_THAT(scout.start(), ElementsAre(220, 40));
  EXPECT_THAT((std::array{scout.max_speed_mps(), scout.altitude_m(), scout.position_noise_m(),
                          scout.sensor().radius_m(), scout.sensor().detection()}),
              ElementsAre(10, 30, 0.25, 15, 0.9));
  const v1::Battery& battery = scout.battery();
  EXPECT_THAT((std::array{battery.endurance_s(), battery.recharge_s(), battery.reserve(),
                          battery.idle(), battery.charge()}),
              ElementsAre(900, 300, 0.2, 0.5, 0.8));
  EXPECT_EQ(mission.agents(2).max_turn_rate_radps(), 0.6);
  EXPECT_NEAR(std::sin(mission.agents(2).heading_rad()), -1, 1e-9);
  EXPECT_NEAR(std::cos(mission.agents(3).heading_rad()), 1, 1e-9);

  const v1::Planner& planner = mission.planner();
  EXPECT_EQ(planner.method(), "smc");
  EXPECT_THAT(planner.modes(), ElementsAre(4, 3));
  EXPECT_EQ(planner.horizon_s(), 20);
  EXPECT_EQ(planner.iterations(), 15);

  ASSERT_EQ(mission.hosts_size(), 2);
  EXPECT_EQ(mission.hosts(0).ssh(), "pi@rover-1.example.org");
  EXPECT_EQ(mission.hosts(0).port(), 7400);
  EXPECT_EQ(mission.hosts(1).address(), "2001:db8::7");
  EXPECT_EQ(mission.hosts(1).program(), "bin/ergoswarm-agent");
  EXPECT_THAT(mission.hosts(1).agents(), testing::UnorderedElementsAre(0, 2));
}

TEST_P(Version1Mission, HasItsLinkAndItsWorld) {
  const v1::Mission mission = load("ridge");
  const v1::Comms& comms = mission.comms();
  EXPECT_EQ(comms.scheme(), "range_limited");
  EXPECT_THAT((std::array{comms.range_m(), comms.period_s(), comms.bandwidth_bytes_per_s(),
                          comms.patience_s(), comms.loss(), comms.latency_s(), comms.jitter_s(),
                          comms.reorder(), comms.duplicate(), comms.burst().mean_good_s(),
                          comms.burst().mean_bad_s(), comms.burst().loss()}),
              ElementsAre(120, 2, 8000, 30, 0.2, 0.3, 0.1, 0.01, 0.02, 30, 5, 0.9));
  ASSERT_EQ(comms.one_way_size(), 1);
  EXPECT_THAT(comms.one_way(0).from(), ElementsAre(2));
  ASSERT_EQ(comms.jammed_size(), 2);
  EXPECT_EQ(comms.jammed(0).circle().radius_m(), 30);
  EXPECT_THAT(comms.jammed(1).polygon().x(), ElementsAre(400, 340, 400));

  const v1::Safety& safety = mission.safety();
  const v1::Wind& wind = mission.wind();
  EXPECT_THAT((std::array{safety.separation_m(), safety.clearance_m(), safety.timeout_s(),
                          wind.east_mps(), wind.north_mps(), wind.gust_mps()}),
              ElementsAre(5, 1, 8, 2, -1, 0.5));
  ASSERT_EQ(mission.stations_size(), 2);
  EXPECT_EQ(mission.stations(0).slots(), 2);
  EXPECT_EQ(mission.stations(0).rate(), 1.5);
  EXPECT_THAT(mission.stations(1).route(), ElementsAre(250, 250, 350, 250));
  EXPECT_EQ(mission.stations(1).speed_mps(), 1);
}

TEST_P(Version1Mission, HasItsCoordinatorAndEvents) {
  const v1::Mission mission = load("ridge");
  EXPECT_TRUE(mission.coordinator().recharge());
  EXPECT_EQ(mission.coordinator().min_active(), 2);
  const auto& bands = mission.coordinator().bands();
  ASSERT_EQ(bands.size(), 3);
  // A level is 255 times the root of a weight. Waves of 800 and 600 m are longer than 500 m.
  const auto levels = [](const v1::Band& band) {
    return std::vector<std::uint8_t>(band.levels().begin(), band.levels().end());
  };
  EXPECT_THAT(levels(bands[0]), ElementsAre(255, 255, 51, 51, 255, 51, 51, 51, 51, 51, 51, 51));
  EXPECT_THAT(bands[1].agents(), ElementsAre(0, 1));
  EXPECT_THAT(levels(bands[2]), ElementsAre(255, 255, 255, 255, 128, 128, 128, 128, 0, 0, 0, 0));

  const auto& events = mission.events();
  ASSERT_EQ(events.size(), 17);
  const auto said = [&](int event) { return events[event].send().instruction(); };
  EXPECT_EQ(events[0].join(), 4);
  EXPECT_EQ(events[1].kill(), 1);
  EXPECT_EQ(events[2].restart(), 1);
  EXPECT_FALSE(is_coordinated(mission, step_at(mission, 165)));
  EXPECT_TRUE(is_coordinated(mission, step_at(mission, 175)));
  const auto& sides = events[5].partition().side();
  ASSERT_EQ(sides.size(), 5);
  EXPECT_THAT(sides, ElementsAre(sides[1], testing::Ne(sides[2]), testing::Ne(sides[3]), sides[4],
                                 testing::Ne(sides[0])));
  EXPECT_TRUE(events[6].has_heal());
  EXPECT_EQ(said(7).conduct(), v1::Instruction::CONDUCT_PAUSE);
  EXPECT_EQ(said(7).agent(), 3);
  EXPECT_THAT(events[7].send().via(), ElementsAre(0));
  EXPECT_EQ(said(9).target().layers_size(), 1);
  EXPECT_TRUE(said(10).has_target() && said(10).target().layers().empty());
  EXPECT_EQ(said(11).keep_outs().free_size(), 1);
  EXPECT_TRUE(said(13).keep_outs().as_in_mission());
  EXPECT_EQ(said(14).conduct(), v1::Instruction::CONDUCT_RECALL);
  EXPECT_EQ(said(15).lift(), v1::Instruction::LIFT_LAND);
  EXPECT_EQ(said(16).conduct(), v1::Instruction::CONDUCT_STOP);
}

TEST_P(Version1Mission, HasItsSearchAndRealVehicles) {
  const v1::Mission rafts = load("rafts");
  EXPECT_EQ(rafts.planner().source(), v1::Planner::SOURCE_EXPONENTIAL);
  const v1::Search& search = rafts.search();
  EXPECT_THAT(search.drift().east_mps(), ElementsAre(testing::FloatEq(0.1 + 0.05 * 2)));
  EXPECT_EQ(search.spread_m2ps(), 0.5);
  EXPECT_EQ(search.stale_s(), 600);
  EXPECT_THAT(search.hidden_at(), ElementsAre(300, 200, 400, 100));

  ASSERT_EQ(rafts.agents_size(), 2);
  EXPECT_EQ(rafts.agents(0).vehicle().port().kind(), v1::Vehicle::Port::KIND_UDP_IN);
  EXPECT_EQ(rafts.agents(1).sensor().detector().number(), 7701);
  const v1::Vehicle& drone = rafts.agents(1).vehicle();
  EXPECT_EQ(drone.port().number(), 921600);
  EXPECT_TRUE(drone.port().has_flow_control());
  EXPECT_EQ(drone.system(), 4);
  EXPECT_EQ(drone.signing_key_file(), "/etc/ergoswarm/mavlink.key");
  EXPECT_EQ(drone.team_timeout_s(), 120);
  EXPECT_EQ(drone.operator_timeout_s(), 300);

  const v1::Search::Localisation localise = load("beacon").search().localise();
  EXPECT_EQ(localise.readings(), v1::Search::Localisation::KIND_BEARING);
  EXPECT_THAT((std::array{localise.false_alarm(), localise.noise_rad(), localise.interval_s()}),
              ElementsAre(0.1, DoubleNear(pi / 4, 1e-12), 2));
}

TEST_P(Version1Mission, HasItsOfflinePlan) {
  const v1::Mission mission = load("tour");
  EXPECT_THAT(mission.agents(0).goal(), ElementsAre(35, 25, 2));
  const v1::PlanSettings& plan = mission.plan();
  EXPECT_EQ(plan.optimiser(), "nlp");
  EXPECT_EQ(plan.minimise(), v1::PlanSettings::AIM_ENERGY);
  EXPECT_THAT((std::array{plan.steps(), plan.iterations(), plan.starts(), plan.candidates(),
                          plan.waypoints()}),
              ElementsAre(30, 5000, 2, 1, 20));
  EXPECT_THAT(
      (std::array{plan.bound(), plan.bandwidth_m(), plan.barrier_rate(), plan.disturbance_m()}),
      ElementsAre(0.05, 3, 0.4, 0.5));
}

TEST_P(Version1Mission, HasItsMapsAndLearnedBands) {
  const v1::Mission mission = load("farm/farm");
  const json figures = json::parse(describe_mission_json(mission));
  EXPECT_NEAR(figures["area_m2"], 200 * 100 - 20 * 10, 1e-6);
  // The raster's south-east quarter, the two sightings and the two beds, by their weights.
  EXPECT_NEAR(figures["target_centroid"]["x"], (2 * 150 + 130 + 50) / 4.0, 0.5);
  EXPECT_NEAR(figures["target_centroid"]["y"], (2 * 25 + 45 + 20) / 4.0, 0.5);

  const auto& bands = mission.coordinator().bands();
  ASSERT_EQ(bands.size(), 2);
  EXPECT_THAT(bands[1].agents(), ElementsAre(1, 2));
  EXPECT_THAT(std::vector<std::uint8_t>(bands[1].levels().begin(), bands[1].levels().end()),
              ElementsAre(101, 101, 172, 218, 172, 185, 212, 236, 244, 246, 251, 255));
}

TEST(Version1Missions, ThatWereFlownAgreeWithTheirBundles) {
  for (const std::string name : {"patrol", "yard"}) {
    const v1::Mission now = load_mission(released(name) / (name + ".yaml")).mission;
    const v1::Mission then = read_operator_bundle(released(name)).mission();
    expect_all_of(json::parse(describe_mission_json(then)),
                  json::parse(describe_mission_json(now)));
    EXPECT_EQ(now.agents(0).vehicle().bridge().number(), name == "yard" ? 7600 : 0);
  }
}

TEST(Version1Keys, GiveEachBundleTheCredentialsThatItHas) {
  const Keyring keyring = read_keyring(Copy("patrol").path());
  EXPECT_TRUE(keyring.is_revoked("lost"));
  EXPECT_EQ(keyring.role_of("screen"), v1::Trust::ROLE_OBSERVER);
  EXPECT_EQ(keyring.role_of("coordinator"), v1::Trust::ROLE_COORDINATOR);
  for (const auto& [holder, file] : {std::pair{"operator", "operator.bundle"},
                                     {"coordinator", "coordinator.bundle"},
                                     {"the ground", "ground.bundle"},
                                     {"screen", "screen.bundle"},
                                     {"scout-1", "agent/bundle"}}) {
    SCOPED_TRACE(holder);
    const v1::Bundle bundle = read_bundle(released("patrol") / file);
    EXPECT_EQ(Scenario(bundle.mission()).team_size(), 3);
    ASSERT_FALSE(bundle.addresses().empty());
    EXPECT_EQ(bundle.addresses().rbegin()->port(), 7404);
    EXPECT_TRUE(is_bundle_of(bundle, holder));
    const auto keys = [](const v1::Credentials& of) {
      return std::array{of.secret_key(), of.order_key(), of.signing_key(), of.advice_key(),
                        of.advice_signing_key()};
    };
    EXPECT_EQ(keys(bundle.credentials()), keys(keyring.credentials(holder)));
  }
}

// A swarm's frames, as one of its members or its operator would take them.
class Swarm {
 public:
  Swarm(const fs::path& folder, const fs::path& bundle_file)
      : frames_(released(folder) / "frames"),
        bundle_(read_bundle(released(folder) / bundle_file)) {}

  [[nodiscard]] const v1::Bundle& bundle() const { return bundle_; }
  [[nodiscard]] const Scenario& scenario() const { return scenario_; }

  [[nodiscard]] v1::Envelope frame(const std::string& name) const {
    const auto envelope = unseal(bytes_of(frames_ / (name + ".bin")), bundle_.swarm_id());
    if (!envelope) throw std::runtime_error("the frame was dropped: " + name);
    return *envelope;
  }

 private:
  fs::path frames_;
  v1::Bundle bundle_;
  Scenario scenario_{bundle_.mission()};
};

// scout-1, started again from its folder. The frames that it is given came later.
class Version1Agent : public testing::Test, protected Swarm {
 protected:
  Version1Agent() : Swarm("patrol", "agent/bundle") {}

  [[nodiscard]] v1::Checkpoint stored() {
    return AgentStorage(bundle(),
                        {.state_folder = folder_ / "life-0", .orders_folder = folder_.path()}, 1,
                        [this](const std::string& line) { log_.push_back(line); })
        .found();
  }

  // The bundle's own place and charge, which are those of an earlier restart, would win.
  [[nodiscard]] Incarnation::Outset outset() {
    v1::Bundle placeless = bundle();
    placeless.clear_position();
    placeless.clear_battery();
    return first_outset(scenario(), placeless, stored());
  }

  [[nodiscard]] Agent& agent() { return incarnation_.agent(); }

  v1::Telemetry first_row() {
    std::ignore = incarnation_.think(outset_.step, {}, {});
    return incarnation_.telemetry(outset_.step, /*with_status=*/false);
  }

  Copy folder_{"patrol/agent"};
  std::vector<std::string> log_;
  Incarnation::Outset outset_ = outset();
  Incarnation incarnation_{scenario(), bundle(), outset_, nullptr, {}};
};

TEST_F(Version1Agent, ResumesWithItsPlaceChargeLedgerAndOrders) {
  check_agent_fields(bundle());
  EXPECT_NEAR(first_outset(scenario(), bundle(), {}).state.position.x(), 51.857, 1e-3);
  EXPECT_THAT(log_, IsEmpty());
  EXPECT_EQ(time_of(bundle().mission(), outset_.step), 28);
  EXPECT_NEAR(agent().ledger().covered_s(0), 4.5, 1e-3);
  EXPECT_NEAR(agent().ledger().covered_s(2), 21, 1e-3);
  EXPECT_EQ(agent().ledger().streams(2).size(), 2);
  EXPECT_EQ(stored().peers_size(), 2);
  EXPECT_NE(agent().orders().newest(v1::Instruction::kTrust), nullptr);

  const v1::Telemetry row = first_row();
  EXPECT_THAT(row.position(), ElementsAre(DoubleNear(72.742, 1e-3), DoubleNear(25.495, 1e-3)));
  EXPECT_NEAR(row.battery(), 0.971, 1e-3);
  EXPECT_EQ(row.target_version(), 40373931);
  EXPECT_EQ(row.keep_outs_version(), 40377957);
}

TEST_F(Version1Agent, MergesATeammatesRecordsAndHearsItsDispatch) {
  const v1::Broadcast broadcast = frame("broadcast").broadcast();
  const BulletinPtr bulletin = read_bulletin(record_rules(scenario()), broadcast.bulletin());
  ASSERT_NE(bulletin, nullptr);
  agent().hear(step_at(bundle().mission(), broadcast.clock_s()), *bulletin);
  EXPECT_NEAR(agent().ledger().covered_s(2), 27, 1e-3);
  EXPECT_TRUE(is_position(broadcast.origin(), bundle().mission()));
  EXPECT_THAT(broadcast.beacon().position(), testing::ElementsAreArray(broadcast.origin()));

  const v1::Broadcast relay = frame("dispatch").broadcast();
  agent().hear(step_at(bundle().mission(), relay.clock_s()), relay.agent(), relay.dispatch());
  EXPECT_EQ(agent().orders().conduct_of(0), v1::Instruction::CONDUCT_PAUSE);
}

TEST_F(Version1Agent, ObeysASignedOrder) {
  const v1::Inquiry inquiry = frame("order").inquiry();
  ASSERT_EQ(inquiry.orders_size(), 1);
  EXPECT_EQ(agent().take(outset_.step, inquiry.orders(0)), Verdict::kNew);
  EXPECT_EQ(first_row().conduct(), v1::Instruction::CONDUCT_PAUSE);
}

TEST_F(Version1Agent, FollowsSignedAdvice) {
  v1::Dispatch dispatch;
  *dispatch.mutable_advice() = frame("advice").inquiry().advice();
  EXPECT_EQ(agent().hear(outset_.step, scenario().team_size(), dispatch), Verdict::kNew);
  EXPECT_EQ(first_row().advice_version(), 65993864);
}

TEST_F(Version1Agent, StartsWithoutFilesOfALaterVersionAndSaysSo) {
  v1::Checkpoint later = stored();
  later.set_format_version(v1::FORMAT_VERSION + 1);
  for (const char* name : {"life-0/checkpoint", "orders"})
    folder_.write(name, checkpoint_bytes(later));
  EXPECT_FALSE(stored().has_memory());
  EXPECT_THAT(log_, ElementsAre(HasSubstr("later version"), HasSubstr("later version")));
}

TEST(Version1Frames, OfTheTeamAndTheStationsSayWhatTheyDid) {
  const Swarm swarm("patrol", "operator.bundle");
  const v1::Mission& mission = swarm.bundle().mission();
  EXPECT_EQ(swarm.frame("hello").hello().address().port(), 7402);
  EXPECT_EQ(swarm.frame("directory").directory().addresses_size(), 2);

  const v1::Telemetry row = swarm.frame("telemetry").telemetry();
  EXPECT_TRUE(is_sound(row, mission));
  EXPECT_EQ(row.mode(), v1::MODE_CHARGE);
  EXPECT_EQ(row.status().view_size(), 4 * 3);

  const v1::Report report = swarm.frame("report").report();
  EXPECT_TRUE(is_sound(report.telemetry(), mission));
  EXPECT_EQ(report.links_size(), 3);
  EXPECT_EQ(report.receipts_size(), 4);

  EXPECT_EQ(swarm.frame("dockmaster").inquiry().dockmaster().process(),
            report.dockmaster().process());
  EXPECT_EQ(swarm.frame("dock_request").dock_request().time_s(), 28.5);
  EXPECT_EQ(swarm.frame("dock_permit").dock_permit().until_s(), 84);
}

TEST(Version1Frames, OfTheGroundCarryRecordsAndFinds) {
  const Swarm swarm("yard", "operator.bundle");
  const RecordRules rules = record_rules(swarm.scenario());
  const v1::Visit visit = swarm.frame("visit").visit();
  EXPECT_TRUE(is_position(visit.position(), swarm.bundle().mission()));
  for (const v1::Bulletin& message : {visit.bulletin(), swarm.frame("marks").marks()}) {
    const BulletinPtr bulletin = read_bulletin(rules, message);
    ASSERT_NE(bulletin, nullptr);
    Agent ghost(swarm.scenario(), {1, 1}, 0);
    ghost.hear(last_step(swarm.bundle().mission()), *bulletin);
    const Ledger::Entry* rover = ghost.ledger().latest(0);
    ASSERT_NE(rover, nullptr);
    const std::vector<v1::Find>& finds = rover->record->standing.findings.finds;
    ASSERT_EQ(finds.size(), 1);
    EXPECT_THAT((std::array{finds[0].x(), finds[0].y()}), ElementsAre(4, 5));
  }
}

TEST(Version1Bridge, IsUnderstoodAndGetsTheCommandsThatItKnows) {
  const Swarm swarm("yard", "operator.bundle");
  BridgeCraft craft(swarm.scenario(), 0);
  const std::string state = bytes_of(released("yard/frames/bridge_state.bin"));
  ASSERT_TRUE(craft.receive(0, state));
  const Craft::Sight sight = craft.sight(0);
  ASSERT_TRUE(sight.has_fresh_fix(0));
  EXPECT_EQ(sight.fix.value_or(Craft::Fix{}).state.position, Point(3, 4, 0));
  EXPECT_NEAR(sight.battery.value_or(0), 0.99983, 1e-5);

  v1::BridgeCommand then;
  ASSERT_TRUE(then.ParseFromString(bytes_of(released("yard/frames/bridge_command.bin"))));
  ASSERT_EQ(then.velocity_size(), 2);
  craft.steer(0, Point(then.velocity(0), then.velocity(1), 0));
  v1::BridgeCommand now;
  ASSERT_TRUE(now.ParseFromString(craft.take_outgoing().at(0)));
  EXPECT_EQ(now.format_version(), then.format_version());
  EXPECT_THAT(now.velocity(), testing::ElementsAreArray(then.velocity()));
}

TEST(Version1Detector, IsHeardAndALaterOneIsNot) {
  v1::Mission mission = read_bundle(released("yard/operator.bundle")).mission();
  const ReservedPort port;
  mission.mutable_agents(0)->mutable_sensor()->mutable_detector()->set_number(port.endpoint().port);
  EventLoop loop;
  std::vector<std::string> log;
  DetectorLink link(loop, mission, 0, [&](const std::string& line) { log.push_back(line); });

  const std::string frame = bytes_of(released("yard/frames/detection.bin"));
  v1::Detection later;
  later.set_format_version(v1::FORMAT_VERSION + 1);
  zmq::context_t context;
  zmq::socket_t detector(context, zmq::socket_type::dealer);
  detector.set(zmq::sockopt::linger, 0);
  detector.connect("tcp://" + port.endpoint().text());
  ASSERT_TRUE(detector.send(zmq::buffer(later.SerializeAsString())));
  ASSERT_TRUE(detector.send(zmq::buffer(frame)));

  std::vector<v1::Detection> heard;
  ASSERT_TRUE(eventually(loop, [&] { return !heard.empty() || !(heard = link.take()).empty(); }));
  ASSERT_EQ(heard.size(), 1);
  EXPECT_THAT(heard[0].position(), ElementsAre(4, 5));
  EXPECT_FLOAT_EQ(heard[0].confidence(), 0.9F);
  EXPECT_THAT(log, ElementsAre(HasSubstr("format_version")));
}

TEST(Version1Recording, GivesTheSummaryThatItGave) {
  for (const auto& [name, metric] :
       {std::pair{"patrol", 0.65039}, {"yard", 0.64061}, {"tour", 0.069727}}) {
    SCOPED_TRACE(name);
    const ScratchFolder folder;
    fs::copy(released(name) / kRecordingFile, folder.path());
    const RunSummary summary = write_report(folder.path());
    EXPECT_TRUE(summary.complete);
    EXPECT_EQ(summary.skipped_entries, 0);
    EXPECT_NEAR(summary.ergodic_metric.value_or(0), metric, 1e-4 * metric);
    expect_all_of(json::parse(bytes_of(released(name) / kSummaryFile)),
                  json::parse(folder.read(kSummaryFile)));
  }
}

// Of two values of a field, a parser keeps the last.
template <typename Message>
void make_later(const fs::path& file) {
  Message later;
  later.set_format_version(v1::FORMAT_VERSION + 1);
  std::ofstream(file, std::ios::binary | std::ios::app) << later.SerializeAsString();
}

TEST(Version1HostedRun, CanBeTakenOverAndALaterOneIsRefused) {
  const Copy folder("patrol");
  const HostedRun run = HostedRun::read(folder.path());
  EXPECT_EQ(run.operator_bundle.mission().name(), "patrol");
  EXPECT_EQ(run.state.cursors_size(), 3);
  EXPECT_TRUE(run.state.restart_crashed());

  make_later<v1::HostedRun>(folder / kHostedRunFile);
  EXPECT_THAT([&] { return HostedRun::read(folder.path()); },
              ThrowsMessage<BadInput>(HasSubstr("use a later ergoswarm")));
}

TEST(Version1AgentFolder, GivesUpItsRowsAndDiaryAndALaterOneIsRefused) {
  const Copy copy("patrol/agent");
  const AgentFolder folder{copy.path()};
  const v1::AgentNews news = HostedAgent(folder).report({});
  EXPECT_EQ(news.stage(), v1::AgentNews::STAGE_OVER);
  EXPECT_EQ(std::ranges::count_if(news.entries(), &v1::RecordingEntry::has_telemetry), 58);
  EXPECT_EQ(std::ranges::count_if(news.entries(), &v1::RecordingEntry::has_order), 3);
  EXPECT_THAT(news.diary(),
              testing::Contains(testing::Property(&v1::DiaryEntry::text, HasSubstr("signal 9"))));

  make_later<v1::Custody>(folder.custody());
  EXPECT_THAT([&] { return HostedAgent(folder).has_more(); },
              ThrowsMessage<std::runtime_error>(HasSubstr("use a later ergoswarm")));
}

TEST(Version1Gateway, KeepsItsTokensAndPaintingAndALaterOneIsRefused) {
  const Copy folder("patrol");
  const v1::Bundle bundle = read_operator_bundle(folder.path());
  const fs::path file = folder / kGatewayStateFile;
  const v1::GatewayState state = StateFile(file, bundle).state();
  EXPECT_EQ(state.control_token(), "424d7415cae89f494adb2108d0c5b07f");
  EXPECT_EQ(state.target_version(), 40373931);
  EXPECT_EQ(keep_outs_in(state.sketch()).size(), 1);
  const std::vector<const v1::Mark*> strokes = strokes_in(state.sketch());
  ASSERT_EQ(strokes.size(), 1);
  EXPECT_THAT(strokes[0]->stroke().points().x(), ElementsAre(80, 100));

  make_later<v1::GatewayState>(file);
  EXPECT_THAT([&] { return StateFile(file, bundle).state(); },
              ThrowsMessage<BadInput>(HasSubstr("a later version")));
}

TEST(Version1Sweep, GivesTheTableThatItGave) {
  const Copy folder("sweep");
  const SweepFolder sweep = SweepFolder::open(folder.path());
  EXPECT_THAT(sweep.plan().variations, ElementsAre(Variation{"comms.loss", {"0", "0.5"}}));
  const SweepResults results = sweep.write_tables();
  EXPECT_EQ(results.size(), 2);
  EXPECT_THAT(folder.read(kSweepTableFile), HasSubstr(",0.07529857590239895,"));
}

}  // namespace
}  // namespace ergoswarm
