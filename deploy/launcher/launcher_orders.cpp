#include "ergoswarm/deploy/launcher/launcher_orders.h"

#include <algorithm>

#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/orders/order_version.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// Agents are asked in turn. Any of them tells of an order that has had time to spread.
constexpr std::chrono::milliseconds kBetweenInquiries{30};

constexpr std::chrono::milliseconds kBetweenTries{500};

}  // namespace

LauncherOrders::LauncherOrders(EventLoop& loop, const v1::Bundle& bundle, Journal& journal)
    : mission_(bundle.mission()),
      journal_(journal),
      link_(loop, bundle,
            {.gap = 2 * kBetweenInquiries * mission_.agents_size(),
             .log = [&journal](const std::string& text) { journal.log(text); }}) {}

void LauncherOrders::tend(double mission_time_s) {
  if (SteadyClock::now() >= next_inquiry_) {
    next_inquiry_ = SteadyClock::now() + kBetweenInquiries;
    last_asked_ = (last_asked_ + 1) % link_.team_size();
    link_.ask(last_asked_, inquiry_to(last_asked_));
  }
  for (; next_event_ < mission_.events_size() && link_.knows_the_orders(); ++next_event_) {
    const v1::Event& event = mission_.events(next_event_);
    // Half a step early, for the way there.
    const double due_s = time_of(mission_, step_at(mission_, event.at_s()));
    if (mission_time_s < due_s - mission_.time_step_s() / 2) break;
    if (event.has_send()) start_errand(next_event_);
  }
  errands_.remove_if([this](Errand& errand) { return !pursue(errand); });
  record_orders();
}

// Agents that have stopped out of each other's range would never learn that all have.
v1::Inquiry LauncherOrders::inquiry_to(std::uint32_t agent) const {
  v1::Inquiry inquiry;
  if (link_.orders().conduct_of(agent) != v1::Instruction::CONDUCT_STOP) return inquiry;
  for (const OrderBook::Entry& entry : link_.orders().entries())
    *inquiry.add_receipts() = OrderBook::receipt(entry);
  return inquiry;
}

void LauncherOrders::start_errand(int event) {
  const std::uint64_t version = event_version(mission_, event);
  if (link_.orders().find(version) != nullptr) return;
  const v1::Event::Send& send = mission_.events(event).send();
  const v1::Instruction instruction =
      sent_from(send.instruction(), link_.positions(), mission_.area().upper_size());
  Errand errand{version, link_.issue(instruction, version), {send.via().begin(), send.via().end()}};
  for (std::uint32_t agent = 0; send.via().empty() && agent < link_.team_size(); ++agent) {
    errand.agents.push_back(agent);
  }
  errands_.push_back(std::move(errand));
  record_orders();
}

// Once one agent has it, those that are dead or out of reach get it from their teammates.
bool LauncherOrders::pursue(Errand& errand) {
  const OrderBook::Entry* entry = link_.orders().find(errand.version);
  if (entry == nullptr) return false;
  const bool is_held = std::ranges::count(entry->holders, true) > 0;
  std::erase_if(errand.agents, [&](std::uint32_t agent) { return entry->holders.at(agent); });
  if (SteadyClock::now() < errand.next_try) return true;

  errand.next_try = SteadyClock::now() + kBetweenTries;
  if (is_held)
    std::erase_if(errand.agents, [&](std::uint32_t agent) { return !link_.hears(agent); });
  for (const std::uint32_t agent : errand.agents) link_.ask(agent, {&errand.order, 1});
  return !errand.agents.empty();
}

void LauncherOrders::record_orders() {
  for (const OrderBook::Entry& entry : link_.orders().entries()) journal_.record(entry.order);
}

}  // namespace ergoswarm
