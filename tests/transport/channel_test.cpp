#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/transport/link/inbox.h"

namespace ergoswarm {
namespace {

constexpr int kMessages = 20'000;

std::vector<Channel::Fate> fates(const std::string& comms, double period = 1) {
  const v1::Mission mission = small_mission({"comms=" + comms});
  Channel channel(mission, 0, 1);
  std::vector<Channel::Fate> all;
  all.reserve(kMessages);
  for (int i = 0; i < kMessages; ++i) all.push_back(channel.fate(1, i * period));
  return all;
}

double share_lost(const std::vector<Channel::Fate>& all) {
  return 1.0 * std::ranges::count(all, std::optional<double>(), &Channel::Fate::delay) / kMessages;
}

// The numbers of the messages in the order that they arrive, when one is sent each second.
std::vector<int> arrivals(const std::string& comms, std::uint32_t receiver = 0,
                          const std::string& seed = "1") {
  const v1::Mission mission = small_mission({"comms=" + comms, "seed=" + seed});
  Inbox<int> inbox(mission, receiver, 1);
  std::vector<int> arrived;
  for (int second = 0; second < kMessages + 100; ++second) {
    if (second < kMessages) inbox.offer(second, 3, second);
    while (const auto message = inbox.take(second)) arrived.push_back(*message);
  }
  return arrived;
}

TEST(Channel, APerfectLinkDeliversEverythingOnceAndAtOnce) {
  for (const Channel::Fate& fate : fates("{}")) {
    ASSERT_EQ(fate.delay, 0);
    ASSERT_FALSE(fate.repeat_delay);
  }
}

TEST(Channel, LosesTheStatedShare) {
  EXPECT_NEAR(share_lost(fates("{loss: 0.3}")), 0.3, 0.015);
  EXPECT_EQ(share_lost(fates("{loss: 1, duplicate: 1}")), 1);
}

TEST(Channel, BurstsLastTheirMeanTimeWhateverThePeriod) {
  for (const double period : {0.25, 1.0}) {
    const auto all = fates("{burst: {good: 15, bad: 5}}", period);
    int bursts = 0;
    for (int i = 1; i < kMessages; ++i) bursts += all[i - 1].delay && !all[i].delay ? 1 : 0;
    EXPECT_NEAR(share_lost(all), 0.25, 0.05);
    EXPECT_NEAR(share_lost(all) * kMessages * period / bursts, 5, 1);
  }
}

TEST(Channel, EachStateOfABurstyLinkHasItsOwnLoss) {
  EXPECT_NEAR(share_lost(fates("{loss: 0.1, burst: {good: 6, bad: 2, loss: 0.7}}")), 0.25, 0.02);
}

TEST(Channel, EachSenderHasItsOwnBursts) {
  const v1::Mission mission = small_mission({"comms.burst={good: 5, bad: 5}"});
  Channel channel(mission, 0, 1);
  double alike = 0;
  for (int i = 0; i < kMessages; ++i) {
    const bool first = channel.fate(1, i).delay.has_value();
    alike += first == channel.fate(2, i).delay.has_value() ? 1 : 0;
  }
  EXPECT_NEAR(alike / kMessages, 0.5, 0.04);
}

TEST(Channel, JitterAddsEvenlyToTheLatency) {
  std::vector<int> quarters(4);
  for (const Channel::Fate& fate : fates("{latency: 2, jitter: 0.5}")) {
    const double delay = fate.delay.value_or(0);
    ASSERT_TRUE(delay >= 2 && delay < 2.5) << delay;
    ++quarters[static_cast<int>((delay - 2) * 8)];
  }
  for (const int count : quarters) EXPECT_NEAR(count, kMessages / 4.0, 300);
}

TEST(Inbox, ReorderedMessagesArePassedByTheNextAndStillArrive) {
  const std::vector<int> arrived = arrivals("{latency: 0.3, jitter: 0.2, reorder: 0.05}");
  ASSERT_EQ(arrived.size(), kMessages);
  double passed = 0;
  int newest = -1;
  for (const int message : arrived) {
    passed += message < newest ? 1 : 0;
    newest = std::max(newest, message);
  }
  EXPECT_NEAR(passed / kMessages, 0.05, 0.01);
  EXPECT_TRUE(std::ranges::is_sorted(arrivals("{latency: 3, jitter: 0.9}")));
}

TEST(Inbox, GivesMessagesInTheOrderOfTheirArrival) {
  constexpr int kSent = 1000;
  const v1::Mission mission = small_mission({"comms={latency: 1, jitter: 5}"});
  Channel twin(mission, 0, 1);
  Inbox<int> inbox(mission, 0, 1);
  std::vector<double> due_at;
  std::vector<double> taken;
  for (int second = 0; second < kSent + 10; ++second) {
    if (second < kSent) {
      due_at.push_back(second + twin.fate(1, second).delay.value_or(0));
      inbox.offer(second, 1, second);
    }
    while (const auto message = inbox.take(second)) {
      EXPECT_EQ(std::ceil(taken.emplace_back(due_at[*message])), second);
    }
  }
  std::ranges::sort(due_at);
  EXPECT_EQ(taken, due_at);
}

TEST(Inbox, DuplicatedMessagesArriveTwice) {
  std::vector<int> copies(kMessages);
  for (const int message : arrivals("{duplicate: 0.2}")) ++copies[message];
  EXPECT_EQ(std::ranges::min(copies), 1);
  EXPECT_EQ(std::ranges::max(copies), 2);
  EXPECT_NEAR(std::ranges::count(copies, 2), 0.2 * kMessages, 300);
}

TEST(Inbox, ALatencyOfWholeStepsTakesExactlyThatMany) {
  const v1::Mission mission = small_mission({"comms.latency=0.3"});
  Inbox<int> inbox(mission, 0, 1);
  for (int step = 0; step < kMessages; ++step) {
    inbox.offer(step * 0.1, 1, step);
    ASSERT_EQ(inbox.take(step * 0.1), step < 3 ? std::nullopt : std::optional(step - 3));
    ASSERT_FALSE(inbox.take(step * 0.1));
  }
}

TEST(Inbox, CountsWhatIsLost) {
  const v1::Mission mission = small_mission({"comms.loss=0.5"});
  Inbox<int> inbox(mission, 0, 1);
  for (int i = 0; i < 100; ++i) inbox.offer(0, 1, i);
  int arrived = 0;
  while (inbox.take(0)) ++arrived;
  EXPECT_LT(arrived, 100);
  EXPECT_EQ(inbox.lost(), 100 - arrived);
}

TEST(Inbox, FatesFollowFromTheWholeSeedAndTheReceiver) {
  const std::string comms = "{loss: 0.5, jitter: 3}";
  EXPECT_TRUE(arrivals(comms) == arrivals(comms));
  EXPECT_FALSE(arrivals(comms) == arrivals(comms, 1));
  EXPECT_FALSE(arrivals(comms) == arrivals(comms, 0, "4294967297"));
}

}  // namespace
}  // namespace ergoswarm
