#include <algorithm>
#include <array>
#include <memory>
#include <random>
#include <vector>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/signed_orders.h"

namespace ergoswarm {
namespace {

constexpr std::uint32_t kSwarmSize = 4;
constexpr int kStepsAPeriod = 10;
constexpr double kPeriodS = 1;

// Records hold floats.
constexpr double kRoundingS = 0.01;

// Agents who all hear each other, and the truth about how long each has covered.
class Restarts : public testing::TestWithParam<int> {
 protected:
  struct Seat {
    std::unique_ptr<Agent> agent;
    StreamId id;
    State state;
    /// One from just after each bulletin, as a live agent stores them.
    std::vector<v1::Memory> checkpoints{1};
    std::vector<BulletinPtr> sent;
    double covered_s = 0;
    /// What it covered between its last bulletin and its death, over all its deaths.
    double lost_s = 0;
  };

  Restarts() {
    for (std::uint32_t agent = 0; agent < kSwarmSize; ++agent) {
      seats_[agent].state = scenario_.start(agent);
      start(agent, {});
    }
  }

  std::uint32_t below(size_t bound) { return random_() % bound; }

  void start(std::uint32_t agent, const v1::Memory& memory) {
    Seat& seat = seats_[agent];
    seat.id = {agent, 1 + below(UINT32_MAX)};
    seat.agent = std::make_unique<Agent>(scenario_, seat.id, step_, Signer().authority());
    seat.agent->remember(step_, memory);
  }

  void broadcast(const Bulletin& bulletin) {
    for (const Seat& seat : seats_) {
      if (seat.agent && seat.id.agent != bulletin.message.sender())
        seat.agent->hear(step_, bulletin);
    }
  }

  void run(std::int64_t steps) {
    for (const std::int64_t end = step_ + steps; step_ < end; ++step_) {
      for (Seat& seat : seats_) {
        if (seat.agent) act(seat);
      }
    }
  }

  void act(Seat& seat) {
    const double time_step_s = scenario_.mission().time_step_s();
    const Agent::Output output = seat.agent->tick(step_, seat.state);
    seat.state = scenario_.dynamics(seat.id.agent).step(seat.state, output.command, time_step_s);
    if (seat.agent->mode() == v1::MODE_COVER) seat.covered_s += time_step_s;
    if (output.bulletin) {
      broadcast(*output.bulletin);
      seat.sent.push_back(output.bulletin);
      seat.checkpoints.push_back(seat.agent->memory(step_));
    }
    for (const Seat& other : seats_) {
      if (output.dispatch && other.agent && &other != &seat)
        other.agent->hear(step_, seat.id.agent, *output.dispatch);
    }
  }

  [[nodiscard]] double known_s(std::uint32_t viewer, std::uint32_t agent) const {
    return seats_[viewer].agent->ledger().covered_s(agent);
  }

  // Pauses all, so that every ledger can catch up with the truth.
  void come_to_rest() {
    order(conduct(v1::Instruction::CONDUCT_PAUSE));
    run(6 * kStepsAPeriod);
  }

  void order(const v1::Instruction& instruction) {
    const v1::SignedOrder signed_order = Signer()(++version_, instruction);
    for (const Seat& seat : seats_) {
      if (seat.agent) seat.agent->take(step_, signed_order);
    }
  }

  const Scenario scenario_{
      small_mission({"duration=10000", "planner={method: smc, modes: 4}", "comms.period=1"})};
  std::mt19937_64 random_{static_cast<std::uint64_t>(GetParam())};
  std::vector<Seat> seats_{kSwarmSize};
  std::int64_t step_ = 0;
  std::uint64_t version_ = 0;
};

INSTANTIATE_TEST_SUITE_P(Seed, Restarts, testing::Range(1, 9));

TEST_P(Restarts, TwoHundredCountNothingTwiceAndLoseAtMostAPeriodEach) {
  double worst_loss_s = 0;
  for (int kill = 1; kill <= 200; ++kill) {
    SCOPED_TRACE(kill);
    run(below(6 * kStepsAPeriod));
    if (kill % 50 == 25) order(flat_target());
    const std::uint32_t victim = below(kSwarmSize);
    Seat& seat = seats_[victim];
    seat.agent.reset();
    run(below(3 * kStepsAPeriod));

    const std::vector<v1::Memory>& stored = seat.checkpoints;
    const std::array good_stale_missing = {stored.back(), stored[below(stored.size())],
                                           v1::Memory()};
    start(victim, good_stale_missing[kill % 3]);

    // Before the new life has said anything, a teammate's total is that of the dead ones.
    double most_known_s = 0;
    for (std::uint32_t viewer = 0; viewer < kSwarmSize; ++viewer) {
      most_known_s = std::max(most_known_s, known_s(viewer, victim));
    }
    const double loss_s = seat.covered_s - seat.lost_s - most_known_s;
    ASSERT_GE(loss_s, -kRoundingS);
    ASSERT_LE(loss_s, kPeriodS + kRoundingS);
    seat.lost_s += loss_s;
    worst_loss_s = std::max(worst_loss_s, loss_s);
    run(3 * kStepsAPeriod);
  }

  come_to_rest();
  for (std::uint32_t viewer = 0; viewer < kSwarmSize; ++viewer) {
    for (std::uint32_t agent = 0; agent < kSwarmSize; ++agent) {
      EXPECT_NEAR(known_s(viewer, agent), seats_[agent].covered_s - seats_[agent].lost_s,
                  kRoundingS)
          << agent << " as seen by " << viewer;
    }
  }
  fmt::print("the most lost in one kill: {:.2f} s\n", worst_loss_s);
}

TEST_P(Restarts, ThatResetCountersWhileOldPacketsStillArriveCountEachLifeOnce) {
  Seat& seat = seats_[1];
  run(20 * kStepsAPeriod);
  come_to_rest();
  std::vector<BulletinPtr> old_packets = seat.sent;
  const double first_life_s = seat.covered_s;
  order(conduct(v1::Instruction::CONDUCT_COVER));
  start(1, {});

  std::ranges::shuffle(old_packets, random_);
  for (const BulletinPtr& packet : old_packets) {
    broadcast(*packet);
    broadcast(*packet);
    run(3);
  }
  EXPECT_EQ(seat.sent.at(old_packets.size())->message.serial(), 0);
  come_to_rest();

  EXPECT_GT(seat.covered_s, first_life_s + 5);
  for (std::uint32_t viewer = 0; viewer < kSwarmSize; ++viewer) {
    EXPECT_NEAR(known_s(viewer, 1), seat.covered_s, kRoundingS);
    EXPECT_EQ(seats_[viewer].agent->ledger().latest(1)->incarnation, seat.id.incarnation);
  }
  EXPECT_FALSE(seat.agent->status(time_of(scenario_.mission(), step_)).has_twin());
}

}  // namespace
}  // namespace ergoswarm
