#include <functional>
#include <map>
#include <random>
#include <string>

#include <gtest/gtest.h>

#include "ergoswarm/consensus/bulletin.h"
#include "ergoswarm/consensus/digest_reader.h"
#include "ergoswarm/tests/consensus/records.h"

namespace ergoswarm {
namespace {

const RecordRules kTightRules{
    .team_size = 4, .coefficients = 100, .peak = 2, .longest_s = 1000, .last_sequence = 500};

RecordPtr good_record() {
  return write_record(kTightRules, {2, 77}, 9, integral_over(50), full_plan());
}

v1::Bulletin good_bulletin() {
  Bulletin bulletin;
  bulletin.add(good_record(), 1.5);
  bulletin.message.add_echoes();
  v1::Bulletin::Digest& digest = *bulletin.message.mutable_digest();
  digest.set_last(4);
  for (const std::uint32_t line : {1, 2, 3}) {
    digest.add_agent(line == 1 ? 1 : 3);
    digest.add_incarnation(10 * line);
    digest.add_sequence(100 * line);
  }
  return bulletin.message;
}

template <typename Message>
using Faults = std::map<std::string, std::function<void(Message&)>>;

TEST(Record, ReadersGetTheVeryNumbersThatItsAuthorHolds) {
  const RecordPtr written = good_record();
  const RecordPtr read = read_record(kTightRules, written->encoded);
  ASSERT_TRUE(read);
  EXPECT_TRUE(read->id == (StreamId{2, 77}));
  EXPECT_EQ(read->sequence, 9);
  EXPECT_EQ(read->leg_ends, full_plan().leg_ends);
  EXPECT_TRUE(read->integral == written->integral);
  EXPECT_TRUE(read->planned == written->planned);
  for (int k = 0; k < kTightRules.coefficients; ++k) {
    EXPECT_FLOAT_EQ(read->integral[k], integral_over(50)[k]);
    EXPECT_NEAR(read->planned(k, 2), integral_over(14)[k], 0.01 * 14);
  }
}

TEST(Record, TakesUnderAKilobyteInTwoDimensionsAtTenModes) {
  Bulletin bulletin;
  bulletin.add(write_record(rules_for(2000), {1999, UINT32_MAX}, 1'000'000'000, integral_over(1e8),
                            full_plan()),
               1);
  EXPECT_LE(bulletin.bytes(), 1000);
}

TEST(Record, KeepsTheFieldsOfLaterVersionsThroughARelay) {
  const std::string field_15 = "\x78\x05";
  const RecordPtr record = read_record(kTightRules, good_record()->encoded + field_15);
  ASSERT_TRUE(record);
  Bulletin relayed;
  relayed.add(record, 0);
  EXPECT_TRUE(relayed.message.items(0).record().ends_with(field_15));
}

TEST(Record, IsRefusedIfMalformedOrNotFinite) {
  const Faults<v1::Record> faults{
      {"unknown agent", [](auto& r) { r.set_agent(4); }},
      {"sequence past the mission", [](auto& r) { r.set_sequence(501); }},
      {"no coefficients", [](auto& r) { r.clear_integral(); }},
      {"one coefficient too many", [](auto& r) { r.add_integral(0); }},
      {"NaN", [](auto& r) { r.set_integral(99, NAN); }},
      {"infinity", [](auto& r) { r.set_integral(5, INFINITY); }},
      {"negative time", [](auto& r) { r.set_integral(0, -50); }},
      {"time past the mission", [](auto& r) { r.set_integral(0, 1001); }},
      {"coefficient that no path has", [](auto& r) { r.set_integral(7, -110); }},
      {"legs out of order", [](auto& r) { r.set_leg_ends_s(1, 3); }},
      {"leg of no length", [](auto& r) { r.set_leg_ends_s(0, 0); }},
      {"endless leg", [](auto& r) { r.set_leg_ends_s(4, INFINITY); }},
      {"NaN leg", [](auto& r) { r.set_leg_ends_s(2, NAN); }},
      {"plan cut short", [](auto& r) { r.mutable_leg_means()->pop_back(); }},
      {"live stream that folds", [](auto& r) { r.add_folded(5); }},
      {"archive with a plan", [](auto& r) { r.set_incarnation(StreamId::kArchive); }},
  };
  for (const auto& [name, spoil] : faults) {
    v1::Record message;
    ASSERT_TRUE(message.ParseFromString(good_record()->encoded));
    spoil(message);
    EXPECT_FALSE(read_record(kTightRules, message.SerializeAsString())) << name;
  }
  EXPECT_FALSE(read_record(kTightRules, ""));
  EXPECT_FALSE(read_record(kTightRules, good_record()->encoded + std::string(4000, '\x78')));
}

TEST(Record, IsRefusedOrStillPossibleAfterRandomDamage) {
  std::mt19937 random(1);
  const std::string whole = good_record()->encoded;
  int refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes =
        whole.substr(0, trial % 4 == 0 ? 1 + random() % whole.size() : whole.size());
    for (int i = 0; i < 3; ++i) bytes[random() % bytes.size()] = static_cast<char>(random());
    const RecordPtr record = read_record(kTightRules, bytes);
    refused += record ? 0 : 1;
    if (!record) continue;
    ASSERT_LT(record->id.agent, kTightRules.team_size);
    ASSERT_TRUE(record->integral.allFinite() && record->planned.allFinite());
    ASSERT_LE(record->integral.cwiseAbs().maxCoeff(), 2.01 * kTightRules.longest_s);
  }
  EXPECT_GT(refused, 500);
  EXPECT_LT(refused, 2900);
}

TEST(Bulletin, IsRefusedWholeIfAnyPartIsBad) {
  ASSERT_TRUE(read_bulletin(kTightRules, good_bulletin()));
  const Faults<v1::Bulletin> faults{
      {"unknown sender", [](auto& b) { b.set_sender(5); }},
      {"NaN clock", [](auto& b) { b.set_clock_s(NAN); }},
      {"endless echo", [](auto& b) { b.mutable_echoes(0)->set_clock_s(INFINITY); }},
      {"negative age", [](auto& b) { b.mutable_items(0)->set_age_s(-1); }},
      {"NaN age", [](auto& b) { b.mutable_items(0)->set_age_s(NAN); }},
      {"bad second record", [](auto& b) { b.add_items()->set_record("rubbish"); }},
      {"digest past the team", [](auto& b) { b.mutable_digest()->set_last(5); }},
      {"digest backwards", [](auto& b) { b.mutable_digest()->set_first(5); }},
      {"ragged digest", [](auto& b) { b.mutable_digest()->add_agent(3); }},
      {"unsorted digest", [](auto& b) { b.mutable_digest()->set_agent(2, 0); }},
      {"oversized",
       [](auto& b) {
         for (int i = 0; i < 5000; ++i) *b.add_items() = b.items(0);
       }},
  };
  for (const auto& [name, spoil] : faults) {
    v1::Bulletin message = good_bulletin();
    spoil(message);
    EXPECT_FALSE(read_bulletin(kTightRules, message)) << name;
  }
}

TEST(Bulletin, NeverGrowsByMoreThanItPromised) {
  Bulletin bulletin;
  const std::size_t before = bulletin.bytes();
  bulletin.add(good_record(), 12.5);
  EXPECT_LE(bulletin.bytes() - before, Bulletin::bytes_for(*good_record()));
}

TEST(Bulletin, ItsDigestTellsIncarnationsApart) {
  const v1::Bulletin::Digest digest = good_bulletin().digest();
  DigestReader reader(digest);
  EXPECT_EQ(reader.sequence({1, 10}), 100);
  EXPECT_EQ(reader.sequence({3, 30}), 300);
  EXPECT_EQ(reader.sequence({3, 10}), std::nullopt);
  EXPECT_EQ(reader.sequence({2, 20}), std::nullopt);
  EXPECT_EQ(reader.sequence({1, 10}), 100);
}

}  // namespace
}  // namespace ergoswarm
