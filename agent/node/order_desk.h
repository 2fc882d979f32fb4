#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/node/disk/agent_storage.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// What orders and advice mean for the process, as opposed to the mind: the allow-list, the log,
/// the recording and the operator's inquiries.
class OrderDesk {
 public:
  /// Keeps references to the first three.
  OrderDesk(const v1::Mission& mission, Network& network, AgentStorage& storage, Log log)
      : mission_(mission), network_(network), storage_(storage), log_(std::move(log)) {}

  /// Hands the inquiry's orders to the agent, if the caller may give any. Returns the part of the
  /// report that is about orders.
  [[nodiscard]] v1::Report answer(const Caller& caller, const v1::Inquiry& inquiry, Agent& agent,
                                  std::int64_t step);

  /// Whether the caller may hand over advice. If not, the report says so.
  [[nodiscard]] bool admit_adviser(const Caller& caller, v1::Report& report);

  /// Counts and logs the refusal of what came through the link model, unless it is merely a moment
  /// late.
  void judge_heard(std::uint32_t sender, const v1::Dispatch& dispatch, OrderBook::Verdict verdict);

  /// The version in force. Call it at every step.
  void note_advice(std::uint64_t version);

  /// Acts on the orders that are new since the last call. Returns whether there were any.
  bool catch_up(const OrderBook& book);

 private:
  /// Counts and logs a refusal. Returns the reason, or nothing if the verdict is none.
  std::string judge(OrderBook::Verdict verdict, std::string_view what, const std::string& sender);
  std::string refuse(Complaints::Kind kind, std::string_view what, const std::string& sender,
                     std::string reason);

  const v1::Mission& mission_;
  Network& network_;
  AgentStorage& storage_;
  Log log_;
  std::set<std::uint64_t> seen_;
  /// Until then teammates may still be passing on what a new order has replaced.
  SteadyClock::time_point settled_at_;
  /// The same for advice, which a link with jitter can bring out of order.
  std::uint64_t advice_version_ = 0;
  SteadyClock::time_point advice_settled_at_;
};

}  // namespace ergoswarm
