#include "ergoswarm/sim/world/live/mark_keeper.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "ergoswarm/agent/core/consensus_options.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {

MarkKeeper::MarkKeeper(EventLoop& loop, const Scenario& scenario, const v1::Bundle& bundle, Log log)
    : scenario_(scenario),
      ground_(scenario),
      network_(loop, network_options(bundle, std::move(log))),
      server_(network_, main_endpoint(bundle.ground()), std::bind_front(&MarkKeeper::serve, this)) {
}

bool MarkKeeper::serve(const Caller& caller, v1::Envelope sent) {
  const std::uint32_t visitor = sent.visit().bulletin().sender();
  if (!sent.visit().has_bulletin() || visitor >= scenario_.team_size() ||
      !network_.is_agent(caller, scenario_.member(visitor).name())) {
    return false;
  }
  std::optional<v1::Envelope> marks = answer(std::move(*sent.mutable_visit()));
  if (marks) server_.send(caller, network_.seal(std::move(*marks)));
  return marks.has_value();
}

// The ground has no clock. It dates a visit by the visitor's mission time, so that one which waited
// in a queue does not count as fresh. It answers even with no news, so that silence means a fault.
std::optional<v1::Envelope> MarkKeeper::answer(v1::Visit visit) {
  if (!is_position(visit.position(), scenario_.mission())) return std::nullopt;
  const BulletinPtr bulletin =
      read_bulletin(record_rules(scenario_), std::move(*visit.mutable_bulletin()));
  if (!bulletin) return std::nullopt;

  const double now = std::clamp(bulletin->message.clock_s(), 0.0, scenario_.mission().duration_s());
  v1::Envelope envelope;
  v1::Bulletin& news = *envelope.mutable_marks();
  if (const BulletinPtr marks = ground_.visit(now, to_point(visit.position()), bulletin)) {
    news = marks->message;
  }
  news.set_sender(scenario_.team_size());
  news.set_clock_s(now);
  return envelope;
}

}  // namespace ergoswarm
