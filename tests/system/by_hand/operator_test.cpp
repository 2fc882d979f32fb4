#include <csignal>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/model/orders/order_version.h"
#include "ergoswarm/tests/system/by_hand/hand_swarm.h"

namespace ergoswarm {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class Operating : public testing::Test {
 protected:
  void send(const std::vector<std::string>& arguments, const std::string& expected) {
    const Finished sent = swarm.operate("send", arguments);
    EXPECT_EQ(sent.status, 0) << sent.output;
    EXPECT_THAT(sent.output, HasSubstr(expected));
  }

  [[nodiscard]] bool reach(const std::vector<v1::Mode>& modes) {
    return swarm.shows([&] {
      std::uint32_t agent = 0;
      return std::ranges::all_of(modes,
                                 [&](v1::Mode mode) { return swarm.row(agent++).mode() == mode; });
    });
  }

  HandSwarm swarm{{.agents = 3}};
};

TEST_F(Operating, SendPausesResumesRecallsAndStops) {
  using enum v1::Mode;
  const std::vector<Program*> team = swarm.start_all();
  ASSERT_TRUE(swarm.share_records());

  send({"pause", "--wait", "60"}, "pause all: held by all 3");
  ASSERT_TRUE(reach({MODE_PAUSE, MODE_PAUSE, MODE_PAUSE}));
  send({"resume", "scout-1", "scout-3", "--wait", "60"}, "resume scout-3: held by");
  ASSERT_TRUE(reach({MODE_COVER, MODE_PAUSE, MODE_COVER}));
  send({"recall", "scout", "--via", "scout-2"}, "recall scout-1");
  ASSERT_TRUE(reach({MODE_HOME, MODE_HOME, MODE_HOME}));
  EXPECT_NEAR(swarm.row(0).position(0), swarm.mission.agents(0).start(0), 1);

  send({"stop", "--via", "scout-1"}, "stop all");
  for (Program* agent : team) EXPECT_EQ(agent->wait(), 0);
}

TEST_F(Operating, AnAgentThatJoinsLaterGetsTheTargetAndKeepOutsFromItsTeammates) {
  swarm.start(0);
  swarm.start(1);
  ASSERT_TRUE(swarm.share_records({0, 1}));
  send({"keep-outs", "[{polygon: [[0, 0], [50, 0], [50, 100], [0, 100]]}]"}, "leave 5000 m2");
  const Finished sent = swarm.operate(
      "send", {"target", "[{gaussian: {mean: [80, 20], sigma: 3}}]", "--wait", "0.5"});
  EXPECT_EQ(sent.status, 1);
  EXPECT_THAT(sent.output, HasSubstr("not by scout-3"));

  swarm.start(2);
  EXPECT_TRUE(swarm.shows([&] {
    const v1::Telemetry& row = swarm.row(2);
    return row.target_version() != 0 && row.keep_outs_version() != 0 &&
           std::hypot(row.position(0) - 80, row.position(1) - 20) < 8;
  }));
  EXPECT_EQ(lines_with(swarm.operate("status").output, "held by all 3"), 2);

  const Finished refused =
      swarm.operate("send", {"target", "{gaussian: {mean: [9, 9], sigma: 1}}"});
  EXPECT_EQ(refused.status, 2) << "all of that target is in the new keep-out\n" << refused.output;
}

TEST_F(Operating, StatusGivesModesLinksAndCountsAsATableAndAsJson) {
  const std::vector<Program*> team = swarm.start_all();
  ASSERT_TRUE(swarm.share_records());
  team[2]->signal(SIGKILL);
  send({"pause", "scout-2"}, "pause scout-2");
  ASSERT_TRUE(swarm.shows([&] { return swarm.view(0, 2).processes() == 0; }));

  const Finished table = swarm.operate("status");
  EXPECT_EQ(table.status, 0);
  EXPECT_THAT(table.output, ContainsRegex("scout-1 [^\n]* cover +- +1/2 +[0-9.]+ s .scout-3."));
  EXPECT_THAT(table.output, ContainsRegex("scout-3 [^\n]* silent [^\n]*news of it is"));
  EXPECT_THAT(table.output, HasSubstr("pause scout-2: held by 2 of 3, not by scout-3"));

  const nlohmann::json json = nlohmann::json::parse(swarm.operate("status", {"--json"}).output);
  const nlohmann::json& second = json["agents"][1];
  EXPECT_EQ(second["mode"], "pause");
  EXPECT_TRUE(second["battery"].is_null() && second["missed_ticks"].is_number());
  EXPECT_LT(second["links"][0]["age_s"], second["links"][2]["age_s"]);
  EXPECT_EQ(json["agents"][2]["answers"], false);
  EXPECT_EQ(json["commands"][0]["not_held_by"], nlohmann::json({"scout-3"}));
}

TEST_F(Operating, WatchPrintsALineOfJsonEachTimeAndEndsWithItsReader) {
  swarm.start_all();
  write_bundle(swarm.folder / "my.bundle", swarm.plan.bundle_for(kOperatorName));
  Program watch({"/bin/sh", "-c", R"("$0" status "$1" --watch --json | head -n 3)",
                 built("ergoswarm"), swarm.folder / "my.bundle"});
  EXPECT_EQ(watch.wait(), 0);
  EXPECT_EQ(lines_with(watch.output(), R"({"format_version":1,)"), 3);
}

TEST_F(Operating, ARefusedKeyIsNamedAsTheCause) {
  swarm.start_all();
  ASSERT_TRUE(swarm.share_records());
  swarm.plan.keyring.secret_keys.at(std::string(kOperatorName)) = new_secret_key();
  const Finished sent = swarm.operate("send", {"pause"});
  EXPECT_EQ(sent.status, 1);
  EXPECT_THAT(sent.output, HasSubstr("nothing was sent: no agent answers; of scout-1, it refuses"));
}

TEST_F(Operating, BadInputIsNamedBeforeTheSwarmIsLookedFor) {
  const auto expect_refusal = [&](const std::vector<std::string>& arguments, const char* message) {
    const Finished sent = swarm.operate("send", arguments);
    EXPECT_EQ(sent.status, 2) << message;
    EXPECT_THAT(sent.output, HasSubstr(message));
  };
  expect_refusal({"puase"}, "did you mean pause?");
  expect_refusal({"pause", "scuot-1"}, "did you mean scout-1?");
  expect_refusal({"pause", "--via", "nobody"}, "unknown agent 'nobody'");
  expect_refusal({"pause", "--wiat"}, "unknown option '--wiat'");
  expect_refusal({"pause", "--wait", "nan"}, "--wait");
  expect_refusal({"target"}, "expected one SPEC");

  const ScratchFolder empty;
  Program status({built("ergoswarm"), "status", empty / ""});
  EXPECT_EQ(status.wait(), 2);
  EXPECT_THAT(status.output(), HasSubstr("has no operator.bundle"));
}

TEST(OrderVersions, RiseWithMissionTimeWhateverTheSenderKnows) {
  const HandSwarm swarm({.more = "events: [{at: 10, kill: scout-1}, {at: 10, kill: scout-2}]"});
  EXPECT_LT(next_version(swarm.mission, 9.9, 0), event_version(swarm.mission, 0));
  EXPECT_LT(event_version(swarm.mission, 0), event_version(swarm.mission, 1));
  EXPECT_LT(event_version(swarm.mission, 1), next_version(swarm.mission, 10, 0));
}

}  // namespace
}  // namespace ergoswarm
