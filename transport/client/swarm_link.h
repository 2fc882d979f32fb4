#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "ergoswarm/consensus/orders/order_book.h"
#include "ergoswarm/planner/box.h"
#include "ergoswarm/transport/zmq/team/switchboard.h"

namespace ergoswarm {

/// The lines to a live swarm of anybody who is not of it, and all that has been learnt over them.
/// One agent that answers is enough to find the rest, and to learn the orders and the allow-list.
class SwarmLink {
 public:
  struct Options {
    /// The longest that the owner leaves between two inquiries to one agent.
    SteadyClock::duration gap;
    /// Whether trouble() also knows of refused keys.
    bool watches_handshakes = false;
    Log log;
    /// Only for the ground.
    std::function<void(const v1::DockRequest&)> hear_request;
  };

  /// Keeps a reference to the bundle. Every agent is asked for a first report.
  SwarmLink(EventLoop& loop, const v1::Bundle& bundle, const Options& options);

  /// Asks for a report, and hands over any orders.
  void ask(std::uint32_t agent, std::span<const v1::SignedOrder> orders = {});
  void ask(std::uint32_t agent, v1::Inquiry inquiry);

  void grant(std::uint32_t agent, const v1::DockPermit& permit);

  /// For an order that is given now: above all that are known.
  [[nodiscard]] std::uint64_t new_version() const;

  /// Signs an order, which is thereby in orders() if they hold no newer one.
  [[nodiscard]] v1::SignedOrder issue(const v1::Instruction& instruction, std::uint64_t version);

  [[nodiscard]] const v1::Mission& mission() const { return bundle_.mission(); }
  [[nodiscard]] std::uint32_t team_size() const { return reports_.size(); }
  [[nodiscard]] const Switchboard& lines() const { return switchboard_; }

  /// It holds the allow-list in force.
  [[nodiscard]] Network& network() { return network_; }

  /// Whether the agent has answered lately.
  [[nodiscard]] bool hears(std::uint32_t agent) const;

  /// Why no agent answers, as far as that is known.
  [[nodiscard]] std::string why_silent() const;

  /// False once its key has been revoked.
  [[nodiscard]] bool is_trusted(std::uint32_t agent) const {
    return network_.has_key_of(mission().agents(static_cast<int>(agent)).name());
  }

  /// The newest that was sent, or else the bundle's.
  [[nodiscard]] const v1::Trust& allow_list() const;

  /// Its latest, however old.
  [[nodiscard]] const std::optional<v1::Report>& report(std::uint32_t agent) const {
    return reports_.at(agent);
  }

  /// Those with a true signature. Their holders are as agents report them.
  [[nodiscard]] const OrderBook& orders() const { return orders_; }

  /// Whether the agent has answered, and orders() has all that it holds.
  [[nodiscard]] bool knows_the_orders_of(std::uint32_t agent) const;

  /// The same, of any agent.
  [[nodiscard]] bool knows_the_orders() const;

  /// The latest mission time that any agent has reported.
  [[nodiscard]] double time_s() const;

  /// As last reported, or else the starts.
  [[nodiscard]] std::vector<Point> positions() const;

 private:
  bool receive(std::uint32_t agent, v1::Report report);
  bool receive(std::uint32_t agent, const v1::DockRequest& request);
  void take(const v1::SignedOrder& order);
  [[nodiscard]] std::vector<std::uint64_t> unknown_versions(const v1::Report& report) const;

  const v1::Bundle& bundle_;
  std::function<void(const v1::DockRequest&)> hear_request_;
  Network network_;
  OrderBook orders_;
  /// The versions of all that was ever fetched or issued, so that nothing is fetched twice.
  std::set<std::uint64_t> known_versions_;
  std::vector<std::optional<v1::Report>> reports_;
  Switchboard switchboard_;
};

}  // namespace ergoswarm
