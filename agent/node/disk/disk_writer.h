#pragma once

#include <condition_variable>
#include <deque>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <variant>

#include "ergoswarm/proto/checkpoint.pb.h"
#include "ergoswarm/report/files/recorder.h"

namespace ergoswarm {

/// Does all of an agent's writing on a thread of its own, so that a slow, full or broken disk never
/// holds up a step. What cannot be written is tried again.
class DiskWriter {
 public:
  using Entry = std::variant<v1::Telemetry, v1::Order>;

  /// Keeps a reference to the mission. Without a `recording`, the name of a file, record() is idle.
  DiskWriter(std::filesystem::path folder, const v1::Mission& mission, std::string recording);

  /// Writes what is left, as far as the disk allows.
  ~DiskWriter();

  /// Replaces a file, whole or not at all. Only the latest of a name is written. A name is in the
  /// folder, unless it is an absolute path.
  void store(std::string_view name, v1::Checkpoint checkpoint);

  void record(Entry entry);

  /// Why the last write failed. Empty if it did not.
  [[nodiscard]] std::string fault() const;

 private:
  struct Work {
    std::map<std::string, v1::Checkpoint> files;
    std::deque<Entry> entries;

    void take_over(Work& newer);
    [[nodiscard]] bool is_empty() const { return files.empty() && entries.empty(); }
  };

  void run();
  void write_entries(std::deque<Entry>& entries);
  void write_files(std::map<std::string, v1::Checkpoint>& files) const;
  void remove_drafts() const;

  std::filesystem::path folder_;
  const v1::Mission& mission_;
  std::string recording_;
  /// Only the thread uses it.
  std::optional<Recorder> recorder_;

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  Work waiting_;
  std::string fault_;
  bool is_ending_ = false;
  std::thread thread_;
};

}  // namespace ergoswarm
