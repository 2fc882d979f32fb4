#include "ergoswarm/agent/node/order_desk.h"

#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

constexpr std::chrono::seconds kTimeToSettle{2};

constexpr std::string_view kCommand = "a command";
constexpr std::string_view kAdvice = "advice";

std::string_view contents_of(const v1::Dispatch& dispatch) {
  if (dispatch.advice().orders().empty()) return kCommand;
  return dispatch.orders().empty() ? kAdvice : "a command or advice";
}

}  // namespace

v1::Report OrderDesk::answer(const Caller& caller, const v1::Inquiry& inquiry, Agent& agent,
                             std::int64_t step) {
  v1::Report report;
  const std::string sender = network_.describe(caller);
  if (network_.has_role(caller, v1::Trust::ROLE_OPERATOR)) {
    for (const v1::SignedOrder& order : inquiry.orders()) {
      const std::string refusal = judge(agent.take(step, order), kCommand, sender);
      if (!refusal.empty()) report.set_refusal(refusal);
    }
    for (const v1::Receipt& receipt : inquiry.receipts()) agent.take(receipt);
  } else if (!inquiry.orders().empty()) {
    report.set_refusal(refuse(Complaints::Kind::kNotAllowed, kCommand, sender,
                              "only an operator may hand over commands"));
  }
  for (const OrderBook::Entry& entry : agent.orders().entries()) {
    *report.add_receipts() = OrderBook::receipt(entry);
    if (std::ranges::count(inquiry.wanted(), entry.order.version()) > 0) {
      *report.add_orders() = entry.signed_order;
    }
  }
  return report;
}

bool OrderDesk::admit_adviser(const Caller& caller, v1::Report& report) {
  if (network_.has_role(caller, v1::Trust::ROLE_COORDINATOR)) return true;
  report.set_refusal(refuse(Complaints::Kind::kNotAllowed, kAdvice, network_.describe(caller),
                            "only a coordinator may hand it over"));
  return false;
}

void OrderDesk::judge_heard(std::uint32_t sender, const v1::Dispatch& dispatch,
                            OrderBook::Verdict verdict) {
  const bool is_teammate = std::cmp_less(sender, mission_.agents_size());
  const SteadyClock::time_point settled_at = is_teammate ? settled_at_ : advice_settled_at_;
  if (verdict == OrderBook::Verdict::kOutdated && SteadyClock::now() < settled_at) return;
  judge(verdict, contents_of(dispatch),
        is_teammate ? mission_.agents(static_cast<int>(sender)).name() : "the coordinator");
}

void OrderDesk::note_advice(std::uint64_t version) {
  if (std::exchange(advice_version_, version) >= version) return;
  advice_settled_at_ = SteadyClock::now() + kTimeToSettle;
}

std::string OrderDesk::judge(OrderBook::Verdict verdict, std::string_view what,
                             const std::string& sender) {
  using enum Complaints::Kind;
  switch (verdict) {
    case OrderBook::Verdict::kNew:
    case OrderBook::Verdict::kHeld:
      break;
    case OrderBook::Verdict::kOutdated:
      return refuse(kReplayedOrder, what, sender, "it is late or replayed, and a newer one holds");
    case OrderBook::Verdict::kForeign:
      return refuse(kReplayedOrder, what, sender, "it is replayed from another swarm");
    case OrderBook::Verdict::kUnusable:
      return refuse(kUnusableOrder, what, sender, "it cannot be carried out in this mission");
    case OrderBook::Verdict::kForged:
      return refuse(kForgedOrder, what, sender, "it is forged, or signed with another key");
  }
  return "";
}

std::string OrderDesk::refuse(Complaints::Kind kind, std::string_view what,
                              const std::string& sender, std::string reason) {
  network_.reject(kind, fmt::format("ignored {} from {}: {}", what, sender, reason));
  return reason;
}

bool OrderDesk::catch_up(const OrderBook& book) {
  bool has_news = false;
  for (const OrderBook::Entry& entry : book.entries()) {
    if (!seen_.insert(entry.order.version()).second) continue;
    has_news = true;
    settled_at_ = SteadyClock::now() + kTimeToSettle;
    const v1::Instruction& instruction = entry.order.instruction();
    if (instruction.has_trust()) network_.trust(instruction.trust());
    storage_.record(entry.order);
    if (log_) log_("holds the command: " + describe(mission_, instruction));
  }
  std::erase_if(seen_, [&](std::uint64_t version) { return book.find(version) == nullptr; });
  return has_news;
}

}  // namespace ergoswarm
