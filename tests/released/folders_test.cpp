#include "ergoswarm/agent/host/hosted_agent.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/deploy/remote/hosted_run.h"
#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/gateway/state_file.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/sim/experiments/sweep/folder.h"
#include "ergoswarm/tests/released/version_1.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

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
