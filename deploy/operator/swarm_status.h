#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ergoswarm/report/scoring/search/search_summary.h"
#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// Who is known to hold an order, by name.
struct OrderStatus {
  std::uint64_t version;
  std::string text;
  std::vector<std::string> holders;
  std::vector<std::string> lacking;

  /// As in "pause all: held by 2 of 3, not by scout-3".
  [[nodiscard]] std::string summary() const;
};

[[nodiscard]] OrderStatus order_status(const v1::Mission& mission, const OrderBook::Entry& entry);

struct AgentStatus {
  std::string name;
  /// Empty if none is known.
  std::string address;
  /// Absent if it does not answer.
  std::optional<v1::Report> report;
  /// The age of the newest record of it that any agent which answers holds.
  std::optional<double> news_age_s;
  /// What an operator should know: twins, a full disk, a refused key.
  std::vector<std::string> warnings;
};

/// A swarm at one moment, as far as a link can tell.
struct SwarmStatus {
  std::string mission;
  double time_s;
  double duration_s;
  std::vector<AgentStatus> agents;
  /// The oldest first.
  std::vector<OrderStatus> orders;
  /// Whether the mission has one, running or not.
  bool has_coordinator = false;
  /// As far as the agents that have answered know. Absent if the mission has no search.
  std::optional<Discoveries> discoveries;
};

[[nodiscard]] SwarmStatus swarm_status(const SwarmLink& link);

[[nodiscard]] std::string status_table(const SwarmStatus& status);

/// What each of those agents says of its real vehicle, check by check.
[[nodiscard]] std::string preflight_report(const SwarmStatus& status,
                                           std::span<const std::uint32_t> vehicles);

/// On one line, unless it is indented.
[[nodiscard]] std::string status_json(const SwarmStatus& status, bool indented);
[[nodiscard]] std::string orders_json(const std::vector<OrderStatus>& orders);

}  // namespace ergoswarm
