#include "ergoswarm/gateway/http/guard.h"

#include <gtest/gtest.h>

#include "ergoswarm/gateway/refusal.h"

namespace ergoswarm {
namespace {

TEST(Guard, AdmitsOnlyItsOwnNamesAndItsOwnPage) {
  const Guard guard({.host_names = {"Mast.local"}});
  for (const std::string host : {"localhost:8470", "192.0.2.7", "[::1]:80", "mast.local:1"}) {
    EXPECT_NO_THROW(guard.check_source(host, ""));
    EXPECT_NO_THROW(guard.check_source(host, "http://" + host));
    EXPECT_THROW(guard.check_source(host, "http://" + host + "0"), Refusal);
  }
  for (const char* host :
       {"", "[", "localhost.example", "127.0.0.1.example", "mast.local.example:1"}) {
    EXPECT_THROW(guard.check_source(host, ""), Refusal) << host;
  }
}

TEST(Guard, WithNoControlTokenNobodyCommands) {
  const Guard guard({.view_token = "abc"});
  EXPECT_EQ(guard.access_of("bearer abc"), Access::kView);
  for (const char* header : {"", "Bearer", "Bearer ", "Bearer ab", "Bearer abcd", "Basic abc"}) {
    EXPECT_THROW(std::ignore = guard.access_of(header), Refusal) << header;
  }
}

TEST(Guard, AFloodOfOneKindLeavesTheOthersTheirAllowance) {
  Guard guard({});
  const auto now = std::chrono::steady_clock::time_point() + std::chrono::hours(1);
  const auto taken_of_many = [&](Access access, Guard::Use use, auto time) {
    for (int taken = 0;; ++taken) {
      try {
        guard.spend(access, use, time);
      } catch (const Refusal&) {
        return taken;
      }
    }
  };
  EXPECT_NEAR(taken_of_many(Access::kControl, Guard::Use::kPainting, now), 30, 1);
  EXPECT_EQ(taken_of_many(Access::kView, Guard::Use::kReading, now), 200);
  EXPECT_EQ(taken_of_many(Access::kControl, Guard::Use::kReading, now), 200);
  EXPECT_NEAR(taken_of_many(Access::kControl, Guard::Use::kConduct, now), 30, 1);
  EXPECT_NEAR(taken_of_many(Access::kControl, Guard::Use::kPainting, now + std::chrono::seconds(1)),
              15, 1);
}

TEST(Guard, AStreamsPlaceComesFreeWhenItEnds) {
  Guard guard({});
  std::vector<std::shared_ptr<void>> places(Guard::kMostStreamsEach);
  for (std::shared_ptr<void>& place : places) place = guard.open_stream(Access::kView);
  EXPECT_THROW(std::ignore = guard.open_stream(Access::kView), Refusal);
  EXPECT_TRUE(guard.open_stream(Access::kControl));
  places.pop_back();
  EXPECT_TRUE(guard.open_stream(Access::kView));
}

}  // namespace
}  // namespace ergoswarm
