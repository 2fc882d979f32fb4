#include "ergoswarm/coordinator/core/coordinator.h"

#include <algorithm>
#include <utility>

#include "ergoswarm/consensus/orders/order.h"
#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/coordinator/core/band_dealer.h"
#include "ergoswarm/coordinator/core/schedule.h"
#include "ergoswarm/mission/model/orders/advice.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// In notices. An agent may miss several pieces of advice before the one that it has expires.
constexpr double kBetweenAdvice = 5;
constexpr double kAdviceLasts = 20;

// However much happens in a large team, advice needs time to arrive.
constexpr double kLeastBetweenAdvice = 0.25;

constexpr int kProcessBits = 20;

}  // namespace

Coordinator::Coordinator(const Scenario& scenario, Identity identity)
    : scenario_(scenario),
      identity_(std::move(identity)),
      notice_s_(notice_s(scenario.mission())),
      team_(scenario) {}

std::optional<Coordinator::Handover> Coordinator::tick() {
  const bool is_new = is_due();
  if (is_new) advise();
  const double between_tries_s = 1.5 * scenario_.mission().time_step_s();
  if (version_ == 0 || (!is_new && time_s() - handed_at_ < between_tries_s)) return std::nullopt;

  std::vector<std::uint32_t> lacking;
  for (std::uint32_t agent = 0; agent < scenario_.team_size(); ++agent) {
    if (team_.is_alive(agent) && team_.entry(agent).advice_version < version_) {
      lacking.push_back(agent);
    }
  }
  if (lacking.empty() && !is_new) return std::nullopt;
  handed_at_ = time_s();
  return Handover{dispatch_, std::move(lacking), is_new};
}

bool Coordinator::is_due() const {
  const double notices = (time_s() - advised_at_) / notice_s_;
  if (!team_.is_complete() || notices < kLeastBetweenAdvice) return false;
  return notices >= kBetweenAdvice || team_.duties() != duties_;
}

void Coordinator::advise() {
  advised_at_ = time_s();
  duties_ = team_.duties();

  v1::Instruction instruction;
  v1::Advice& advice = *instruction.mutable_advice();
  advice.set_expires_s(time_s() + kAdviceLasts * notice_s_);
  std::vector<bool> is_covering;
  is_covering.reserve(duties_.size());
  for (const Duty duty : duties_) is_covering.push_back(duty == Duty::kCovering);
  for (v1::Band& band : deal_bands(scenario_, is_covering)) *advice.add_bands() = std::move(band);
  if (scenario_.mission().coordinator().recharge()) {
    for (const auto& appointment : schedule_charges(scenario_, team_, advice_)) {
      if (appointment.leave_from_s() < advice.expires_s()) *advice.add_appointments() = appointment;
    }
    for (const std::uint32_t agent : whom_to_call_back(scenario_, team_)) {
      advice.add_called_back(agent);
    }
  }
  advice_ = advice;

  // The step orders advice with no stored counter, so a new coordinator's outdates the old one's.
  const auto step = static_cast<std::uint64_t>(step_at(scenario_.mission(), time_s()));
  version_ = (step + 1) << kProcessBits | identity_.process % (1U << kProcessBits);
  dispatch_.Clear();
  *dispatch_.mutable_advice()->add_orders() =
      sign(make_order(identity_.swarm_id, version_, std::move(instruction)), identity_.signing_key);
}

}  // namespace ergoswarm
