#include "ergoswarm/agent/vehicle/mavlink/procedure.h"

#include <utility>

#include <fmt/format.h>

#include "ergoswarm/agent/vehicle/mavlink/dialect.h"

namespace ergoswarm::mavlink {

Procedure::Procedure(double now, const Autopilot& autopilot, std::vector<Step> steps)
    : steps_(std::move(steps)),
      attempt_{now, autopilot.mode()},
      was_in_failsafe_(autopilot.is_in_failsafe()) {}

void Procedure::hear(const CommandAck& ack) {
  if (index_ == steps_.size() || attempt_.tries == 0 || ack.command != step().command->command)
    return;
  attempt_.result = ack.result;
  attempt_.awaits_answer = false;
}

Craft::Progress Procedure::advance(double now, const Autopilot& autopilot) {
  using Progress = Craft::Progress;
  was_in_failsafe_ = was_in_failsafe_ && autopilot.is_in_failsafe();
  if (autopilot.is_armed() && autopilot.is_in_failsafe() && !was_in_failsafe_) {
    return {Progress::kOverridden, describe_failsafe(now, autopilot)};
  }
  while (index_ < steps_.size() && now - attempt_.began_s >= step().least_s &&
         step().is_done(autopilot)) {
    // The next step must not begin in a mode that a pilot has just chosen.
    if (autopilot.is_armed() && step().ends_in != autopilot.mode() && !expects(autopilot.mode()))
      break;
    ++index_;
    attempt_ = {now, autopilot.mode()};
  }
  if (index_ == steps_.size()) return {Progress::kDone};

  const auto failure = [&](const std::string& cause) {
    return Progress{Progress::kFailed, fmt::format("{} failed: {}", step().doing, cause)};
  };
  if (step().needs_motors && !autopilot.is_armed()) {
    return failure("it disarmed" + autopilot.warning_since(attempt_.began_s));
  }
  if (!expects(autopilot.mode())) return {Progress::kOverridden, describe_mode_change(autopilot)};
  if (autopilot.mode() == step().mode) attempt_.first_mode.reset();
  const bool is_hopeless = is_refused() && attempt_.result != CommandAck::kNotNow &&
                           attempt_.result != CommandAck::kFailed;
  if (is_hopeless || now - attempt_.began_s > step().timeout_s)
    return failure(setback(now, autopilot));
  const std::string doing(step().doing);
  return {Progress::kUnderWay, is_refused() ? doing + ": " + setback(now, autopilot) : doing};
}

std::optional<CommandLong> Procedure::command_due(double now) {
  constexpr std::uint8_t kMostTries = 15;
  constexpr double kAfterSilenceS = 0.5;
  constexpr double kAfterRefusalS = 2;
  constexpr double kAfterAcceptanceS = 4;
  if (!step().command || attempt_.tries == kMostTries) return std::nullopt;
  const double pause_s = attempt_.awaits_answer ? kAfterSilenceS
                         : is_refused()         ? kAfterRefusalS
                                                : kAfterAcceptanceS;
  if (attempt_.tries > 0 && now - attempt_.sent_at_s < pause_s) return std::nullopt;
  CommandLong command = *step().command;
  command.confirmation = attempt_.tries++;
  attempt_.sent_at_s = now;
  attempt_.awaits_answer = true;
  return command;
}

bool Procedure::expects(std::uint32_t mode) const {
  return mode == step().mode || mode == attempt_.first_mode;
}

bool Procedure::is_refused() const {
  return attempt_.result && attempt_.result != CommandAck::kAccepted &&
         attempt_.result != CommandAck::kInProgress;
}

std::string Procedure::setback(double now, const Autopilot& autopilot) const {
  const std::string warning = autopilot.warning_since(attempt_.began_s);
  const std::string_view name = autopilot.dialect()->name;
  if (is_refused())
    return fmt::format("{} refuses, with result {}{}", name, *attempt_.result, warning);
  if (attempt_.tries > 0 && !attempt_.result)
    return fmt::format("no answer to {} tries", attempt_.tries);
  return fmt::format("{}not done in {:.0f} s{}", attempt_.result ? "accepted, but " : "",
                     now - attempt_.began_s, warning);
}

}  // namespace ergoswarm::mavlink
