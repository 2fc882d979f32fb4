#include "ergoswarm/agent/node/radio/dock_radio.h"

#include <cmath>

#include <fmt/core.h>

#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/team/dockmaster_rank.h"

namespace ergoswarm {
namespace {

constexpr std::chrono::milliseconds kLongestSilenceOfMaster{2500};

}  // namespace

bool DockRadio::receive(const Caller& caller, const v1::Dockmaster& master) {
  if (!admit(caller)) return true;
  if (master.process() == 0 || !std::isfinite(master.open_since_s())) return false;
  if (!line_ || line_->master.process() == master.process() || outranks(master, line_->master) ||
      !is_line_up()) {
    line_ = {master, caller, SteadyClock::now()};
  }
  return true;
}

bool DockRadio::receive(const Caller& caller, const v1::DockPermit& permit) {
  if (!admit(caller)) return true;
  if (!std::isfinite(permit.from_s() + permit.until_s())) return false;
  if (line_ && line_->caller.route == caller.route) permit_ = permit;
  return true;
}

void DockRadio::send(const v1::DockRequest& request) {
  if (master() == nullptr) return;
  v1::Envelope envelope;
  *envelope.mutable_dock_request() = request;
  server_.send(line_->caller, network_.seal(std::move(envelope)));
}

const v1::Dockmaster* DockRadio::master() const {
  const bool is_heard = line_ && SteadyClock::now() - line_->heard_at < kLongestSilenceOfMaster;
  return is_heard ? &line_->master : nullptr;
}

bool DockRadio::admit(const Caller& caller) {
  if (network_.has_name(caller, kGroundName)) return true;
  network_.reject(
      Complaints::Kind::kNotAllowed,
      fmt::format("refused {}, which claims to serve the stations", network_.describe(caller)));
  return false;
}

// Only sending shows that a line has closed, and an empty directory means nothing to its reader.
bool DockRadio::is_line_up() {
  v1::Envelope probe;
  probe.mutable_directory();
  return master() != nullptr && server_.send(line_->caller, network_.seal(std::move(probe)));
}

}  // namespace ergoswarm
