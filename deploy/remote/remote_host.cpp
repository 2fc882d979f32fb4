#include "ergoswarm/deploy/remote/remote_host.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace ergoswarm {
namespace {

constexpr std::chrono::milliseconds kBetweenPolls{100};

// Slow enough for an sshd that penalises a source for failed logins.
constexpr std::chrono::seconds kBetweenLogins{2};

}  // namespace

RemoteHost::RemoteHost(const v1::Host& host, std::vector<RemoteAgent>& team, Journal& journal,
                       const std::filesystem::path& ssh_config, std::uint64_t swarm_id)
    : host_(host), team_(team), journal_(journal), ssh_config_(ssh_config), swarm_id_(swarm_id) {}

void RemoteHost::launch(std::unique_ptr<HostLine> line, const v1::HostRequest& request) {
  line_ = std::move(line);
  has_line_answered_ = true;
  if (line_->is_idle()) line_->ask(request);
}

std::optional<SteadyClock::time_point> RemoteHost::receive() {
  if (!line_) return std::nullopt;
  const std::optional<v1::HostReply> reply = line_->receive();
  if (!reply) {
    if (!line_->failure().empty()) lose_line(line_->failure());
    return std::nullopt;
  }
  if (reply->news_size() != asked_.cursors_size()) {
    lose_line("its answer makes no sense");
    return std::nullopt;
  }

  has_line_answered_ = true;
  has_taken_start_ |= asked_.has_elapsed_ns();
  is_out_of_reach_ = false;
  if (std::exchange(has_lost_contact_, false)) {
    journal_.event(journal_.time_s(), "in contact with " + host_.ssh() + " again");
  }
  for (int place = 0; place < reply->news_size(); ++place) {
    team_.at(asked_.cursors(place).agent()).take(reply->news(place));
  }
  if (reply->has_more()) next_poll_ = {};
  if (is_done()) line_.reset();
  if (!reply->has_elapsed_ns()) return std::nullopt;
  return SteadyClock::now() - std::chrono::nanoseconds(reply->elapsed_ns());
}

void RemoteHost::poll(std::optional<SteadyClock::time_point> start) {
  if (SteadyClock::now() < next_poll_ || is_done()) return;
  if (!line_) line_ = std::make_unique<HostLine>(host_, ssh_config_);
  if (!line_->is_idle()) return;

  v1::HostRequest request;
  v1::HostRequest::Poll& poll = *request.mutable_poll();
  poll.set_swarm_id(swarm_id_);
  if (start) poll.set_elapsed_ns(std::chrono::nanoseconds(SteadyClock::now() - *start).count());
  for (const std::uint32_t index : host_.agents()) {
    const RemoteAgent& agent = team_.at(index);
    if (!agent.cursor()) continue;
    v1::Cursor& cursor = *poll.add_cursors() = *agent.cursor();
    if (agent.last_row()) cursor.set_time_s(agent.last_row()->time_s());
  }
  line_->ask(request);
  asked_ = std::move(poll);
  next_poll_ = SteadyClock::now() + kBetweenPolls;
}

bool RemoteHost::is_done() const {
  return std::ranges::none_of(
      host_.agents(), [&](std::uint32_t agent) { return team_.at(agent).cursor().has_value(); });
}

void RemoteHost::lose_line(const std::string& reason) {
  if (!std::exchange(has_lost_contact_, true)) {
    journal_.fault(journal_.time_s(), fmt::format("no contact with {}: {}", host_.ssh(), reason));
  }
  is_out_of_reach_ = !std::exchange(has_line_answered_, false);
  if (is_out_of_reach_) next_poll_ = SteadyClock::now() + kBetweenLogins;
  line_.reset();
}

}  // namespace ergoswarm
