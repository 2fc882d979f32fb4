#pragma once

#include <cstdint>
#include <set>
#include <string>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/node/disk/logbook.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// What orders mean for the process, as opposed to the mind: the allow-list, the log, the recording
/// and the operator's inquiries.
class OrderDesk {
 public:
  /// Keeps references to the first three.
  OrderDesk(const v1::Mission& mission, Network& network, Logbook& logbook, Log log)
      : mission_(mission), network_(network), logbook_(logbook), log_(std::move(log)) {}

  /// Hands the inquiry's orders to the agent, if the caller may give any. Returns the part of the
  /// report that is about orders.
  [[nodiscard]] v1::Report answer(const Caller& caller, const v1::Inquiry& inquiry, Agent& agent,
                                  std::int64_t step);

  /// Counts and logs the refusal of what a teammate has passed on, unless it is merely a moment
  /// late.
  void judge_relayed(OrderBook::Verdict verdict, const std::string& sender);

  /// Acts on the orders that are new since the last call. Returns whether there were any.
  bool catch_up(const OrderBook& book);

 private:
  /// Counts and logs a refusal. Returns the reason, or nothing if the verdict is none.
  std::string judge(OrderBook::Verdict verdict, const std::string& sender);

  const v1::Mission& mission_;
  Network& network_;
  Logbook& logbook_;
  Log log_;
  std::set<std::uint64_t> seen_;
  /// Until then teammates may still be passing on what a new order has replaced.
  SteadyClock::time_point settled_at_;
};

}  // namespace ergoswarm
