#include "ergoswarm/consensus/gossip.h"

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <random>
#include <vector>

#include <gtest/gtest.h>

#include "ergoswarm/consensus/forecast.h"
#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/tests/consensus/records.h"

namespace ergoswarm {
namespace {

// Members take turns to publish once a second, each by a clock that is hours from the others'.
class Team {
 public:
  /// Seconds that a bulletin takes, or nothing if it is lost.
  std::function<std::optional<double>(int from, int to)> link = [](int, int) { return 0; };
  double now = 0;
  std::size_t relays = 0;

  explicit Team(int size, std::optional<double> bandwidth = {})
      : rules_(rules_for(size)), bandwidth_(bandwidth) {
    for (int agent = 0; agent < size; ++agent) start(agent);
  }

  /// Adds a member under an agent's name.
  void start(std::uint32_t agent) {
    const int member = static_cast<int>(members_.size());
    const Gossip::Options options{
        .rules = rules_, .self = {agent, 1U + member}, .bandwidth = bandwidth_};
    members_.push_back({std::make_unique<Gossip>(options, clock(member)), now});
  }

  void stop(int member) { members_[member].gossip.reset(); }

  void run(int seconds) {
    const int size = static_cast<int>(members_.size());
    for (int turn = 0; turn < seconds * size; ++turn) {
      publish(turn % size);
      const double next = now + 1.0 / size;
      while (!on_the_way_.empty() && on_the_way_.begin()->first <= next) {
        const auto arrival = on_the_way_.extract(on_the_way_.begin());
        const auto& [to, bulletin] = arrival.mapped();
        now = arrival.key();
        if (members_[to].gossip) members_[to].gossip->hear(clock(to), *bulletin);
      }
      now = next;
    }
  }

  const Gossip& operator[](int member) const { return *members_[member].gossip; }
  [[nodiscard]] double clock(int member) const { return now + 7200.0 * (member * 5 % 7 - 3); }

  /// How old a member takes its newest record of an agent to be.
  [[nodiscard]] double believed_age(int member, int agent) const {
    const Ledger::Entry* entry = (*this)[member].ledger().latest(agent);
    return entry != nullptr ? clock(member) - entry->written_at : INFINITY;
  }

  /// For an agent that has run from the start.
  [[nodiscard]] double true_age(int member, int agent) const {
    return now - seconds_covered((*this)[member].ledger(), agent);
  }

  [[nodiscard]] double worst_true_age() const {
    double worst = 0;
    for (int member = 0; member < std::ssize(members_); ++member) {
      for (int agent = 0; agent < std::ssize(members_); ++agent) {
        worst = std::max(worst, true_age(member, agent));
      }
    }
    return worst;
  }

 private:
  struct Member {
    std::unique_ptr<Gossip> gossip;
    double started_at;
  };

  void publish(int from) {
    const auto& [gossip, started_at] = members_[from];
    if (!gossip) return;
    const BulletinPtr sent = gossip->publish(clock(from), integral_over(now - started_at), plan_);
    if (!sent) return;
    const BulletinPtr read = read_bulletin(rules_, sent->message);
    ASSERT_TRUE(read);
    relays += read->records.size() - 1;
    for (int to = 0; to < std::ssize(members_); ++to) {
      if (to == from) continue;
      if (const auto delay = link(from, to)) on_the_way_.emplace(now + *delay, std::pair(to, read));
    }
  }

  RecordRules rules_;
  std::optional<double> bandwidth_;
  Plan plan_ = full_plan();
  std::vector<Member> members_;
  std::multimap<double, std::pair<int, BulletinPtr>> on_the_way_;
};

std::optional<double> at_once_if(bool heard) { return heard ? std::optional(0.0) : std::nullopt; }

std::optional<double> chain(int from, int to) { return at_once_if(std::abs(from - to) == 1); }

TEST(Gossip, AClearLinkCarriesNoRelays) {
  for (const double latency : {0.0, 0.4, 2.3}) {
    Team team(8);
    team.link = [&](int, int) { return latency; };
    team.run(15);
    team.relays = 0;
    team.run(30);
    EXPECT_EQ(team.relays, 0) << "with a latency of " << latency;
    EXPECT_LT(team.worst_true_age(), latency + 1.01);
  }
}

TEST(Gossip, RelaysReachBothEndsOfAChainAndKeepTheirAge) {
  Team team(6);
  team.link = chain;
  team.run(60);
  EXPECT_LT(team.worst_true_age(), 15);
  EXPECT_NEAR(team.believed_age(0, 5), team.true_age(0, 5), 0.1);
  EXPECT_NEAR(team.believed_age(5, 0), team.true_age(5, 0), 0.1);
}

TEST(Gossip, RelaysGoRoundARingOfOneWayLinks) {
  Team team(4);
  team.link = [](int from, int to) { return at_once_if(to == (from + 1) % 4); };
  team.run(150);
  EXPECT_LT(team.worst_true_age(), 50);
}

TEST(Gossip, RelaysKeepNewsFreshThroughHeavyLoss) {
  std::mt19937 random(1);
  Team team(8);
  team.link = [&](int, int) { return at_once_if(random() % 10 == 0); };
  team.run(50);
  double mean_age = 0;
  for (int second = 0; second < 100; ++second) {
    team.run(1);
    for (int agent = 1; agent < 8; ++agent) mean_age += team.true_age(0, agent) / 700;
  }
  // With no relays it would be 10 s.
  EXPECT_LT(mean_age, 6);
  EXPECT_NEAR(team[0].neighbours().delivery(), 0.1, 0.07);
}

TEST(Gossip, KeepsToItsBandwidthAndStillSpreadsNews) {
  for (const double bandwidth : {300.0, 1400.0, 2500.0}) {
    Team team(4, bandwidth);
    team.link = chain;
    for (int second = 1; second <= 200; ++second) {
      team.run(1);
      for (int member = 0; member < 4; ++member) {
        ASSERT_LE(team[member].bytes_sent(), bandwidth * second);
      }
    }
    EXPECT_LT(team.true_age(0, 1), 10) << "at " << bandwidth;
    if (shortest_period(100, bandwidth) < 1.1) {
      EXPECT_LT(team.true_age(0, 3), 100) << "at " << bandwidth;
    }
  }
}

TEST(Gossip, MeasuresLatencyThoughClocksDifferByHours) {
  Team team(3);
  team.link = [](int, int) { return 1.7; };
  team.run(40);
  for (int member = 0; member < 3; ++member) {
    const int other = (member + 1) % 3;
    EXPECT_NEAR(team[member].neighbours().latency(), 1.7, 0.1);
    EXPECT_NEAR(team.believed_age(member, other), team.true_age(member, other), 0.1);
  }
}

TEST(Gossip, ABacklogIsNotFresh) {
  Team team(2);
  team.run(10);
  team.link = [&](int, int) {
    return team.now < 15 ? std::optional(600 - team.now) : std::nullopt;
  };
  team.run(591);
  EXPECT_NEAR(team.true_age(0, 1), 586.5, 0.01);
  EXPECT_NEAR(team.believed_age(0, 1), 586.5, 2);

  team.link = chain;
  team.run(3);
  EXPECT_NEAR(team.believed_age(0, 1), team.true_age(0, 1), 0.1);
  EXPECT_LT(team[0].neighbours().latency(), 1) << "one stall is not the link's usual delay";
}

TEST(Gossip, LatePacketsOfADeadIncarnationAreNotFresh) {
  Team team(2);
  team.run(10);
  team.link = [](int from, int) { return from == 1 ? 40.4 : 0; };
  team.run(3);
  team.stop(1);
  team.start(1);
  for (int second = 0; second < 50; ++second) {
    team.run(1);
    ASSERT_EQ(team[0].ledger().latest(1)->record->id.incarnation, 3) << "at " << team.now;
    ASSERT_FALSE(team[2].has_twin()) << "at " << team.now;
  }
  EXPECT_NEAR(seconds_covered(team[0].ledger(), 1), team.now, 1.5);
}

TEST(Gossip, AnAgentWithNoMemoryGetsAllItsLivesBackAtOnce) {
  constexpr int kLives = 7;
  Team team(2);
  for (int life = 1; life <= kLives; ++life) {
    team.run(2);
    team.stop(life);
    team.start(1);
  }
  team.run(2);
  EXPECT_EQ(team[kLives + 1].ledger().streams(1).size(), kLives + 1);
}

TEST(Gossip, TwinsAreReportedAndNeverMerged) {
  Team team(2);
  team.run(30);
  EXPECT_FALSE(team[1].has_twin());
  team.start(1);
  team.run(60);
  EXPECT_TRUE(team[1].has_twin());
  EXPECT_TRUE(team[2].has_twin());
  EXPECT_FALSE(team[0].has_twin());
  const auto streams = team[0].ledger().streams(1);
  ASSERT_EQ(streams.size(), 2);
  EXPECT_NEAR(streams[0].record->integral[0], 90, 1);
  EXPECT_NEAR(streams[1].record->integral[0], 60, 1);
}

TEST(Forecast, ASilentTeammatesPlanFadesAndReturnsButItsHistoryStays) {
  Team team(2);
  const auto expected_in_ten_seconds = [&] {
    Eigen::MatrixXd integrals = Eigen::MatrixXd::Zero(100, 1);
    Forecast(team[0].ledger(), {.self = {0, 1}})
        .add_teammates(team.clock(0), std::array{10.0}, integrals);
    return integrals(0, 0);
  };
  team.run(20);
  EXPECT_NEAR(expected_in_ten_seconds(), 30, 0.1);
  team.link = [](int, int) { return std::nullopt; };
  team.run(600);
  EXPECT_NEAR(expected_in_ten_seconds(), 19.5, 0.1);
  team.link = chain;
  team.run(1);
  EXPECT_NEAR(expected_in_ten_seconds(), 631, 1);
}

}  // namespace
}  // namespace ergoswarm
