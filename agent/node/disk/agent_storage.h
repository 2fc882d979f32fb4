#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ergoswarm/agent/node/disk/disk_writer.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {

/// What an agent keeps on disk. With no folder for its state or its orders, that is nothing.
class AgentStorage {
 public:
  /// Keeps a reference to the bundle.
  AgentStorage(const v1::Bundle& bundle, const ProgramOptions& options, std::uint32_t process,
               Log log);

  /// As the last process left it. It holds only the orders if just their file is whole.
  [[nodiscard]] const v1::Checkpoint& found() const { return found_; }

  /// When step 0 began, if a process noted that since this machine booted.
  [[nodiscard]] std::optional<SteadyClock::time_point> found_start() const;

  [[nodiscard]] bool keeps_anything() const { return writer_.has_value(); }

  /// Whether it is time for another checkpoint. The best moment is just after a bulletin.
  [[nodiscard]] bool is_due(bool has_just_published) const;

  /// Fills in the fields that name the agent and the clock.
  void store(v1::Checkpoint checkpoint, std::optional<SteadyClock::time_point> start);

  void record(const DiskWriter::Entry& entry);

  /// Why the disk cannot be written. Empty if it can.
  [[nodiscard]] std::string fault() const { return writer_ ? writer_->fault() : ""; }

 private:
  void log_change_of_fault();

  const v1::Bundle& bundle_;
  Log log_;
  std::string boot_id_;
  bool keeps_checkpoints_;
  std::filesystem::path orders_file_;
  v1::Checkpoint found_;
  std::optional<DiskWriter> writer_;
  SteadyClock::time_point stored_at_;
  /// The signatures of the orders last stored, one after another.
  std::string stored_orders_;
  bool was_faulty_ = false;
  Complaints complaints_;
};

}  // namespace ergoswarm
