#include <csignal>
#include <random>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "ergoswarm/agent/node/disk/checkpoint_file.h"
#include "ergoswarm/tests/system/by_hand/hand_swarm.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class Crashes : public testing::Test {
 protected:
  static constexpr std::uint32_t kTeam = 3;

  void start(std::uint32_t agent) {
    processes.at(agent) = &swarm.start(swarm.plan.agent_bundle(agent), swarm.with_state(agent));
  }

  // Returns once the new process flies.
  [[nodiscard]] bool restart(std::uint32_t agent) {
    const std::uint32_t before = swarm.report(agent).process();
    start(agent);
    return swarm.shows([&] {
      return swarm.report(agent).process() != before && swarm.report(agent).has_started();
    });
  }

  [[nodiscard]] bool kill(std::uint32_t agent) {
    processes.at(agent)->signal(SIGKILL);
    return processes.at(agent)->wait() == 128 + SIGKILL;
  }

  [[nodiscard]] fs::path checkpoint(std::uint32_t agent) const {
    return swarm.state_folder(agent) / kCheckpointFile;
  }

  // The mission time of the present process's first step.
  [[nodiscard]] double took_off_s(std::uint32_t agent) const {
    constexpr std::string_view kWords = "flying from t = ";
    const std::string log = processes.at(agent)->output();
    return std::stod(log.substr(log.find(kWords) + kWords.size()));
  }

  // Until then it is as if cut off, and its death may lose more than a period.
  [[nodiscard]] bool is_heard_by_all(std::uint32_t agent) {
    return std::ranges::all_of(
        std::array{(agent + 1) % kTeam, (agent + 2) % kTeam}, [&](auto other) {
          return swarm.shows([&] {
            const v1::Report::Link line = swarm.view(other, agent);
            return line.has_age_s() &&
                   swarm.row(other).time_s() - line.age_s() >= took_off_s(agent);
          });
        });
  }

  // Until then the next lost disk may hold the only copy of a record.
  [[nodiscard]] bool all_hold_the_same_history() {
    return std::ranges::all_of(std::array<std::uint32_t, kTeam>{0, 1, 2}, [&](std::uint32_t of) {
      const auto covered_s = [&](std::uint32_t agent) { return swarm.view(agent, of).covered_s(); };
      return swarm.shows(
          [&] { return covered_s(0) == covered_s(1) && covered_s(1) == covered_s(2); });
    });
  }

  HandSwarm swarm{{.agents = kTeam}};
  std::array<Program*, kTeam> processes{};
};

TEST_F(Crashes, AnAgentAloneResumesItsHistoryPlaceAndCommandsFromItsCheckpoint) {
  ASSERT_TRUE(restart(0));
  ASSERT_TRUE(swarm.flies_on(0, 10));
  ASSERT_EQ(swarm.operate("send", {"pause", "scout-1"}).status, 0);
  ASSERT_TRUE(swarm.shows([&] {
    const auto stored = read_checkpoint(checkpoint(0), swarm.plan.agent_bundle(0), [](auto&) {});
    return swarm.row(0).mode() == v1::MODE_PAUSE && stored &&
           std::ranges::equal(stored->position(), swarm.row(0).position());
  }));
  const v1::Telemetry before = swarm.row(0);
  const double covered_s = swarm.view(0, 0).covered_s();

  ASSERT_TRUE(kill(0) && restart(0));
  EXPECT_GT(swarm.row(0).time_s(), before.time_s());
  EXPECT_EQ(swarm.row(0).mode(), v1::MODE_PAUSE);
  EXPECT_THAT(swarm.row(0).position(), testing::ElementsAreArray(before.position()));
  EXPECT_NEAR(swarm.view(0, 0).covered_s(), covered_s, 1.01);
  EXPECT_EQ(fs::status(checkpoint(0)).permissions() & ~fs::perms::owner_all, fs::perms::none);
}

TEST_F(Crashes, ATornOrForeignCheckpointIsNamedAndLeftOut) {
  ASSERT_TRUE(restart(0) && restart(1));
  ASSERT_TRUE(swarm.shows([&] { return exists(checkpoint(0)) && exists(checkpoint(1)); }));
  ASSERT_TRUE(kill(0));
  fs::resize_file(checkpoint(0), fs::file_size(checkpoint(0)) - 1);
  ASSERT_TRUE(restart(0));
  EXPECT_THAT(processes[0]->output(), HasSubstr("checkpoint: it is torn"));

  ASSERT_TRUE(kill(0) && kill(1));
  fs::copy_file(checkpoint(1), checkpoint(0), fs::copy_options::overwrite_existing);
  ASSERT_TRUE(restart(0));
  EXPECT_THAT(processes[0]->output(), HasSubstr("checkpoint: it is another agent's"));
}

TEST_F(Crashes, AnAgentThatWasStoppedStaysStopped) {
  ASSERT_TRUE(restart(0));
  ASSERT_EQ(swarm.operate("send", {"stop", "scout-1"}).status, 0);
  ASSERT_EQ(processes[0]->wait(), 0);
  start(0);
  EXPECT_EQ(processes[0]->wait(), 0);
  EXPECT_THAT(processes[0]->output(), HasSubstr("its mission is over"));
}

// What a life adds to a teammate's ledger lies between the time that it is known to have flown,
// less a period, and the time that it can have flown. Its checkpoint may also bring back what the
// life before had not yet published.
TEST_F(Crashes, TwoHundredRandomKillsCountNothingTwiceAndLoseAtMostAPeriodEach) {
  constexpr double kPeriodS = 1;
  constexpr double kStepS = 0.1;
  constexpr double kRounding = 1e-3;
  std::mt19937 random(5);
  for (std::uint32_t agent = 0; agent < kTeam; ++agent) ASSERT_TRUE(restart(agent));
  ASSERT_TRUE(swarm.share_records());

  std::array<double, kTeam> earlier_lives_s{};
  std::array<double, kTeam> unclaimed_s{};
  double most_lost_s = 0;
  for (int round = 0; round < 200; ++round) {
    const std::uint32_t victim = random() % kTeam;
    const std::uint32_t witness = (victim + 1 + random() % (kTeam - 1)) % kTeam;
    SCOPED_TRACE(fmt::format("kill {}, of agent {}", round, victim));
    ASSERT_TRUE(swarm.flies_on(victim, kStepS * static_cast<double>(random() % 10)));
    const double seen_flying_s = swarm.row(victim).time_s() - took_off_s(victim);
    ASSERT_TRUE(kill(victim));

    ASSERT_TRUE(swarm.shows([&] {
      const double added_s = swarm.view(witness, victim).covered_s() - earlier_lives_s.at(victim);
      return added_s >= seen_flying_s - kPeriodS - kRounding;
    }))
        << fmt::format(
               "flew {:.2f} s from {:.2f} s, after {:.2f} s; witness {} has {:.2f} s, and the "
               "third {:.2f} s",
               seen_flying_s, took_off_s(victim), earlier_lives_s.at(victim), witness,
               swarm.view(witness, victim).covered_s(),
               swarm.view(kTeam - victim - witness, victim).covered_s());
    // A report may be old, and a survivor that has just started may be a few steps behind.
    for (const std::uint32_t survivor : {(victim + 1) % kTeam, (victim + 2) % kTeam, witness}) {
      ASSERT_TRUE(swarm.flies_on(survivor, 2 * kStepS));
    }
    const double dead_by_s = swarm.link().time_s();
    ASSERT_TRUE(swarm.shows([&] { return swarm.row(witness).time_s() > dead_by_s; }));
    const double covered_s = swarm.view(witness, victim).covered_s();
    const double added_s = covered_s - std::exchange(earlier_lives_s.at(victim), covered_s);
    const double possible_s = dead_by_s - took_off_s(victim) + kStepS + unclaimed_s.at(victim);
    ASSERT_LE(added_s, possible_s + kRounding);
    unclaimed_s.at(victim) = std::min(possible_s - added_s, kPeriodS);
    most_lost_s = std::max(most_lost_s, seen_flying_s - added_s);

    std::error_code none_yet;
    if (const auto fate = random() % 3; fate == 0) {
      fs::remove(checkpoint(victim));
    } else if (fate == 1) {
      fs::resize_file(checkpoint(victim), random() % 500, none_yet);
    }
    ASSERT_TRUE(restart(victim));
    ASSERT_TRUE(is_heard_by_all(victim));
    ASSERT_TRUE(all_hold_the_same_history()) << "it did not get its history back";
    ASSERT_GE(swarm.view(victim, victim).covered_s(), covered_s - kRounding);
  }
  fmt::print("The most that one kill lost was {:.2f} periods\n", most_lost_s / kPeriodS);
}

}  // namespace
}  // namespace ergoswarm
