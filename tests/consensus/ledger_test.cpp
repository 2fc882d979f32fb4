#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "ergoswarm/tests/consensus/records.h"

namespace ergoswarm {
namespace {

constexpr std::uint32_t kTeam = 2;
const RecordRules kRules = rules_for(kTeam);

// Set RC_PARAMS to try other seeds.
template <typename Property>
bool holds(Property property) {
  setenv("RC_PARAMS", "seed=1", 0);
  return rc::check(property);
}

RecordPtr record_of(StreamId id, std::uint32_t sequence, double seconds) {
  return write_record(kRules, id, sequence, integral_over(seconds), {});
}

// Records of several streams, with archives, and with rivals that share a sequence number.
RecordPtr record_numbered(unsigned number) {
  const StreamId id{number % kTeam, number / kTeam % 5};
  const std::uint32_t sequence = number / 10 % 4;
  const std::uint32_t rival = number / 40 % 2;
  if (id.incarnation != StreamId::kArchive) return record_of(id, sequence, sequence + rival);
  return write_record(kRules, id, sequence, integral_over(sequence), {},
                      std::vector{1 + (sequence + rival) % 4});
}

Ledger merged(const std::vector<unsigned>& numbers, Ledger ledger = Ledger(kTeam)) {
  double now = 0;
  for (const unsigned number : numbers) {
    now += 1;
    ledger.merge(record_numbered(number), now, now);
  }
  return ledger;
}

std::vector<std::string> contents(const Ledger& ledger) {
  std::vector<std::string> records;
  for (std::uint32_t agent = 0; agent < kTeam; ++agent) {
    for (const Ledger::Entry& entry : ledger.streams(agent))
      records.push_back(entry.record->encoded);
  }
  return records;
}

TEST(Ledger, MergingIsIdempotent) {
  EXPECT_TRUE(holds([](const std::vector<unsigned>& numbers) {
    Ledger again = merged(numbers);
    for (const unsigned number : numbers)
      RC_ASSERT(!again.merge(record_numbered(number), 500, 500));
    RC_ASSERT(contents(again) == contents(merged(numbers)));
  }));
}

TEST(Ledger, MergingIsIndependentOfOrderAndRepeats) {
  EXPECT_TRUE(holds([](const std::vector<unsigned>& numbers, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<unsigned> jumbled;
    for (const unsigned number : numbers) jumbled.insert(jumbled.end(), 1 + random() % 3, number);
    std::ranges::shuffle(jumbled, random);
    RC_ASSERT(contents(merged(jumbled)) == contents(merged(numbers)));
  }));
}

TEST(Ledger, LossDoesNotMatterOnceTheNewestRecordsArrive) {
  EXPECT_TRUE(holds([](const std::vector<unsigned>& numbers, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<unsigned> heard = numbers;
    std::erase_if(heard, [&](unsigned) { return random() % 4 != 0; });
    const Ledger whole = merged(numbers);
    Ledger lossy = merged(heard);
    for (const std::string& bytes : contents(whole)) lossy.merge(read_record(kRules, bytes), 0, 0);
    RC_ASSERT(contents(lossy) == contents(whole));
  }));
}

// One agent lives many times and folds as it goes. A listener gets each record at once, and again
// and again from the last few dozen lives.
TEST(Ledger, FoldingKeepsItBoundedAndCountsEverySecondOnce) {
  EXPECT_TRUE(holds([](unsigned seed) {
    std::mt19937 random(seed);
    Ledger own(kTeam);
    Ledger listener(kTeam);
    std::vector<RecordPtr> sent;
    double now = 0;
    const auto publish = [&](const RecordPtr& record) {
      own.merge(record, now, now);
      listener.merge(record, now, now);
      sent.push_back(record);
      const std::size_t back = random() % std::min<std::size_t>(sent.size(), 80);
      listener.merge(sent[sent.size() - 1 - back], now, now);
    };
    const int lives = *rc::gen::inRange(1, 2 * Record::kMostFolded);
    for (int life = 0; life < lives; ++life) {
      const StreamId self{1, static_cast<std::uint32_t>(random()) | 1};
      const auto seconds = static_cast<double>(1 + random() % 100);
      now += seconds;
      publish(record_of(self, 0, seconds));
      if (const RecordPtr archive = fold_oldest(kRules, own, self, now)) {
        RC_ASSERT(read_record(kRules, archive->encoded) != nullptr);
        publish(archive);
      }
      RC_ASSERT(own.streams(1).size() <= Ledger::kMostStreamsPerAgent / 2);
      RC_ASSERT(seconds_covered(own, 1) == now);
      RC_ASSERT(seconds_covered(listener, 1) == now);
    }
  }));
}

TEST(Ledger, StreamsThatMayStillBeAliveAreNotFolded) {
  Ledger ledger(kTeam);
  for (std::uint32_t life = 1; life <= 8; ++life)
    ledger.merge(record_of({0, life}, 0, 5), 100, 100);
  EXPECT_FALSE(fold_oldest(kRules, ledger, {0, 8}, 99));
  EXPECT_TRUE(fold_oldest(kRules, ledger, {0, 8}, 101));
}

TEST(Ledger, RivalArchivesFromTwoSidesOfAPartitionLoseNothing) {
  std::vector<Ledger> sides(2, Ledger(kTeam));
  std::vector<RecordPtr> archives;
  for (std::uint32_t side = 0; side < 2; ++side) {
    for (std::uint32_t life = 1; life <= 6; ++life) {
      sides[side].merge(record_of({0, life}, 0, 1 << life), side == 0 ? life : 7 - life, 10);
    }
    archives.push_back(fold_oldest(kRules, sides[side], {0, 100 + side}, 10));
    ASSERT_TRUE(archives[side]);
    sides[side].merge(archives[side], 10, 10);
  }
  for (std::uint32_t side = 0; side < 2; ++side) {
    sides[side].merge(archives[1 - side], 11, 11);
    EXPECT_EQ(seconds_covered(sides[side], 0), 126);
  }
  EXPECT_EQ(contents(sides[0]), contents(sides[1]));
}

TEST(Ledger, ACrashLoopCannotGrowItOrPushOutALongLife) {
  Ledger ledger(kTeam);
  ledger.merge(record_of({0, 1}, 0, 900), 0, 0);
  for (std::uint32_t life = 2; life <= 200; ++life) {
    ledger.merge(record_of({0, life}, 0, 1.0 / life), life, life);
  }
  EXPECT_EQ(ledger.streams(0).size(), Ledger::kMostStreamsPerAgent);
  EXPECT_NE(ledger.find({0, 1}), nullptr);
  EXPECT_EQ(ledger.latest(0)->record->id.incarnation, 200);
}

TEST(Ledger, ARepeatNeverMakesARecordLookYounger) {
  Ledger ledger(kTeam);
  ledger.merge(record_of({0, 1}, 3, 5), 10, 10);
  ledger.merge(record_of({0, 1}, 3, 5), 60, 60);
  EXPECT_EQ(ledger.find({0, 1})->written_at, 10);
}

}  // namespace
}  // namespace ergoswarm
