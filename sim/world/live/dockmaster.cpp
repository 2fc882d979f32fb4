#include "ergoswarm/sim/world/live/dockmaster.h"

#include <utility>

#include "ergoswarm/transport/zmq/team/dockmaster_rank.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

// For agents that have yet to answer, and may know of a rival.
constexpr std::chrono::seconds kPatienceForSilent{1};

// Whom the agents that answer deal with.
struct Poll {
  std::uint32_t heard = 0;
  std::uint32_t in_favour = 0;
  bool is_outranked = false;
};

Poll take_poll(const SwarmLink& link, const v1::Dockmaster& self) {
  Poll poll;
  for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
    const std::optional<v1::Report>& report = link.report(agent);
    if (!report || !link.hears(agent)) continue;
    ++poll.heard;
    if (report->dockmaster().process() == self.process()) {
      ++poll.in_favour;
    } else if (outranks(report->dockmaster(), self)) {
      poll.is_outranked = true;
    }
  }
  return poll;
}

}  // namespace

Dockmaster::Dockmaster(EventLoop& loop, const Scenario& scenario, const v1::Bundle& bundle, Log log)
    : scenario_(scenario),
      log_(std::move(log)),
      follower_(loop, bundle,
                {.log = log_,
                 .make_round =
                     [this] {
                       open_or_close();
                       v1::Inquiry inquiry;
                       *inquiry.mutable_dockmaster() = self_;
                       return inquiry;
                     },
                 .hear_request = std::bind_front(&Dockmaster::answer, this)}) {
  self_.set_process(new_identity());
}

void Dockmaster::open_or_close() {
  const SwarmLink& link = follower_.link();
  const Poll poll = take_poll(link, self_);
  if (poll.is_outranked) {
    docks_.reset();
    self_.clear_open_since_s();
    if (!std::exchange(is_standing_by_, true)) log_("stands by, as another serves the stations");
  }
  if (docks_ || poll.heard == 0 || poll.in_favour < poll.heard) return unrivalled_since_.reset();

  const SteadyClock::time_point now = SteadyClock::now();
  if (!unrivalled_since_) unrivalled_since_ = now;
  if (poll.heard < link.team_size() && now - *unrivalled_since_ < kPatienceForSilent) return;

  // An agent asks no other once it has reported this one, so earlier permits lapse within a lease.
  const double time_s = link.time_s();
  docks_.emplace(scenario_, time_s > 0 ? time_s + Docks::lease_s(scenario_.mission()) : 0);
  self_.set_open_since_s(time_s);
  if (std::exchange(is_standing_by_, false)) log_("takes over the stations");
}

void Dockmaster::answer(const v1::DockRequest& request) {
  if (!docks_) return;
  if (const std::optional<v1::DockPermit> permit = docks_->answer(request)) {
    follower_.link().grant(request.agent(), *permit);
  }
}

}  // namespace ergoswarm
