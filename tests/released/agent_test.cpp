#include "ergoswarm/agent/node/agent_bundle.h"
#include "ergoswarm/agent/node/disk/agent_storage.h"
#include "ergoswarm/agent/node/disk/checkpoint_file.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/tests/released/version_1.h"

namespace ergoswarm {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Verdict = OrderBook::Verdict;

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

}  // namespace
}  // namespace ergoswarm
