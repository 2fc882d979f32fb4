#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "ergoswarm/deploy/launcher/telemetry_intake.h"
#include "ergoswarm/proto/host.pb.h"
#include "ergoswarm/report/files/open_file.h"

namespace ergoswarm {

/// Where the news of all the agents of a run goes.
struct Collection {
  const v1::Mission& mission;
  Journal& journal;
  /// For the agents' standard error.
  OpenFile log;
  bool has_failure = false;
};

/// The launcher's account of one agent on a host: how much of it has been collected.
class RemoteAgent {
 public:
  /// Keeps a reference to the collection.
  RemoteAgent(Collection& collection, std::uint32_t agent);

  /// The agent is on its host, and has been collected as far as this.
  void follow(const v1::Cursor& cursor) { cursor_ = cursor; }

  /// Takes a row that an earlier launcher recorded.
  void recall(const v1::Telemetry& row) { intake_.recall(row); }

  /// Absent once its host holds nothing of it.
  [[nodiscard]] const std::optional<v1::Cursor>& cursor() const { return cursor_; }

  /// Takes the answer to a poll with its cursor.
  void take(const v1::AgentNews& news);

  /// Does nothing if a stronger wish holds.
  void wish(v1::Cursor::Wish wish);

  /// Call it each round with the mission's time, or with none while a command to stop is not
  /// overdue. Ends the agent if its rows show that it flew on for `patience_s` after that.
  void enforce_stop(std::optional<double> now_s, double patience_s);

  /// Asks no more about it.
  void abandon();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::optional<v1::Telemetry>& last_row() const { return intake_.last_row(); }
  [[nodiscard]] bool is_starting() const { return cursor_ && is_starting_; }
  [[nodiscard]] bool is_flying() const;
  [[nodiscard]] bool is_meant_to_fly() const {
    return cursor_ && cursor_->wish() == v1::Cursor::WISH_NONE;
  }
  [[nodiscard]] bool has_obeyed_stop() const;
  [[nodiscard]] bool has_ended_well() const { return intake_.is_complete() || has_obeyed_stop(); }

 private:
  void take_row(const v1::Telemetry& row);
  void take_log(std::string_view lines);
  void take_diary(const v1::DiaryEntry& entry, bool was_stopped);
  void close(const v1::AgentNews& news);
  void fail(const std::string& how);

  /// How many steps the mission plans for it from the first to just before the second.
  [[nodiscard]] std::int64_t planned_steps(std::int64_t from, std::int64_t until) const;

  Collection& collection_;
  const v1::Mission& mission_;
  const std::string& name_;
  const std::string& host_;
  std::deque<Life> lives_;
  TelemetryIntake intake_;
  std::optional<v1::Cursor> cursor_;
  std::optional<double> stop_due_s_;
  bool is_starting_ = true;
  bool is_down_ = false;
};

}  // namespace ergoswarm
