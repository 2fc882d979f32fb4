#pragma once

#include <span>
#include <string>
#include <vector>

#include "ergoswarm/consensus/orders/order_book.h"
#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {

/// Signs a mission's `send` events. Its keys follow from the seed, so they protect nothing.
class SimulatedOperator {
 public:
  explicit SimulatedOperator(const v1::Mission& mission);

  [[nodiscard]] const Authority& authority() const { return authority_; }

  /// For the coordinator.
  [[nodiscard]] const std::string& advice_signing_key() const { return advice_signing_key_; }

  /// The next order. `team` has where each agent was last seen.
  [[nodiscard]] v1::SignedOrder issue(const v1::Instruction& instruction,
                                      std::span<const State> team);

  /// What agents report of the orders that they hold.
  void hear(const OrderBook& book);

  /// Those in force, and who has reported them.
  [[nodiscard]] const OrderBook& book() const { return book_; }

  /// All so far, the oldest first.
  [[nodiscard]] const std::vector<v1::Order>& orders() const { return orders_; }

 private:
  int axes_;
  std::string signing_key_;
  std::string advice_signing_key_;
  Authority authority_;
  OrderBook book_;
  std::vector<v1::Order> orders_;
};

}  // namespace ergoswarm
