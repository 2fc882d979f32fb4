#include "ergoswarm/deploy/remote/remote_agent.h"

#include <algorithm>

#include <fmt/core.h>

#include "ergoswarm/mission/model/hosts.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/text/amounts.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/stopped_note.h"

namespace ergoswarm {

RemoteAgent::RemoteAgent(Collection& collection, std::uint32_t agent)
    : collection_(collection),
      mission_(collection.mission),
      name_(mission_.agents(static_cast<int>(agent)).name()),
      host_(host_of(mission_, agent).ssh()),
      lives_(plan_lives(mission_, agent)),
      intake_(mission_, {.agent = agent, .last_step = last_step(mission_)}, collection.journal) {}

void RemoteAgent::take(const v1::AgentNews& news) {
  if (cursor_->wish() == v1::Cursor::WISH_FORGET) {
    if (news.stage() == v1::AgentNews::STAGE_UNKNOWN) cursor_.reset();
    return;
  }
  for (const v1::RecordingEntry& entry : news.entries()) {
    if (entry.has_telemetry()) take_row(entry.telemetry());
    if (entry.has_order() && can_follow(mission_, entry.order().instruction())) {
      collection_.journal.record(entry.order());
    }
  }
  take_log(news.log());
  for (const v1::DiaryEntry& entry : news.diary()) take_diary(entry, news.was_stopped());
  cursor_->set_log_bytes(cursor_->log_bytes() + news.log().size());
  cursor_->set_diary_bytes(cursor_->diary_bytes() + news.diary_bytes());

  is_starting_ = news.stage() == v1::AgentNews::STAGE_STARTING;
  if (!is_starting_ && news.stage() != v1::AgentNews::STAGE_UNDER_WAY) close(news);
}

void RemoteAgent::wish(v1::Cursor::Wish wish) {
  if (cursor_) cursor_->set_wish(std::max(wish, cursor_->wish()));
}

// Judged by the times of its rows, since those that show it obeying may still be on their way.
void RemoteAgent::enforce_stop(std::optional<double> now_s, double patience_s) {
  if (!now_s || !stop_due_s_) stop_due_s_ = now_s;
  if (!stop_due_s_ || !is_flying() || has_obeyed_stop()) return;
  if (cursor_->wish() == v1::Cursor::WISH_STOP) return;
  if (last_row()->time_s() < *stop_due_s_ + patience_s) return;
  collection_.journal.fault(last_row()->time_s(), name_ + " missed the command to stop");
  wish(v1::Cursor::WISH_STOP);
}

void RemoteAgent::abandon() {
  if (cursor_ && cursor_->wish() != v1::Cursor::WISH_FORGET) fail("was abandoned on " + host_);
  cursor_.reset();
}

bool RemoteAgent::is_flying() const {
  const std::int64_t step = intake_.next_step();
  return cursor_ && cursor_->wish() != v1::Cursor::WISH_FORGET && last_row() && !is_down_ &&
         planned_steps(step, step + 1) > 0;
}

bool RemoteAgent::has_obeyed_stop() const { return last_row() && is_stopping(*last_row()); }

void RemoteAgent::take_row(const v1::Telemetry& row) {
  const std::int64_t expected = intake_.next_step();
  if (!intake_.add(row)) return;
  is_down_ = false;
  if (const std::int64_t missing = planned_steps(expected, intake_.next_step() - 1); missing > 0) {
    collection_.journal.fault(row.time_s(), fmt::format("{} goes on after {} with no row", name_,
                                                        counted(missing, "step")));
  }
}

void RemoteAgent::take_log(std::string_view lines) {
  while (!lines.empty()) {
    const std::size_t length = std::min(lines.find('\n'), lines.size());
    const std::string line = fmt::format("{}: {}", host_, harmless(lines.substr(0, length)));
    collection_.journal.log(line);
    collection_.log.write(line + '\n');
    lines.remove_prefix(std::min(length + 1, lines.size()));
  }
}

void RemoteAgent::take_diary(const v1::DiaryEntry& entry, bool was_stopped) {
  const std::string text = fmt::format("{} {}", name_, harmless(entry.text()));
  if (entry.kind() == v1::DiaryEntry::KIND_END) {
    cursor_->set_has_closed_diary(true);
    if (entry.text().empty() || was_stopped) return;
    collection_.has_failure = true;
    collection_.journal.fault(entry.time_s(), fmt::format("{} on {}", text, host_));
  } else if (entry.kind() == v1::DiaryEntry::KIND_FAILURE) {
    collection_.has_failure = true;
    is_down_ = !last_row() || last_row()->time_s() < entry.time_s();
    collection_.journal.fault(entry.time_s(), text);
  } else {
    collection_.journal.log(fmt::format("{}: {}", host_, text));
  }
}

void RemoteAgent::close(const v1::AgentNews& news) {
  const bool is_explained = cursor_->has_closed_diary() || has_obeyed_stop() ||
                            planned_steps(intake_.next_step(), last_step(mission_) + 1) == 0;
  if (news.was_stopped()) {
    if (is_flying() && !has_obeyed_stop()) {
      collection_.journal.event(last_row()->time_s(), stopped_note(name_));
    }
  } else if (!is_explained) {
    if (news.stage() == v1::AgentNews::STAGE_OVER) {
      fail(fmt::format("ended unexplained; {} may have lost power or run out of disk", host_));
    } else if (last_row()) {
      fail("is no longer on " + host_);
    } else if (cursor_->wish() != v1::Cursor::WISH_STOP) {
      fail("never started: its launch was cut short");
    }
  }
  wish(v1::Cursor::WISH_FORGET);
}

void RemoteAgent::fail(const std::string& how) {
  collection_.has_failure = true;
  const std::int64_t step = std::min(intake_.next_step(), last_step(mission_));
  collection_.journal.fault(time_of(mission_, step), fmt::format("{} {}", name_, how));
}

std::int64_t RemoteAgent::planned_steps(std::int64_t from, std::int64_t until) const {
  std::int64_t steps = 0;
  for (const Life& life : lives_) {
    steps += std::max<std::int64_t>(
        0, std::min(until, life.last_step + 1) - std::max(from, life.first_step));
  }
  return steps;
}

}  // namespace ergoswarm
