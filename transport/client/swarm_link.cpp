#include "ergoswarm/transport/client/swarm_link.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/consensus/orders/order.h"
#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/orders/order_version.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/team/patience.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

v1::Envelope plain_inquiry() {
  v1::Envelope envelope;
  envelope.mutable_inquiry();
  return envelope;
}

bool is_sound_report(const v1::Report& report, std::uint32_t agent, const v1::Mission& mission) {
  const v1::Telemetry& row = report.telemetry();
  const auto is_finite = [](const v1::Report::Link& link) {
    return std::isfinite(link.age_s() + link.record_age_s() + link.covered_s());
  };
  return row.agent() == agent && is_sound(row, mission) &&
         std::isfinite(report.dockmaster().open_since_s()) &&
         report.links_size() == mission.agents_size() &&
         std::all_of(report.links().begin(), report.links().end(), is_finite);
}

}  // namespace

SwarmLink::SwarmLink(EventLoop& loop, const v1::Bundle& bundle, const Options& options)
    : bundle_(bundle),
      hear_request_(options.hear_request),
      network_(loop, network_options(bundle, options.log)),
      orders_(
          {.swarm_id = bundle.swarm_id(), .order_key = bundle.credentials().order_key()},
          bundle.mission().agents_size(),
          [&bundle](const v1::Instruction& said) { return can_follow(bundle.mission(), said); }),
      reports_(bundle.mission().agents_size()),
      switchboard_(network_, bundle,
                   {.patience = patience_for(options.gap, bundle.mission().agents_size()),
                    .greeting = plain_inquiry(),
                    .watches_handshakes = options.watches_handshakes},
                   [this](std::uint32_t agent, v1::Envelope envelope) {
                     if (envelope.has_dock_request())
                       return receive(agent, envelope.dock_request());
                     return receive(agent, std::move(*envelope.mutable_report()));
                   }) {}

void SwarmLink::ask(std::uint32_t agent, std::span<const v1::SignedOrder> orders) {
  v1::Inquiry inquiry;
  inquiry.mutable_orders()->Add(orders.begin(), orders.end());
  ask(agent, std::move(inquiry));
}

void SwarmLink::ask(std::uint32_t agent, v1::Inquiry inquiry) {
  if (const std::optional<v1::Report>& latest = report(agent)) {
    for (const std::uint64_t version : unknown_versions(*latest)) inquiry.add_wanted(version);
  }
  v1::Envelope envelope;
  *envelope.mutable_inquiry() = std::move(inquiry);
  switchboard_.send(agent, envelope);
}

void SwarmLink::grant(std::uint32_t agent, const v1::DockPermit& permit) {
  v1::Envelope envelope;
  *envelope.mutable_dock_permit() = permit;
  switchboard_.send(agent, envelope);
}

std::uint64_t SwarmLink::new_version() const {
  return next_version(mission(), time_s(), orders_.highest_version());
}

v1::SignedOrder SwarmLink::issue(const v1::Instruction& instruction, std::uint64_t version) {
  const v1::Order order = make_order(bundle_.swarm_id(), version, instruction);
  v1::SignedOrder signed_order = sign(order, bundle_.credentials().signing_key());
  take(signed_order);
  return signed_order;
}

bool SwarmLink::hears(std::uint32_t agent) const {
  return report(agent) && switchboard_.processes(agent) > 0;
}

std::string SwarmLink::why_silent() const {
  for (std::uint32_t agent = 0; agent < team_size(); ++agent) {
    const std::string trouble = lines().trouble(agent);
    if (!trouble.empty() && is_trusted(agent)) {
      return fmt::format("no agent answers; of {}, {}",
                         mission().agents(static_cast<int>(agent)).name(), trouble);
    }
  }
  return "no agent answers; the swarm has ended, has not started, or is out of reach";
}

const v1::Trust& SwarmLink::allow_list() const {
  const OrderBook::Entry* sent = orders_.newest(v1::Instruction::kTrust);
  return sent == nullptr ? bundle_.credentials().trust() : sent->order.instruction().trust();
}

bool SwarmLink::knows_the_orders_of(std::uint32_t agent) const {
  const std::optional<v1::Report>& latest = report(agent);
  return latest && unknown_versions(*latest).empty();
}

bool SwarmLink::knows_the_orders() const {
  for (std::uint32_t agent = 0; agent < team_size(); ++agent) {
    if (knows_the_orders_of(agent)) return true;
  }
  return false;
}

double SwarmLink::time_s() const {
  double time_s = 0;
  for (const std::optional<v1::Report>& latest : reports_) {
    if (latest && latest->has_started()) time_s = std::max(time_s, latest->telemetry().time_s());
  }
  return std::min(time_s, mission().duration_s());
}

std::vector<Point> SwarmLink::positions() const {
  std::vector<Point> positions;
  for (int agent = 0; const std::optional<v1::Report>& latest : reports_) {
    const v1::Member& member = mission().agents(agent++);
    positions.push_back(to_point(latest ? latest->telemetry().position() : member.start()));
  }
  return positions;
}

bool SwarmLink::receive(std::uint32_t agent, v1::Report report) {
  if (!is_sound_report(report, agent, mission())) return false;
  for (const v1::SignedOrder& order : report.orders()) take(order);
  report.clear_orders();
  for (const v1::Receipt& receipt : report.receipts()) orders_.merge(receipt);
  reports_[agent] = std::move(report);
  return true;
}

// The line's key is that agent's, so it may ask for no other.
bool SwarmLink::receive(std::uint32_t agent, const v1::DockRequest& request) {
  if (!hear_request_ || request.agent() != agent) return false;
  hear_request_(request);
  return true;
}

void SwarmLink::take(const v1::SignedOrder& order) {
  const OrderBook::Verdict verdict = orders_.add(order);
  v1::Order contents;
  if (verdict > OrderBook::Verdict::kUnusable || !contents.ParseFromString(order.order())) return;
  known_versions_.insert(contents.version());
  if (verdict == OrderBook::Verdict::kNew && contents.instruction().has_trust()) {
    network_.trust(contents.instruction().trust());
  }
}

std::vector<std::uint64_t> SwarmLink::unknown_versions(const v1::Report& report) const {
  std::vector<std::uint64_t> versions;
  for (const v1::Receipt& receipt : report.receipts()) {
    if (!known_versions_.contains(receipt.version())) versions.push_back(receipt.version());
  }
  return versions;
}

}  // namespace ergoswarm
