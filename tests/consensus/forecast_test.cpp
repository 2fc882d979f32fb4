#include "ergoswarm/consensus/forecast.h"

#include <array>

#include <gtest/gtest.h>

#include "ergoswarm/tests/consensus/records.h"

namespace ergoswarm {
namespace {

constexpr StreamId kForecaster{0, 1};

// Every teammate reports at 100 s that it has covered that long, and has a plan for 24 s more.
Ledger ledger_of_team(std::uint32_t size) {
  Ledger ledger(size);
  for (std::uint32_t agent = 0; agent < size; ++agent) {
    ledger.merge(write_record(rules_for(size), {agent, 1}, 0, integral_over(100), full_plan()), 100,
                 100);
  }
  return ledger;
}

double seconds_expected(const Forecast& forecast, double now, double ahead = 0) {
  Eigen::MatrixXd integrals = Coefficients::Zero(100);
  forecast.add_teammates(now, std::array{ahead}, integrals);
  return integrals(0, 0);
}

TEST(Forecast, CarriesEachTeammateForwardThroughItsPlanAndPastIt) {
  const Ledger ledger = ledger_of_team(3);
  const Forecast forecast(ledger, {.self = kForecaster});
  for (const double ahead : {0.0, 3.0, 13.0, 60.0}) {
    EXPECT_NEAR(seconds_expected(forecast, 102, ahead), 2 * (102 + ahead), 1e-4);
  }
}

TEST(Forecast, ExpectsNothingOfATeammateAfterItLeavesToCharge) {
  Ledger ledger(2);
  const RecordPtr leaving = write_record(rules_for(2), {1, 1}, 0, integral_over(100), full_plan(),
                                         {}, {.leaves_in_s = 6});
  ledger.merge(read_record(rules_for(2), leaving->encoded), 100, 100);
  const Forecast forecast(ledger, {.self = kForecaster});
  EXPECT_NEAR(seconds_expected(forecast, 102, 3), 105, 1e-4);
  EXPECT_NEAR(seconds_expected(forecast, 102, 20), 106, 1e-4);
}

TEST(Forecast, ASilentTeammatesPlanFadesButItsPastDoesNot) {
  Ledger ledger = ledger_of_team(2);
  const Forecast forecast(ledger, {.self = kForecaster, .patience = 40});
  EXPECT_NEAR(seconds_expected(forecast, 120), 120, 1e-4);
  EXPECT_NEAR(seconds_expected(forecast, 130), 115, 1e-4);
  EXPECT_NEAR(seconds_expected(forecast, 140), 100, 1e-4);

  ledger.merge(write_record(rules_for(2), {1, 1}, 1, integral_over(200), full_plan()), 200, 200);
  EXPECT_NEAR(seconds_expected(forecast, 210), 210, 1e-4);
}

TEST(Forecast, WaitsLongerForATeammateThatMayBeOutOfRange) {
  const Ledger ledger = ledger_of_team(2);
  EXPECT_NEAR(seconds_expected(Forecast(ledger, {.self = kForecaster}), 140), 100, 1e-4);
  EXPECT_NEAR(seconds_expected(Forecast(ledger, {.self = kForecaster, .time_to_meet = 30}), 140),
              140, 1e-4);
}

TEST(Forecast, AnAgentMendsLessTheMoreTeammatesAnswerTheSameError) {
  const auto share = [](std::uint32_t team, double age, double latency) {
    const Ledger ledger = ledger_of_team(team);
    return Forecast(ledger, {.self = kForecaster}).share_to_mend(100 + age, latency);
  };
  EXPECT_EQ(share(32, 0.5, 0), 1);
  EXPECT_EQ(share(4, 3, 0), 1);
  EXPECT_LT(share(32, 3, 0), 0.5);
  EXPECT_LT(share(8, 0.5, 0.5), 0.5);
  EXPECT_LT(share(32, 0.5, 0.5), share(8, 0.5, 0.5));
  EXPECT_EQ(share(32, 1000, 0.5), 1);
}

}  // namespace
}  // namespace ergoswarm
