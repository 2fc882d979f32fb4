#include <algorithm>
#include <functional>
#include <numeric>
#include <random>
#include <vector>

#include <gmock/gmock.h>

#include "ergoswarm/consensus/orders/courier.h"
#include "ergoswarm/tests/signed_orders.h"

namespace ergoswarm {
namespace {

using Verdict = OrderBook::Verdict;
constexpr auto kPause = v1::Instruction::CONDUCT_PAUSE;
constexpr auto kCover = v1::Instruction::CONDUCT_COVER;
constexpr auto kStop = v1::Instruction::CONDUCT_STOP;

const Signer kOperator;

std::vector<std::uint64_t> versions_in(const OrderBook& book) {
  std::vector<std::uint64_t> versions;
  for (const OrderBook::Entry& entry : book.entries()) versions.push_back(entry.order.version());
  return versions;
}

TEST(OrderBook, ComesOutTheSameInAnyOrderOfArrival) {
  const std::vector orders = {kOperator(1, conduct(kStop, 0)), kOperator(2, flat_target()),
                              kOperator(3, conduct(kPause)), kOperator(4, conduct(kCover, 1)),
                              kOperator(5, flat_target())};
  std::vector<size_t> places(orders.size());
  std::iota(places.begin(), places.end(), 0);
  do {
    OrderBook book(kOperator.authority(), 3);
    for (const size_t place : places) book.add(orders[place]);
    ASSERT_THAT(versions_in(book), testing::ElementsAre(3, 4, 5));
    ASSERT_EQ(book.conduct_of(0), kPause);
    ASSERT_EQ(book.conduct_of(1), kCover);
  } while (std::ranges::next_permutation(places).found);
}

TEST(OrderBook, NamesWhatIsWrongWithAnOrderAndKeepsWhatItHad) {
  OrderBook book(kOperator.authority(), 3);
  ASSERT_EQ(book.add(kOperator(5, conduct(kPause))), Verdict::kNew);
  EXPECT_EQ(book.add(kOperator(5, conduct(kPause))), Verdict::kHeld);
  EXPECT_EQ(book.add(kOperator(4, conduct(kStop))), Verdict::kOutdated);
  EXPECT_EQ(book.add(kOperator(5, conduct(kStop))), Verdict::kOutdated);
  EXPECT_EQ(book.add(Signer{.swarm_id = 8}(6, conduct(kStop))), Verdict::kForeign);
  EXPECT_EQ(book.add(Signer{.key = std::string(32, 'x')}(6, conduct(kStop))), Verdict::kForged);
  EXPECT_EQ(book.add(v1::SignedOrder()), Verdict::kForged);
  EXPECT_EQ(book.add(Signer{.format_version = 2}(6, conduct(kStop))), Verdict::kUnusable);
  EXPECT_EQ(book.add(kOperator(6, conduct(kStop, 3))), Verdict::kUnusable);
  EXPECT_EQ(book.add(kOperator(6, {})), Verdict::kUnusable);
  EXPECT_EQ(book.add(kOperator(6, flat_target(600))), Verdict::kUnusable);
  EXPECT_THAT(versions_in(book), testing::ElementsAre(5));
  EXPECT_EQ(book.conduct_of(0), kPause);
}

TEST(OrderBook, TakesNoOrderWithAByteChanged) {
  OrderBook book(kOperator.authority(), 3);
  const v1::SignedOrder genuine = kOperator(1, conduct(kPause, 1));
  for (size_t byte = 0; byte < genuine.order().size(); ++byte) {
    v1::SignedOrder changed = genuine;
    (*changed.mutable_order())[byte] ^= 1;
    EXPECT_EQ(book.add(changed), Verdict::kForged);
  }
}

TEST(OrderBook, WithNoKeyTakesNothing) {
  OrderBook book({.swarm_id = kOperator.swarm_id}, 3);
  EXPECT_EQ(book.add(kOperator(1, conduct(kPause))), Verdict::kForged);
}

TEST(OrderBook, IgnoresHoldersBeyondTheTeam) {
  OrderBook book(kOperator.authority(), 3);
  book.add(kOperator(1, conduct(kPause)));
  v1::Receipt receipt;
  receipt.set_version(1);
  receipt.set_holders("\xfd\xff");
  EXPECT_TRUE(book.merge(receipt));
  EXPECT_EQ(OrderBook::receipt(book.entries()[0]).holders(), "\x05");
}

// Couriers with a period of 1 s, in steps of 0.1 s.
class Couriers : public testing::Test {
 protected:
  static constexpr std::uint32_t kTeam = 8;

  Couriers() {
    for (std::uint32_t agent = 0; agent < kTeam; ++agent) team_.push_back(fresh(agent));
  }

  static Courier fresh(std::uint32_t agent) {
    return {OrderBook(kOperator.authority(), kTeam), {.self = agent, .delay = 0.1}};
  }

  void run_for(double seconds) {
    for (const double end = now_ + seconds; now_ < end; now_ += 0.1) {
      for (std::uint32_t from = 0; from < kTeam; ++from) {
        const std::optional<v1::Dispatch> dispatch = team_[from].dispatch(now_);
        if (!dispatch) continue;
        ++dispatches_;
        orders_aired_ += dispatch->orders_size();
        for (std::uint32_t to = 0; to < kTeam; ++to) {
          if (to != from && carries_(from, to)) team_[to].hear(now_, from, *dispatch);
        }
      }
    }
  }

  [[nodiscard]] std::int64_t holders_of(std::uint64_t version) const {
    return std::ranges::count_if(
        team_, [&](const Courier& courier) { return courier.book().find(version) != nullptr; });
  }

  std::vector<Courier> team_;
  std::function<bool(std::uint32_t, std::uint32_t)> carries_ = [](auto, auto) { return true; };
  double now_ = 0;
  int dispatches_ = 0;
  int orders_aired_ = 0;
};

TEST_F(Couriers, AreSilentUntilThereIsAnOrder) {
  run_for(10);
  EXPECT_EQ(dispatches_, 0);
}

TEST_F(Couriers, AirALargeOrderOnceForAllWhoCanHear) {
  team_[3].take(now_, kOperator(1, flat_target(100)));
  run_for(60);
  EXPECT_EQ(holders_of(1), kTeam);
  EXPECT_EQ(orders_aired_, 1);
}

TEST_F(Couriers, PassALargeOrderDownALossyChainAndTheReceiptsBack) {
  std::mt19937 random(1);
  carries_ = [&](auto from, auto to) {
    return (from == to + 1 || to == from + 1) && random() % 10 >= 3;
  };
  team_[0].take(now_, kOperator(1, flat_target(100)));
  run_for(60);
  EXPECT_EQ(holders_of(1), kTeam);
  EXPECT_THAT(team_[0].book().entries()[0].holders, testing::Each(true));
}

TEST_F(Couriers, ReachAListenerThatCannotAsk) {
  carries_ = [](auto from, auto) { return from != 7; };
  team_[2].take(now_, kOperator(1, flat_target(100)));
  run_for(30);
  team_[7] = fresh(7);
  run_for(60);
  EXPECT_EQ(holders_of(1), kTeam);
}

TEST_F(Couriers, ReachAListenerThatCanHearOnlyOneOfThem) {
  carries_ = [](auto from, auto to) { return from != 7 && (to != 7 || from == 5); };
  team_[5].take(now_, kOperator(1, conduct(kPause)));
  team_[2].take(now_, kOperator(2, flat_target(100)));
  run_for(120);
  EXPECT_EQ(holders_of(1), kTeam);
  EXPECT_EQ(holders_of(2), kTeam);
}

TEST_F(Couriers, BringOneThatLostEverythingUpToDateEvenAfterAReplay) {
  team_[0].take(now_, kOperator(2, conduct(kCover)));
  team_[0].take(now_, kOperator(3, flat_target(100)));
  run_for(50);
  team_[4] = fresh(4);
  team_[4].take(now_, kOperator(1, conduct(kPause)));
  run_for(3);
  for (const Courier& courier : team_) {
    EXPECT_THAT(versions_in(courier.book()), testing::ElementsAre(2, 3));
  }
}

}  // namespace
}  // namespace ergoswarm
