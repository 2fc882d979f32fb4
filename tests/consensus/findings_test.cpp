#include <gtest/gtest.h>

#include "ergoswarm/consensus/forecast.h"
#include "ergoswarm/proto/finds.h"
#include "ergoswarm/tests/consensus/records.h"

namespace ergoswarm {
namespace {

Standing with_a_find(std::uint32_t object) {
  Standing standing{.findings = {{v1::Find()}, Eigen::VectorXf::Ones(100)}};
  standing.findings.finds[0].set_agent(1);
  standing.findings.finds[0].set_object(object);
  return standing;
}

RecordPtr searched(const RecordRules& rules, std::uint32_t life, const Standing& standing) {
  return write_record(rules, {1, life}, 0, integral_over(10), {}, {}, standing);
}

TEST(Findings, ThatNoAgentCouldHaveMadeAreRefused) {
  const RecordRules rules = rules_for(3);
  const auto is_read = [&](const auto& change) {
    Standing standing = with_a_find(1);
    change(standing.findings);
    return read_record(rules, searched(rules, 5, standing)->encoded) != nullptr;
  };
  EXPECT_TRUE(is_read([](Findings& all) { all.finds.resize(kMostFinds, v1::Find(all.finds[0])); }));
  EXPECT_FALSE(
      is_read([](Findings& all) { all.finds.resize(kMostFinds + 1, v1::Find(all.finds[0])); }));
  EXPECT_FALSE(is_read([](Findings& all) { all.finds[0].set_agent(2); }));
  EXPECT_FALSE(is_read([](Findings& all) { all.finds[0].set_x(NAN); }));
  EXPECT_FALSE(is_read([](Findings& all) { all.evidence[3] = NAN; }));
  EXPECT_FALSE(is_read([](Findings& all) { all.evidence.setZero(99); }));
}

TEST(Findings, ADoubtfulOneDoesNotHideASureOneBesideIt) {
  v1::Find doubtful;
  doubtful.set_confidence(0.05F);
  v1::Find beside = doubtful;
  beside.set_x(10);
  EXPECT_TRUE(is_same_thing(doubtful, beside, 20));
  EXPECT_FALSE(is_same_thing(doubtful, beside, 5));
  beside.set_confidence(0.99F);
  EXPECT_FALSE(is_same_thing(doubtful, beside, 20));
}

TEST(Findings, OutlastFoldingWhileEffortFades) {
  RecordRules rules = rules_for(3);
  rules.fading = Eigen::ArrayXd::Constant(100, 0.01);
  Ledger ledger(3);
  for (std::uint32_t life = 1; life <= 6; ++life)
    ledger.merge(searched(rules, life, with_a_find(life)), 10.0 * life, 60);
  const Forecast forecast(ledger, {.self = {0, 1}, .fading = rules.fading});
  const auto effort_s = [&] {
    Eigen::MatrixXd integral = Coefficients::Zero(100);
    forecast.add_teammates(160, std::array{0.0}, integral);
    return integral(0, 0);
  };
  const double before_s = effort_s();
  EXPECT_NEAR(before_s, 10 * (std::exp(-0.9) - std::exp(-1.5)) / std::expm1(0.1), 1e-6);

  for (int fold = 0; fold < 2; ++fold) ledger.merge(fold_oldest(rules, ledger, {1, 6}, 60), 60, 60);
  const Findings& kept = ledger.find({1, StreamId::kArchive})->record->standing.findings;
  EXPECT_EQ(kept.finds.size(), 2);
  EXPECT_EQ(kept.evidence[7], 2);
  EXPECT_NEAR(effort_s(), before_s, 1e-4);
  EXPECT_NEAR(ledger.covered_s(1), 60, 1e-4);
}

}  // namespace
}  // namespace ergoswarm
