#include <numbers>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/load/describe/describe_json.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/tests/released/version_1.h"

namespace ergoswarm {
namespace {

using nlohmann::json;
using std::numbers::pi;
using testing::DoubleNear;
using testing::ElementsAre;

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

}  // namespace
}  // namespace ergoswarm
