#include "ergoswarm/sim/engine/simulated_operator.h"

#include <random>

#include "ergoswarm/consensus/orders/order.h"
#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/mission/model/orders/instruction.h"

namespace ergoswarm {

SimulatedOperator::SimulatedOperator(const v1::Mission& mission)
    : axes_(mission.area().upper_size()), book_({}, mission.agents_size()) {
  std::mt19937_64 random(mission.seed());
  for (std::string* key : {&signing_key_, &advice_signing_key_}) {
    while (key->size() < kSigningKeyBytes) key->push_back(static_cast<char>(random()));
  }
  authority_ = {.swarm_id = random(),
                .order_key = order_key_of(signing_key_),
                .advice_key = order_key_of(advice_signing_key_)};
  book_ = OrderBook(authority_, mission.agents_size());
}

v1::SignedOrder SimulatedOperator::issue(const v1::Instruction& instruction,
                                         std::span<const State> team) {
  std::vector<Point> positions;
  for (const State& state : team) positions.push_back(state.position);
  orders_.push_back(make_order(authority_.swarm_id, orders_.size() + 1,
                               sent_from(instruction, positions, axes_)));
  v1::SignedOrder order = sign(orders_.back(), signing_key_);
  book_.add(order);
  return order;
}

void SimulatedOperator::hear(const OrderBook& book) {
  for (const OrderBook::Entry& entry : book.entries()) book_.merge(OrderBook::receipt(entry));
}

}  // namespace ergoswarm
