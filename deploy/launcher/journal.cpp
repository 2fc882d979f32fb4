#include "ergoswarm/deploy/launcher/journal.h"

#include <algorithm>

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/orders/order_version.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/text/search_text.h"

namespace ergoswarm {
namespace {

constexpr std::chrono::milliseconds kRefreshPeriod{100};

// A busy machine misses a few ticks at any speed-up, and the outcome does not suffer.
constexpr double kTolerableMissedShare = 0.25;
constexpr std::uint64_t kTolerableMissedTicks = 200;

}  // namespace

Journal::Journal(const v1::Mission& mission, Recorder& recorder, int events_announced)
    : mission_(mission),
      recorder_(recorder),
      events_announced_(events_announced),
      finds_(mission),
      progress_(mission.name()),
      logger_(std::make_unique<spdlog::logger>("run",
                                               std::make_shared<spdlog::sinks::stderr_sink_st>())) {
  logger_->set_pattern("%T %l: %v");
}

Journal::~Journal() = default;

void Journal::log(const std::string& text) {
  progress_.clear();
  logger_->info("{}", text);
}

void Journal::event(double time_s, const std::string& text) {
  record_note(time_s, text);
  log(fmt::format("t = {:g} s: {}", time_s, text));
}

void Journal::fault(double time_s, const std::string& text) {
  record_note(time_s, text);
  progress_.clear();
  logger_->warn("t = {:g} s: {}", time_s, text);
}

// A real vehicle flies home after the mission, but a report's timeline ends with it.
void Journal::record_note(double time_s, const std::string& text) {
  recorder_.note(std::min(time_s, mission_.duration_s()), text);
}

void Journal::announce_events_until(double step) {
  for (; events_announced_ < mission_.events_size(); ++events_announced_) {
    const v1::Event& next = mission_.events(events_announced_);
    if (static_cast<double>(step_at(mission_, next.at_s())) > step) return;
    event(next.at_s(), describe(mission_, next));
  }
}

void Journal::recall(const v1::Telemetry& row) {
  finds_.add(row);
  time_s_ = std::max(time_s_, row.time_s());
  has_flown_ = has_flown_ || (row.mode() != v1::MODE_GROUND && row.mode() != v1::MODE_STOP &&
                              row.mode() != v1::MODE_TAKEOFF);
}

// One that was released has somebody to land it.
LiveOutcome Journal::account_for_vehicles(LiveOutcome outcome) {
  if (outcome == LiveOutcome::kFinished && !has_flown_ && has_real_vehicles(mission_))
    outcome = LiveOutcome::kNothingFlew;
  for (const auto& [agent, stage] : stages_) {
    if (is_parked(stage)) continue;
    fault(time_s_, mission_.agents(static_cast<int>(agent)).name() +
                       " has no agent any more, and is not known to have landed");
    if (stage != v1::VehicleStatus::STAGE_RELEASED) outcome = LiveOutcome::kVehicleAbandoned;
  }
  return outcome;
}

void Journal::record(const v1::Telemetry& row, std::uint64_t newly_missed) {
  // A vehicle's status is recorded as notes, when it changes.
  if (row.has_vehicle()) {
    v1::Telemetry plain = row;
    plain.clear_vehicle();
    recorder_.add(plain);
  } else {
    recorder_.add(row);
  }
  for (const ToldFind& find : finds_.add(row))
    log(fmt::format("t = {:g} s: {}", find.where.time_s, find_text(find)));
  recall(row);
  ++rows_;
  missed_ticks_ += newly_missed;
  warn_once_if_overloaded();
}

void Journal::record(const v1::Order& order) {
  if (order_versions_.contains(order.version())) return;
  recall(order);
  recorder_.add(order);
  // Events are announced with the others of the mission.
  if (is_event_version(mission_, order.version())) return;
  event(time_of_version(mission_, order.version()),
        "command: " + describe(mission_, order.instruction()));
}

void Journal::recall(const v1::Order& order) {
  order_versions_.insert(order.version());
  if (order.instruction().has_conduct()) conducts_.emplace(order.version(), order.instruction());
}

bool Journal::was_told_to_stop(std::uint32_t agent) const {
  const auto newest = std::find_if(conducts_.rbegin(), conducts_.rend(), [&](const auto& entry) {
    return !entry.second.has_agent() || entry.second.agent() == agent;
  });
  return newest != conducts_.rend() && newest->second.conduct() == v1::Instruction::CONDUCT_STOP;
}

void Journal::refresh(int agents_running) {
  const Progress::Clock::time_point now = Progress::Clock::now();
  if (now < next_refresh_) return;
  next_refresh_ = now + kRefreshPeriod;
  recorder_.flush();
  progress_.show(time_s_ / mission_.duration_s(),
                 fmt::format("{:.0f} of {:g} s, {} of {} agents running", time_s_,
                             mission_.duration_s(), agents_running, mission_.agents_size()),
                 now);
}

void Journal::warn_once_if_overloaded() {
  const double share = static_cast<double>(missed_ticks_) / static_cast<double>(rows_);
  if (warned_of_overload_ || missed_ticks_ <= kTolerableMissedTicks ||
      share <= kTolerableMissedShare) {
    return;
  }
  warned_of_overload_ = true;
  fault(time_s_,
        fmt::format("{:.0f}% of steps so far ran late, so agents hear each other late{}",
                    100 * share, has_real_vehicles(mission_) ? "" : "; try a lower --speedup"));
}

}  // namespace ergoswarm
