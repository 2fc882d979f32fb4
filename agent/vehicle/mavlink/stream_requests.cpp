#include "ergoswarm/agent/vehicle/mavlink/stream_requests.h"

#include <utility>
#include <vector>

#include <fmt/format.h>

namespace ergoswarm::mavlink {

bool StreamRequests::Stream::is_missing(double now, const Autopilot& autopilot) const {
  return autopilot.age_s(now, layout) > 1.5 + 6 * period_s;
}

std::optional<CommandLong> StreamRequests::due(double now, const Autopilot& autopilot,
                                               bool is_steering) {
  constexpr double kAnswerS = 0.5;
  constexpr double kRetryS = 1;
  constexpr double kReminderS = 5;
  constexpr int kMostTries = 5;
  if (std::exchange(reboots_, autopilot.reboots()) != autopilot.reboots()) {
    for (Stream& stream : streams_) stream = {stream.layout, stream.period_s, stream.needed_as};
  }
  if (asked_ && now - streams_[*asked_].asked_at_s < kAnswerS) return std::nullopt;

  asked_.reset();
  for (size_t i = 0; i < streams_.size(); ++i) {
    const Stream& stream = streams_[i];
    const double since_s = now - stream.asked_at_s;
    const bool is_due = !stream.is_granted && stream.tries < kMostTries
                            ? since_s >= kRetryS
                            : since_s >= kReminderS && stream.is_missing(now, autopilot);
    if (is_due && (!asked_ || stream.asked_at_s < streams_[*asked_].asked_at_s)) asked_ = i;
  }
  if (!asked_ && is_steering &&
      now - streams_.back().asked_at_s >= (unanswered_ > 0 ? kRetryS : kReminderS))
    asked_ = streams_.size() - 1;
  if (!asked_) return std::nullopt;
  unanswered_ = is_steering ? unanswered_ + 1 : 0;

  Stream& stream = streams_[*asked_];
  if (std::exchange(stream.is_granted, false)) stream.tries = 0;
  ++stream.tries;
  stream.asked_at_s = now;
  return CommandLong{.parameters = {static_cast<float>(stream.layout.id),
                                    static_cast<float>(stream.period_s * 1e6)},
                     .command = CommandLong::kSetInterval};
}

void StreamRequests::hear(const CommandAck& ack) {
  unanswered_ = 0;
  if (ack.command != CommandLong::kSetInterval || !asked_) return;
  streams_[*asked_].is_granted = ack.result == CommandAck::kAccepted;
  asked_.reset();
}

std::string StreamRequests::awaited(double now, const Autopilot& autopilot) const {
  std::vector<std::string_view> names;
  for (const Stream& stream : streams_) {
    if (!stream.needed_as.empty() && stream.is_missing(now, autopilot))
      names.push_back(stream.needed_as);
  }
  return fmt::to_string(fmt::join(names, " and "));
}

}  // namespace ergoswarm::mavlink
