#pragma once

#include <optional>
#include <string>

#include "ergoswarm/agent/host/agent_supervisor.h"
#include "ergoswarm/agent/host/row_reader.h"
#include "ergoswarm/process/child_process.h"
#include "ergoswarm/proto/host.pb.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// One agent as a host server sees it: a folder, and the processes that may be at work there.
class HostedAgent {
 public:
  /// Finds whatever an earlier host server has left in the folder. Throws std::runtime_error if
  /// that was of a later format, whose rows it might pass over and then remove.
  explicit HostedAgent(AgentFolder folder);

  /// Removes an agent that it launched and never released, as no other host server could.
  ~HostedAgent();

  /// Fills the folder and starts a supervisor, which waits for release(). Throws std::system_error.
  void launch(const v1::Bundle& bundle, const SupervisorOptions& options);

  /// Does nothing unless the agent waits for it.
  void release(SteadyClock::time_point start);

  /// When step 0 began. Absent unless the agent is under way.
  [[nodiscard]] std::optional<SteadyClock::time_point> start() const;

  /// Carries out the cursor's wish, and says what lies beyond it. No row is told twice.
  [[nodiscard]] v1::AgentNews report(const v1::Cursor& cursor);

  /// Whether the last report left something for the next.
  [[nodiscard]] bool has_more() const { return has_more_; }

 private:
  [[nodiscard]] bool has_processes() const;
  [[nodiscard]] bool is_starting();
  void grant(v1::Cursor::Wish wish);
  void stop();
  void signal_group(int number) const;
  void store_custody() const;
  void amend_custody() const;
  void follow_rows();
  void add_rows(const v1::Cursor& cursor, v1::AgentNews& news);
  void add_log(const v1::Cursor& cursor, bool is_whole, v1::AgentNews& news);
  void add_diary(const v1::Cursor& cursor, v1::AgentNews& news);

  AgentFolder folder_;
  v1::Custody custody_;
  std::optional<RowReader> rows_;
  bool is_launched_here_ = false;
  std::optional<ChildProcess> supervisor_;
  std::string supervisor_said_;
  std::optional<SteadyClock::time_point> stopped_at_;
  bool has_more_ = false;
};

}  // namespace ergoswarm
