#include "ergoswarm/agent/node/order_desk.h"

#include <fmt/core.h>

#include "ergoswarm/mission/model/instruction.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {

v1::Report OrderDesk::answer(const Caller& caller, const v1::Inquiry& inquiry, Agent& agent,
                             std::int64_t step) {
  v1::Report report;
  const std::string sender = network_.describe(caller);
  if (!inquiry.orders().empty() && !network_.is_operator(caller)) {
    report.set_refusal("only an operator may hand over commands");
    network_.reject(Complaints::Kind::kNotAllowed,
                    fmt::format("ignored a command from {}: {}", sender, report.refusal()));
  } else {
    for (const v1::SignedOrder& order : inquiry.orders()) {
      const std::string refusal = judge(agent.take(step, order), sender);
      if (!refusal.empty()) report.set_refusal(refusal);
    }
  }
  for (const OrderBook::Entry& entry : agent.orders().entries()) {
    *report.add_receipts() = OrderBook::receipt(entry);
    if (std::ranges::count(inquiry.wanted(), entry.order.version()) > 0) {
      *report.add_orders() = entry.signed_order;
    }
  }
  return report;
}

void OrderDesk::judge_relayed(OrderBook::Verdict verdict, const std::string& sender) {
  if (verdict == OrderBook::Verdict::kOutdated && SteadyClock::now() < settled_at_) return;
  judge(verdict, sender);
}

std::string OrderDesk::judge(OrderBook::Verdict verdict, const std::string& sender) {
  const auto refuse = [&](Complaints::Kind kind, std::string reason) {
    network_.reject(kind, fmt::format("ignored a command from {}: {}", sender, reason));
    return reason;
  };
  switch (verdict) {
    case OrderBook::Verdict::kNew:
    case OrderBook::Verdict::kHeld:
      break;
    case OrderBook::Verdict::kOutdated:
      return refuse(Complaints::Kind::kReplayedOrder,
                    "it is late or replayed, and a newer one holds");
    case OrderBook::Verdict::kForeign:
      return refuse(Complaints::Kind::kReplayedOrder, "it is replayed from another swarm");
    case OrderBook::Verdict::kUnusable:
      return refuse(Complaints::Kind::kUnusableOrder, "it cannot be carried out in this mission");
    case OrderBook::Verdict::kForged:
      return refuse(Complaints::Kind::kForgedOrder, "it is forged, or signed with another key");
  }
  return "";
}

bool OrderDesk::catch_up(const OrderBook& book) {
  constexpr std::chrono::seconds kTimeToSettle{2};
  bool has_news = false;
  for (const OrderBook::Entry& entry : book.entries()) {
    if (!seen_.insert(entry.order.version()).second) continue;
    has_news = true;
    settled_at_ = SteadyClock::now() + kTimeToSettle;
    const v1::Instruction& instruction = entry.order.instruction();
    if (instruction.has_trust()) network_.trust(instruction.trust());
    logbook_.record(entry.order);
    if (log_) log_("holds the command: " + describe(mission_, instruction));
  }
  std::erase_if(seen_, [&](std::uint64_t version) { return book.find(version) == nullptr; });
  return has_news;
}

}  // namespace ergoswarm
