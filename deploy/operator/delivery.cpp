#include "ergoswarm/deploy/operator/delivery.h"

#include <algorithm>

#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {
namespace {

// A line that is up loses nothing, but one that is redialled drops what it had queued.
constexpr std::chrono::seconds kBetweenHandovers{2};

// However little patience is asked for, the sender learns whether anybody took the order.
constexpr std::chrono::seconds kPatienceForFirstHolder{10};

// Those whom an order does not concern, so that the answer does not read like a fault of theirs.
constexpr std::chrono::seconds kPatienceForBystanders{1};

class Parcel {
 public:
  Parcel(SwarmLink& link, std::span<const v1::Instruction> instructions) : link_(link) {
    for (const v1::Instruction& instruction : instructions) {
      OrderBook::Entry& entry = entries_.emplace_back();
      entry.signed_order = link.issue(instruction, link.new_version());
      entry.order.ParseFromString(entry.signed_order.order());
      entry.holders.resize(link.team_size());
    }
  }

  void hand_over(std::uint32_t agent) {
    std::vector<v1::SignedOrder> lacking;
    for (const OrderBook::Entry& entry : entries_) {
      if (!entry.holders.at(agent)) lacking.push_back(entry.signed_order);
    }
    if (!lacking.empty()) link_.ask(agent, lacking);
  }

  // An order that another sender has replaced meanwhile keeps the holders that it had.
  Delivery progress() {
    Delivery delivery;
    for (OrderBook::Entry& entry : entries_) {
      if (const OrderBook::Entry* known = link_.orders().find(entry.order.version())) {
        entry.holders = known->holders;
      }
      const OrderStatus& status =
          delivery.orders.emplace_back(order_status(link_.mission(), entry));
      delivery.is_in_swarm = delivery.is_in_swarm && !status.holders.empty();
      delivery.is_complete = delivery.is_complete && has_reached_all_concerned(entry);
    }
    return delivery;
  }

 private:
  // An agent whose key is revoked is told nothing more.
  [[nodiscard]] bool has_reached_all_concerned(const OrderBook::Entry& entry) const {
    const v1::Instruction& instruction = entry.order.instruction();
    if (instruction.has_agent()) return entry.holders.at(instruction.agent());
    for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) {
      if (!entry.holders[agent] && link_.is_trusted(agent)) return false;
    }
    return true;
  }

  SwarmLink& link_;
  std::vector<OrderBook::Entry> entries_;
};

}  // namespace

Delivery deliver(Session& session, std::span<const v1::Instruction> instructions,
                 const DeliveryOptions& options) {
  SwarmLink& link = session.link();
  Parcel parcel(link, instructions);
  std::vector<SteadyClock::time_point> next_handover(link.team_size());
  std::string refusal;
  const auto keep_trying = [&] {
    for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
      const std::optional<v1::Report>& report = link.report(agent);
      if (report && !report->refusal().empty()) refusal = shown(report->refusal());
      const bool is_addressed = options.via.empty() || std::ranges::count(options.via, agent) > 0;
      if (!is_addressed || !link.hears(agent) || SteadyClock::now() < next_handover[agent])
        continue;
      next_handover[agent] = SteadyClock::now() + kBetweenHandovers;
      parcel.hand_over(agent);
    }
    return parcel.progress();
  };

  const SteadyClock::time_point deadline = SteadyClock::now() + options.patience;
  session.wait_for(std::max<SteadyClock::duration>(kPatienceForFirstHolder, options.patience),
                   [&] { return keep_trying().is_in_swarm || !refusal.empty(); });
  if (parcel.progress().is_in_swarm) {
    session.wait_for(deadline - SteadyClock::now(), [&] { return keep_trying().is_complete; });
    const SteadyClock::duration left = deadline - SteadyClock::now();
    session.wait_for(std::min<SteadyClock::duration>(kPatienceForBystanders, left), [&] {
      return std::ranges::all_of(keep_trying().orders,
                                 [](const OrderStatus& order) { return order.lacking.empty(); });
    });
  }
  Delivery delivery = parcel.progress();
  delivery.refusal = refusal;
  return delivery;
}

}  // namespace ergoswarm
