#include "ergoswarm/transport/client/swarm_follower.h"

#include <algorithm>
#include <utility>

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kSilenceWorthLogging = 5s;

// A report grows with the team.
SteadyClock::duration between_rounds(const v1::Mission& mission) {
  return 100ms + 5ms * mission.agents_size();
}

}  // namespace

SwarmFollower::SwarmFollower(EventLoop& loop, const v1::Bundle& bundle, Options options)
    : loop_(loop),
      bundle_(bundle),
      options_(std::move(options)),
      link_(loop, bundle,
            {.gap = between_rounds(bundle.mission()),
             .watches_handshakes = true,
             .log = options_.log,
             .hear_request = options_.hear_request}),
      sightings_(link_.team_size()),
      timer_(loop) {
  timer_.after({}, [this] { make_round(); });
}

void SwarmFollower::note(const v1::Telemetry& row) {
  std::optional<Sighting>& last = sightings_.at(row.agent());
  if (last && row.time_s() <= last->time_s) return;
  const bool is_stopping = row.mode() == v1::MODE_STOP;
  if (is_stopping && !(last && last->is_stopping)) stop_began_s_ = row.time_s();
  last = {row.time_s(), is_stopping};
  if (row.time_s() < time_s_) return;
  time_s_ = row.time_s();
  timed_at_ = SteadyClock::now();
}

void SwarmFollower::make_round() {
  const v1::Inquiry inquiry = options_.make_round();
  bool is_in_touch = false;
  for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) {
    const std::optional<v1::Report>& report = link_.report(agent);
    if (report && report->has_started()) note(report->telemetry());
    is_in_touch = is_in_touch || link_.hears(agent);
    link_.ask(agent, inquiry);
  }
  if (!is_in_touch && (has_run_out() || have_all_stopped())) return loop_.stop();
  log_contact(is_in_touch);
  timer_.after(between_rounds(link_.mission()), [this] { make_round(); });
}

void SwarmFollower::log_contact(bool is_in_touch) {
  if (is_in_touch) {
    in_touch_at_ = SteadyClock::now();
    if (!std::exchange(complaint_, "").empty()) options_.log("in touch with the swarm");
  } else if (SteadyClock::now() - in_touch_at_ > kSilenceWorthLogging) {
    const std::string why = link_.why_silent();
    if (std::exchange(complaint_, why) != why) options_.log(why);
  }
}

bool SwarmFollower::has_run_out() const {
  const double left_s = link_.mission().duration_s() - time_s_;
  return timed_at_ && SteadyClock::now() - *timed_at_ > clock_span(left_s / bundle_.speedup());
}

// One that had fallen silent before the others stopped counts as dead.
bool SwarmFollower::have_all_stopped() const {
  return stop_began_s_ && std::ranges::all_of(sightings_, [this](const auto& last) {
           return !last || last->is_stopping || last->time_s < *stop_began_s_;
         });
}

}  // namespace ergoswarm
