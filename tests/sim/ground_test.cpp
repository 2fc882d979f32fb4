#include <random>

#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/trial.h"

namespace ergoswarm {
namespace {

// Agents whose paths the test chooses, on ground with a range of 40 m.
struct Field {
  explicit Field(Settings settings = {})
      : scenario([&] {
          settings.insert(settings.begin(), {"duration=100000", "comms.scheme=stigmergic"});
          return three_peaks(settings);
        }()) {
    for (std::uint32_t agent = 0; agent < scenario.team_size(); ++agent) {
      agents.push_back(std::make_unique<Gossip>(
          Gossip::Options{
              .rules = record_rules(scenario), .self = {agent, 1}, .leaves_marks = true},
          0));
    }
  }

  BulletinPtr visit(std::uint32_t agent, double now, double x, double y) {
    const BulletinPtr bulletin = agents[agent]->publish(now, now * scenario.target(), {});
    return ground.visit(now, {x, y, 0}, bulletin);
  }

  Scenario scenario;
  MarkedGround ground{scenario};
  std::vector<std::unique_ptr<Gossip>> agents;
};

TEST(MarkedGround, MarksAreReadOnlyWithinRangeAndByOthers) {
  Field field;
  EXPECT_FALSE(field.visit(0, 1, 100, 100));
  EXPECT_FALSE(field.visit(0, 2, 100, 100));
  EXPECT_FALSE(field.visit(1, 50, 129, 129));
  const BulletinPtr marks = field.visit(2, 60, 72, 72);
  ASSERT_TRUE(marks);
  ASSERT_EQ(marks->records.size(), 1);
  EXPECT_EQ(marks->records[0]->integral[0], 2);
  EXPECT_TRUE(read_bulletin(record_rules(field.scenario), marks->message));
}

TEST(MarkedGround, WhatAReaderHoldsIsNotReadAgain) {
  Field field;
  field.visit(0, 1, 100, 100);
  field.agents[1]->hear(2, *field.visit(1, 2, 100, 100));
  EXPECT_FALSE(field.visit(1, 3, 100, 100));
  field.visit(0, 4, 100, 100);
  EXPECT_TRUE(field.visit(1, 5, 100, 100));
}

TEST(MarkedGround, AReaderCarriesMarksOnToOtherPlacesWithTheirAge) {
  Field field;
  field.visit(0, 1, 10, 10);
  field.agents[1]->hear(20, *field.visit(1, 20, 10, 10));
  field.visit(1, 50, 190, 190);
  field.agents[2]->hear(90, *field.visit(2, 90, 190, 190));
  const Ledger::Entry* carried = field.agents[2]->ledger().latest(0);
  ASSERT_NE(carried, nullptr);
  EXPECT_NEAR(carried->written_at, 1, 1e-3);
}

TEST(MarkedGround, AnAnswerThatWasHeldUpIsNotFresh) {
  Field field({"comms.latency=2"});
  field.visit(0, 1, 100, 100);
  field.agents[1]->hear(600, *field.visit(1, 5, 100, 100));
  EXPECT_NEAR(field.agents[1]->ledger().latest(0)->written_at, 1, 1e-3);
}

TEST(MarkedGround, WritingGoesThroughTheLinkModel) {
  Field slow({"comms.latency=5"});
  slow.visit(0, 1, 100, 100);
  EXPECT_FALSE(slow.visit(1, 5, 100, 100));
  EXPECT_TRUE(slow.visit(1, 6, 100, 100));

  Field deaf({"comms.loss=1"});
  deaf.visit(0, 1, 100, 100);
  EXPECT_FALSE(deaf.visit(1, 5, 100, 100));
}

TEST(MarkedGround, NothingIsLeftOrReadInAJammedRegion) {
  Field field({"comms.jammed=[{circle: {center: [100, 100], radius: 10}}]"});
  field.visit(0, 1, 100, 100);
  EXPECT_FALSE(field.visit(1, 2, 115, 100));
  EXPECT_FALSE(field.visit(0, 3, 100, 100));
  EXPECT_TRUE(field.visit(0, 4, 85, 100));
}

TEST(MarkedGround, ItsMemoryDependsOnTheAreaAndNotOnTheMissionsAge) {
  Field field({"comms.range=200"});
  std::mt19937 random(1);
  double now = 0;
  const auto marks_after_wandering = [&](bool restarting) {
    for (std::uint32_t visit = 0; visit < 1000; ++visit) {
      now += 1;
      if (restarting) {
        const StreamId self{visit % 6, static_cast<std::uint32_t>(now)};
        field.agents[self.agent] =
            std::make_unique<Gossip>(Gossip::Options{record_rules(field.scenario), self}, now);
      }
      const auto x = static_cast<double>(random() % 200);
      field.visit(visit % 6, now, x, static_cast<double>(random() % 200));
    }
    return field.ground.marks();
  };
  for (const bool restarting : {false, true}) {
    const std::size_t early = marks_after_wandering(restarting);
    EXPECT_GT(early, 0);
    EXPECT_EQ(marks_after_wandering(restarting), early);
  }
}

}  // namespace
}  // namespace ergoswarm
